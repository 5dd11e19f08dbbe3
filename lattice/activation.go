package lattice

import (
	"math"
	"slices"
	"time"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// An Activation has, for each cell, the first time after whose rounds a quantity was at least a threshold.
type Activation struct {
	lattice *Lattice
	// times has a plane for each tile, in milliseconds, with NaN for not yet.
	times map[*tile]*plane.Plane
}

// Activation has the tiles keep an activation map. It needs no observer.
func (l *Lattice) Activation(q Quantity, threshold float64) *Activation {
	a := &Activation{l, map[*tile]*plane.Plane{}}
	for _, t := range l.tiles {
		times := slices.Repeat([]float64{math.NaN()}, l.tiling.PlaneLength)
		a.times[t] = &plane.Plane{Numbers: times}
		var w *watch
		w = t.addWatch(q, t.box, func(values *plane.Plane, words []bitmap.Word) {
			now := float64(t.now.Time) / float64(time.Millisecond)
			for _, word := range words {
				for places := word.Lanes & w.cells[word.Index]; places != 0; places &= places - 1 {
					if place := firstPlace(word.Index, places); values.At(place) >= threshold {
						if w.cells[word.Index] &^= places & -places; math.IsNaN(times[place]) {
							times[place] = now
						}
					}
				}
			}
		})
	}
	return a
}

// Read fills dst with the times of the cells that start at from, in milliseconds, or NaN for those
// that have none. It may be called between runs of the network.
func (a *Activation) Read(from Cell, dst []float64) {
	a.lattice.eachStretch(from, dst, func(t *tile, place, step int, row []float64) { a.times[t].Read(row, place, step) })
}

// Write gives cells the times that Read gave in the run that this one resumes.
func (a *Activation) Write(from Cell, times []float64) {
	a.lattice.eachStretch(from, times, func(t *tile, place, step int, row []float64) { a.times[t].Write(row, place, step) })
}
