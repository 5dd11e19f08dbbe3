package lattice

import "github.com/celldevs/celldevs/lattice/internal/observe"

// An Activation has, for each cell, the first time after whose rounds a quantity was at least a threshold.
type Activation struct {
	lattice *Lattice
	// parts has one for each tile.
	parts []*observe.Activation
}

// Activation has the tiles keep an activation map. It needs no observer.
func (l *Lattice) Activation(q Quantity, threshold float64) *Activation {
	a := &Activation{lattice: l}
	for _, t := range l.tiles {
		part := observe.NewActivation(t.cells, int(q), threshold)
		t.monitors.Add(part)
		a.parts = append(a.parts, part)
	}
	return a
}

// Read fills dst with the times of the cells that start at from, in milliseconds, or NaN for those
// that have none. It may be called between runs of the network.
func (a *Activation) Read(from Cell, dst []float64) {
	a.lattice.eachStretch(from, dst, func(tile, index, step int, row []float64) { a.parts[tile].Times.Read(row, index, step) })
}

// Write gives cells the times that Read gave in the run that this one resumes.
func (a *Activation) Write(from Cell, times []float64) {
	a.lattice.eachStretch(from, times, func(tile, index, step int, row []float64) { a.parts[tile].Times.Write(row, index, step) })
}
