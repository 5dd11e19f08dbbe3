package lattice

import (
	"github.com/celldevs/celldevs/lattice/internal/exact"
	"github.com/celldevs/celldevs/lattice/internal/observe"
	"github.com/celldevs/celldevs/lookahead"
)

// A Probe brings an observer the mean of a quantity over a box, after each time at which it may have changed.
// Each tile sends the exact change in its sum, so the work follows the changes, and the tiling leaves no trace.
type Probe struct {
	channels []*lookahead.Channel[exact.Sum]
	sum      exact.Sum
}

// Probe connects the tiles that a box touches to an observer.
func (l *Lattice) Probe(observer *lookahead.Node, q Quantity, box Box) *Probe {
	p := &Probe{}
	for _, t := range l.tiles {
		part, ok := t.cells.Box.Intersect(box.halfOpen())
		if !ok {
			continue
		}
		channel := lookahead.Connect[exact.Sum](t.node, observer, lookahead.Terms{})
		p.channels = append(p.channels, channel)
		t.monitors.Add(observe.NewSum(t.cells, int(q), part, func(change *exact.Sum) {
			message, _ := channel.Compose()
			*message = *change
		}))
	}
	return p
}

// Receive brings the mean up to the time of the observer's Transition, and reports whether any cell had changed.
func (p *Probe) Receive() (changed bool) {
	for _, channel := range p.channels {
		if change := channel.Received(); change != nil {
			p.sum.Merge(change)
			changed = true
		}
	}
	return changed
}

// Mean returns the number that is nearest to the mean of the cells that are defined, or NaN if none is.
func (p *Probe) Mean() float64 { return p.sum.Mean() }
