package pending

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/store"
)

// Outputs are the values that a tile's cells send in one round, in order.
type Outputs struct {
	entries []entry
	pool    pool
	// fields is the number of planes of one value; planes, the number of those that neighbours see.
	fields, planes int
	// value is room for the fields of one value, and columns for those of a batch.
	value   []float64
	columns []*vm.Column
	// lone is room for columns that hold one cell's value.
	lone []vm.Column
}

// IsEmpty reports whether no cell sends.
func (o *Outputs) IsEmpty() bool { return len(o.entries) == 0 }

// Expect makes room for so many calls of AddCell.
func (o *Outputs) Expect(calls int) { Grow(&o.entries, calls) }

// AddCell adds one cell's number for a plane. The fields of a value must be added one after another.
func (o *Outputs) AddCell(p, index int, x float64) { appendCell(&o.entries, p, index, x) }

// AddBatch is AddCell for some lanes. It returns their column, for the caller to fill.
func (o *Outputs) AddBatch(p int, batch *bitmap.Batch, lanes uint64) *vm.Column {
	Grow(&o.entries, 1)
	return o.pool.appendBatch(&o.entries, p, batch, lanes)
}

// AddPlanes has some lanes send, on every port, what they hold in some planes.
func (o *Outputs) AddPlanes(planes []*plane.Plane, batch *bitmap.Batch, lanes uint64) {
	for p, from := range planes {
		from.Gather(o.AddBatch(p, batch, lanes), &batch.Strips)
	}
}

// Count returns the number of values.
func (o *Outputs) Count() (values int) {
	for i := 0; i < len(o.entries); i += o.fields {
		switch e := &o.entries[i]; e.shape {
		case oneCell:
			values++
		case oneBlock:
			values += o.pool.block(e).Cells
		default:
			values += bits.OnesCount64(e.bits)
		}
	}
	return values
}

// Store hands the values that neighbours see to a writer, and commits it. It empties the
// outputs, and returns the number of those values.
func (o *Outputs) Store(w *store.Writer) (values int) {
	borrowed := false
	for i := range o.entries {
		e := &o.entries[i]
		p := int(e.plane)
		if e.shape == oneCell {
			if p < o.planes { // A value from send goes only over links.
				w.Cell(p, int(e.where), e.value())
				values++
			}
			continue
		}
		borrowed = true
		switch e.shape {
		case oneWord:
			w.Word(p, int(e.where), e.bits, e.values)
		case scatteredBatch:
			w.Batch(p, o.pool.batch(e), e.bits, e.values)
		case oneBlock:
			block := o.pool.block(e)
			values += block.Cells
			w.Block(block)
		}
		values += bits.OnesCount64(e.bits)
	}
	w.Commit()
	if borrowed {
		o.free(o.entries)
	}
	o.entries = o.entries[:0]
	return values / o.fields
}

// free returns what some entries have borrowed, last first, so that it is lent again in the same order.
func (o *Outputs) free(entries []entry) {
	for i := len(entries) - 1; i >= 0; i-- {
		if e := &entries[i]; e.shape != oneCell {
			o.pool.free(e)
		}
	}
}
