package observe

import (
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// An Activation is a monitor that notes, for each cell, the first time after whose rounds a
// quantity was at least a threshold.
type Activation struct {
	watch
	threshold float64
	// Times are in milliseconds, with NaN for not yet.
	Times *plane.Plane
}

// NewActivation returns one for all cells of a tile.
func NewActivation(tile *geometry.Tile, quantity int, threshold float64) *Activation {
	a := &Activation{threshold: threshold, Times: plane.OfNumbers(slices.Repeat([]float64{math.NaN()}, tile.PlaneLength), vm.Portable())}
	a.watch = newWatch(tile, quantity, tile.Box, a.look)
	return a
}

func (a *Activation) look(now time.Duration, values *plane.Plane, words []vm.Word) {
	waiting, times := a.cells.Bits(), a.Times.Numbers
	for _, word := range words {
		for lanes := word.Lanes & waiting[word.Index]; lanes != 0; lanes &= lanes - 1 {
			index := word.Index*vm.Lanes + bits.TrailingZeros64(lanes)
			if values.At(index) >= a.threshold {
				a.cells.Remove(index)
				if math.IsNaN(times[index]) { // A run that resumes has some times already.
					times[index] = vm.Milliseconds(now)
				}
			}
		}
	}
}
