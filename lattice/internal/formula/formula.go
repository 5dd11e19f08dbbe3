// Package formula works out a formula of initial values before any tile exists, a few rows at a time.
package formula

import (
	"iter"

	"github.com/celldevs/celldevs/internal/compiler"
	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/internal/source"
	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/internal/vm/draw"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/rules"
)

// A Formula is the one that gives a quantity of a space its initial values.
type Formula struct {
	grid     *geometry.Grid
	quantity int
	compiler compiler.Compiler[rules.Section, rules.Expression]
	program  vm.Program
}

// New compiles a formula, with the tolerance scaled as in exact arithmetic if scaled is set.
func New(scope rules.Scope, grid *geometry.Grid, e *rules.Expression, quantity int, scaled bool) *Formula {
	// A formula reads no port and no neighbour, so a bare space with one port will do.
	target := compiler.Target[rules.Scope, rules.Section]{
		Scope: rules.Scope{
			Size: scope.Size, Arithmetic: scope.Arithmetic,
			Neighbourhood: [][]int{make([]int, len(scope.Size))}, Ports: []string{rules.MainPort},
		},
		InnerAxis: grid.Inner, Tolerance: tolerance.Default, Quantizers: make([]compiler.Quantizer, 1),
	}
	if scaled {
		target.Scales = make([]float64, 2)
	}
	c := compiler.New[rules.Expression](target)
	return &Formula{grid: grid, quantity: quantity, compiler: c, program: c.Formula(e, 0)}
}

// IsWhole reports whether the formula is known to give only whole numbers.
func (f *Formula) IsWhole() bool { return f.compiler.IsWhole(0) }

// pieceCells is how much of a row is worked out at once.
const pieceCells = 64 * vm.Lanes

// Values yields the number of each cell with its value, which is the one that a tile with that stream gives it.
func (f *Formula) Values(k vm.Kernels, stream draw.Key) iter.Seq2[int64, float64] {
	return func(yield func(int64, float64) bool) {
		code := f.compiler.Link([]int{0}, pieceCells, k)
		m := code.NewMachine(make([]float64, code.Memory()), stream, silentHost{})
		m.SetInstant(0, int64(order.FormulaRound(f.quantity)), false)
		inner := f.grid.Inner
		step := int64(f.grid.RowStep())
		whole := geometry.Box{Low: make([]int, len(f.grid.Size)), High: f.grid.Size}
		var first []int
		for row := range whole.Rows(inner) {
			first = append(first[:0], row...)
			for ; first[inner] < f.grid.Size[inner]; first[inner] += pieceCells {
				cell := f.grid.Number(first)
				for i, x := range f.evaluate(m, first) {
					if !yield(cell+int64(i)*step, x) {
						return
					}
				}
			}
		}
	}
}

// evaluate returns the values of the piece of a row that starts at a cell.
func (f *Formula) evaluate(m *vm.Machine, first []int) []float64 {
	cells := min(pieceCells, f.grid.Size[f.grid.Inner]-first[f.grid.Inner])
	m.SetRow(0, (cells+vm.StripCells-1)/vm.StripCells, first)
	var batch bitmap.Batch
	for word, lanes := range bitmap.Range(0, cells) {
		batch.SetWord(word)
		m.Run(f.program, &batch.Strips, lanes)
	}
	if numbers := m.Plane(vm.Visible, 0); numbers != nil {
		return numbers[:cells]
	}
	values := m.Scratch(cells)
	for i, b := range m.BytePlane(vm.Visible, 0)[:cells] {
		values[i] = b.Float()
	}
	return values
}

// A silentHost leaves a formula's faults for the tiles to report.
type silentHost struct{}

func (silentHost) Notice(vm.Notice)                          {}
func (silentHost) Send(int, int, []float64, source.Position) {}
func (silentHost) Coordinates(int) []int                     { return nil }
