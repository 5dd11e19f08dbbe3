package observe

import (
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/exact"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// A Sum is a monitor of the sum of a quantity over a box. It reports the exact change in that, so
// the work follows the changes, and the tiling leaves no trace.
type Sum struct {
	watch
	report func(change *exact.Sum)
	// reported has the values that the changes so far add up to, for the indices from first on.
	reported []float64
	first    int
	change   exact.Sum
}

// NewSum returns one for a box inside a tile. It reports after the first time, and after each at which a cell has changed.
func NewSum(tile *geometry.Tile, quantity int, box geometry.Box, report func(change *exact.Sum)) *Sum {
	s := &Sum{report: report}
	s.watch = newWatch(tile, quantity, box, s.look)
	s.first = s.all[0].Index * vm.Lanes
	end := (s.all[len(s.all)-1].Index + 1) * vm.Lanes
	s.reported = slices.Repeat([]float64{math.NaN()}, end-s.first)
	return s
}

func (s *Sum) look(_ time.Duration, values *plane.Plane, words []vm.Word) {
	s.change = exact.Sum{}
	changed := !s.begun
	for _, word := range words {
		for lanes := word.Lanes; lanes != 0; lanes &= lanes - 1 {
			index := word.Index*vm.Lanes + bits.TrailingZeros64(lanes)
			if x, old := values.At(index), &s.reported[index-s.first]; math.Float64bits(x) != math.Float64bits(*old) {
				s.change.Remove(*old)
				s.change.Add(x)
				*old = x
				changed = true
			}
		}
	}
	if changed {
		s.report(&s.change)
	}
}
