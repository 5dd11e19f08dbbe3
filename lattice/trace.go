package lattice

import (
	"cmp"
	"slices"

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
		trace.channels, t.taps = append(trace.channels, channel), append(t.taps, traceTap{t, channel})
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

type traceTap struct {
	*tile
	channel *lookahead.Channel[[]Sent]
}

func (traceTap) next() lookahead.Instant { return lookahead.Never() }

func (t traceTap) output() {
	if len(t.sending) == 0 {
		return
	}
	message, _ := t.channel.Compose()
	values := 0
	for i := 0; i < len(t.sending); i += t.fields {
		values += t.pool.Cells(&t.sending[i])
	}
	list := slices.Grow((*message)[:0], values)
	t.eachSent(t.sending, nil, func(place int, port Port, fields []float64) {
		list = append(list, Sent{t.cellAt(place), port, joinFields(fields)})
	})
	sortSent(list)
	*message = list
}
