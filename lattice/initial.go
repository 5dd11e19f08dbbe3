package lattice

import (
	"math"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// A listedRun is Field.Cells[first:][:cells]: cells that follow one another in one tile, from index on.
type listedRun struct {
	first        int
	index, cells int32
}

// listValues hands each tile the initial values that are listed for its cells.
func (l *Lattice) listValues() {
	fields := l.space.fields()
	for _, t := range l.tiles {
		t.setup.listed = make([][]listedRun, len(fields))
	}
	for quantity, field := range fields {
		if len(field.Cells) == 0 {
			continue
		}
		if quantity > 0 && len(fields[quantity-1].Cells) == len(field.Cells) && &fields[quantity-1].Cells[0] == &field.Cells[0] {
			for _, t := range l.tiles {
				t.setup.listed[quantity] = t.setup.listed[quantity-1]
			}
			continue
		}
		for first := 0; first < len(field.Cells); {
			rest := field.Cells[first:]
			number, index := l.locate(rest[0].Cell)
			t := l.tiles[number]
			most := min(len(rest), l.leftInRow(t, rest[0].Cell))
			n := 1
			for n < most && rest[n].Cell == rest[0].Cell+Cell(n) {
				n++
			}
			t.setup.listed[quantity] = append(t.setup.listed[quantity], listedRun{first, int32(index), int32(n)})
			first += n
		}
	}
}

// setInitialValues fills the fresh planes of a tile.
func (l *Lattice) setInitialValues(t *tile, inside bitmap.Bitmap) {
	values := initialValues{t.cells, inside, make([]float64, l.layout.Fields)}
	for quantity, initial := range l.space.fields() {
		if formula := l.programs.formulas[quantity]; formula != none {
			t.evaluator.Begin(lookahead.Instant{Round: int64(order.FormulaRound(quantity))}, false)
			for batch, lanes := range inside.Batches() {
				t.evaluator.Run(formula, batch, lanes)
			}
		}
		for field := range l.layout.Fields {
			planes := t.planes.Holding(quantity, field)
			for _, p := range planes {
				values.setAll(p, planes[0], &initial, field)
				values.setListed(p, initial.Cells, t.setup.listed[quantity], field)
			}
		}
	}
	for i, quanta := range t.planes.Role(vm.Quantum) {
		switch {
		case quanta == nil:
		case i < len(l.space.Ports):
			values.fill(quanta, l.space.Quantizers[i].Quantum)
		default:
			values.fill(quanta, l.options.Bands.Quantum)
		}
	}
	l.closeBorder(&t.planes, inside)
}

// closeBorder makes all that lies around a tile undefined, if the space's border is open. Where
// that is another tile, its values follow.
func (l *Lattice) closeBorder(planes *plane.Set, inside bitmap.Bitmap) {
	if l.space.Border != Open {
		return
	}
	for _, p := range planes.Visible {
		p.FillOutside(inside, math.NaN())
	}
}

// initialValues writes a Field into a fresh plane of a tile.
type initialValues struct {
	cells  *geometry.Tile
	inside bitmap.Bitmap
	// value is room for the fields of one.
	value []float64
}

// setAll gives a plane one field of the values that every cell has. A formula has left its own in computed.
func (v *initialValues) setAll(p, computed *plane.Plane, initial *Field, field int) {
	switch {
	case field > 0 && (initial.Dense != nil || initial.Formula != nil):
		v.fill(p, math.NaN())
	case initial.Dense != nil:
		v.setDense(p, initial.Dense)
	case initial.Formula != nil:
		p.Copy(0, computed, 0, v.cells.PlaneLength)
	default:
		vm.Split(v.value, initial.Fill)
		v.fill(p, v.value[field])
	}
}

func (v *initialValues) setDense(p *plane.Plane, dense []float64) {
	step := v.cells.RowStep()
	for row := range v.cells.Rows(v.cells.Box) {
		from := dense[v.cells.Number(row.First):]
		if step == 1 {
			p.Write(from[:row.Cells], row.Index, 1)
			continue
		}
		for i := range row.Cells {
			p.Set(row.Index+i, from[i*step])
		}
	}
}

func (v *initialValues) setListed(p *plane.Plane, listed []CellValue, runs []listedRun, field int) {
	step := v.cells.Strides[len(v.cells.Size)-1]
	for _, run := range runs {
		for i, cell := range listed[run.first:][:run.cells] {
			vm.Split(v.value, cell.Value)
			p.Set(int(run.index)+i*step, v.value[field])
		}
	}
}

// fill sets every cell. Zeros are there already, in pages that need not be touched.
func (v *initialValues) fill(p *plane.Plane, x float64) {
	if math.Float64bits(x) != 0 {
		p.FillSet(v.inside, x)
	}
}
