package sim

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// A Result is the state in which a run ended. It keeps the memory of every cell in use.
type Result struct {
	Stats Stats

	model *Model
	ended *engine.Result
}

func newResult(ended *engine.Result) *Result {
	if ended == nil {
		return nil
	}
	return &Result{Stats: Stats(ended.Stats), model: (*Model)(load.Bare(ended.Model)), ended: ended}
}

// RuleCosts returns what each rule has done, the dearest first, if the run had ProfileRules set.
func (r *Result) RuleCosts() []rules.Cost { return r.ended.RuleCosts() }

// Grid returns the last values of a quantity. A port has the last value that was sent on it.
func (r *Result) Grid(q Quantity) (Grid, error) {
	if r == nil || r.ended == nil {
		return Grid{}, errors.New("got no result, want one from a run that succeeded")
	}
	space, quantity, err := r.model.find(q)
	if err != nil {
		return Grid{}, err
	}
	return r.grid(space, quantity), nil
}

func (r *Result) grid(s Space, q lattice.Quantity) Grid {
	cells := r.ended.Lattice(s.id)
	return Grid{space: s.cells, name: s.nameOf(q), read: func(from int64, dst []float64) { cells.Read(q, lattice.Cell(from), dst) }}
}

// A Grid is a view of one number for each cell of a space: NaN where that is undefined,
// and the first element where it is a tuple.
type Grid struct {
	space *lattice.Space
	name  string
	// read fills dst in cell order.
	read func(from int64, dst []float64)
}

// Size returns the number of cells along each dimension.
func (g Grid) Size() []int { return slices.Clone(g.space.Size) }

// At returns the value of one cell. Like an index out of range, a cell outside the space panics.
func (g Grid) At(coordinates ...int) float64 {
	inside := len(coordinates) == len(g.space.Size)
	for axis, i := range coordinates {
		inside = inside && 0 <= i && i < g.space.Size[axis]
	}
	if !inside {
		panic(fmt.Sprintf("sim: cell %v is outside a space of size %v", coordinates, g.space.Size))
	}
	var value [1]float64
	g.read(int64(g.space.CellAt(coordinates)), value[:])
	return value[0]
}

// Values returns a copy of all the values, with the last coordinate running fastest.
func (g Grid) Values() []float64 {
	values := make([]float64, g.space.Cells())
	g.read(0, values)
	return values
}

// All yields the values in the order of [Grid.Values], with no copy of the grid.
func (g Grid) All() iter.Seq[float64] {
	return func(yield func(float64) bool) {
		cells := g.space.Cells()
		buffer := make([]float64, min(cells, 1<<12))
		for from := int64(0); from < cells; from += int64(len(buffer)) {
			stretch := buffer[:min(int64(len(buffer)), cells-from)]
			g.read(from, stretch)
			for _, x := range stretch {
				if !yield(x) {
					return
				}
			}
		}
	}
}

// WriteNPY writes the values in NumPy's format, as float64 in C order, with no copy of the grid.
func (g Grid) WriteNPY(w io.Writer) error { return output.WriteNPY(w, g.space.Size, g.read) }
