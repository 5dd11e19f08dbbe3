package lattice

import (
	"math"
	"slices"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/exact"
	"github.com/celldevs/celldevs/lattice/internal/plane"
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
		if part, ok := t.clip(box); ok {
			tap := &probeTap{channel: lookahead.Connect[exact.Sum](t.node, observer, lookahead.Terms{})}
			words := t.addWatch(q, part, tap.look).all
			tap.first = words[0].Index << 6
			tap.seen = slices.Repeat([]float64{math.NaN()}, (words[len(words)-1].Index+1)<<6-tap.first)
			p.channels = append(p.channels, tap.channel)
		}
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

type probeTap struct {
	channel *lookahead.Channel[exact.Sum]
	// seen has the values that the observer's sum holds, for the places from first on.
	seen  []float64
	first int
	begun bool
}

func (p *probeTap) look(values *plane.Plane, words []bitmap.Word) {
	var change exact.Sum
	send := !p.begun
	for _, word := range words {
		for places := word.Lanes; places != 0; places &= places - 1 {
			place := firstPlace(word.Index, places)
			if x, seen := values.At(place), &p.seen[place-p.first]; math.Float64bits(x) != math.Float64bits(*seen) {
				change.Remove(*seen)
				change.Add(x)
				*seen, send = x, true
			}
		}
	}
	if p.begun = true; send {
		message, _ := p.channel.Compose()
		*message = change
	}
}
