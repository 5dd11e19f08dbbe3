// Package oscillation finds cells that never come to rest within one time.
//
// The limit on rounds must let a cascade wind through a large grid, and would take hours to reach
// if all of that grid were oscillating. But a cascade passes each cell by. So some rounds of a
// long time are sampled, and a cell that is awake in all of them meets its last round early.
package oscillation

import (
	"math"
	"time"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/internal/vm"
)

// samples is how many rounds of a time are sampled.
const samples = 16

// A Detector watches the cells of one tile.
type Detector struct {
	// spacing is the number of rounds between samples.
	spacing int64
	// awake has the cells that were so in each of the first so many samples of a time.
	awake []vm.Word
	taken int64
	time  time.Duration
}

// NewDetector returns one that takes its last sample by the given round, or none if that is 0.
func NewDetector(rounds int64) Detector {
	if rounds < samples {
		return Detector{spacing: math.MaxInt64}
	}
	return Detector{spacing: rounds / samples}
}

// Samples reports whether Sample wants the cells of a round.
func (d *Detector) Samples(round order.Round) bool {
	n := round.InTurn()
	return n >= d.spacing && n%d.spacing == 0 && n/d.spacing <= samples
}

// Sample takes the woken words of a round that it wants. In the last sample, it moves the cells
// that oscillate from those to its result.
func (d *Detector) Sample(now time.Duration, round order.Round, woken []vm.Word) (oscillating []vm.Word) {
	sample := round.InTurn() / d.spacing
	switch {
	case sample == 1:
		d.awake = append(d.awake[:0], woken...)
	case d.time != now || d.taken != sample-1:
		return nil // The whole tile slept through a sample.
	default:
		d.intersect(woken, sample == samples)
	}
	d.time, d.taken = now, sample
	if sample < samples {
		return nil
	}
	return d.awake
}

// intersect keeps the cells that are also in some words, and takes them out of those if it is told to.
func (d *Detector) intersect(words []vm.Word, takesOut bool) {
	kept := d.awake[:0]
	for _, w := range d.awake {
		for len(words) > 0 && words[0].Index < w.Index {
			words = words[1:]
		}
		if len(words) == 0 || words[0].Index != w.Index {
			continue
		}
		w.Lanes &= words[0].Lanes
		if takesOut {
			words[0].Lanes &^= w.Lanes
		}
		if w.Lanes != 0 {
			kept = append(kept, w)
		}
	}
	d.awake = kept
}
