package lattice

import (
	"cmp"
	"slices"

	"github.com/celldevs/celldevs/lattice/internal/link"
	"github.com/celldevs/celldevs/lattice/internal/observe"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A Sent is a value that a cell has sent.
type Sent struct {
	Cell  Cell
	Port  Port
	Value rules.Value
}

// A Trace brings an observer every value that the cells send.
type Trace struct {
	channels []*lookahead.Channel[[]Sent]
	merged   []Sent
}

// Trace connects every tile to an observer.
func (l *Lattice) Trace(observer *lookahead.Node) *Trace {
	l.traced = true
	// Large rounds are few, and small ones should not make a tile wait.
	capacity := int(min(max((1<<18)/l.space.Cells(), 2), 64))
	trace := &Trace{}
	for _, t := range l.tiles {
		channel := lookahead.Connect[[]Sent](t.node, observer, lookahead.Terms{Capacity: capacity})
		trace.channels = append(trace.channels, channel)
		t.monitors.Add(observe.Sends(func(v *observe.View) {
			message, _ := channel.Compose()
			*message = listSent((*message)[:0], v)
		}))
	}
	return trace
}

// Round returns what was sent in the round of the observer's Transition: by cell, then by port,
// then as queued. It is valid until that Transition returns.
func (tr *Trace) Round() []Sent {
	tr.merged = tr.merged[:0]
	for _, channel := range tr.channels {
		if message := channel.Received(); message != nil {
			if len(tr.channels) == 1 {
				return *message
			}
			tr.merged = append(tr.merged, *message...)
		}
	}
	sortSent(tr.merged)
	return tr.merged
}

func sortSent(list []Sent) {
	order := func(a, b Sent) int { return cmp.Or(cmp.Compare(a.Cell, b.Cell), cmp.Compare(a.Port, b.Port)) }
	if !slices.IsSortedFunc(list, order) {
		slices.SortStableFunc(list, order)
	}
}

// listSent appends what a tile's cells send in a round, in the order of Round.
func listSent(list []Sent, v *observe.View) []Sent {
	list = slices.Grow(list, v.Due.Count())
	v.Due.Each(nil, func(port, index int, fields []float64) {
		list = append(list, Sent{Cell(v.Tile.Cell(index)), Port(port), link.Value(fields)})
	})
	sortSent(list)
	return list
}
