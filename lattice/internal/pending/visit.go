package pending

import (
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// Each visits the values of the cells of a set, or of all cells if that is nil. Those of one
// cell's port come in order. The fields are valid during the call.
func (o *Outputs) Each(among bitmap.Bitmap, visit func(port, index int, fields []float64)) {
	o.each(o.entries, among, visit)
}

func (o *Outputs) each(entries []entry, among bitmap.Bitmap, visit func(port, index int, fields []float64)) {
	for value := range slices.Chunk(entries, o.fields) {
		head := &value[0]
		port := int(head.plane) / o.fields
		if invariant.Enabled {
			o.checkValue(value)
		}
		switch head.shape {
		case oneCell:
			if among == nil || among.Has(int(head.where)) {
				for field := range value {
					o.value[field] = value[field].value()
				}
				visit(port, int(head.where), o.value)
			}
		case oneBlock:
			eachInBlock(o.pool.block(head), among, visit)
		default:
			batch := o.pool.batch(head)
			lanes := head.bits
			if among != nil {
				lanes &= batch.In(among)
			}
			for ; lanes != 0; lanes &= lanes - 1 {
				lane := bits.TrailingZeros64(lanes) & 63
				for field := range value {
					o.value[field] = value[field].values[lane]
				}
				visit(port, batch.Index(lane), o.value)
			}
		}
	}
}

func eachInBlock(b *plane.Block, among bitmap.Bitmap, visit func(port, index int, fields []float64)) {
	for i, lanes := range &b.Lanes {
		word := b.FirstWord() + i
		if among != nil && lanes != 0 {
			lanes &= among[word]
		}
		for ; lanes != 0; lanes &= lanes - 1 {
			lane := bits.TrailingZeros64(lanes) & 63
			visit(b.Plane, word*vm.Lanes+lane, b.Column(i)[lane:][:1])
		}
	}
}

// checkValue asserts that some entries are the fields of one value, in order.
func (o *Outputs) checkValue(value []entry) {
	head := &value[0]
	invariant.Assert(len(value) == o.fields && int(head.plane)%o.fields == 0, "a value starts with plane %d and has %d fields", head.plane, len(value))
	for field, e := range value {
		invariant.Assert(int(e.plane) == int(head.plane)+field && e.shape == head.shape, "field %d of plane %d is %+v", field, head.plane, e)
	}
}

// A Visitor takes the numbers for one plane at a time.
type Visitor interface {
	Cell(p, index int, x float64)
	// Word may also get lanes that are not in the set. The values last until Store returns.
	Word(p, word int, lanes uint64, values *vm.Column)
}

// Visit gives a visitor, in order, what the cells of a set send to the planes from first up to,
// but not including, end. It is quick to pass over the other cells.
func (o *Outputs) Visit(cells *bitmap.Sparse, first, end int, v Visitor) {
	words := cells.Summary()
	for i := range o.entries {
		e := &o.entries[i]
		p := int(e.plane)
		switch where := int(e.where); {
		case p < first || p >= end:
		case e.shape == oneCell:
			if words.Has(where>>6) && cells.Bits().Has(where) {
				v.Cell(p, where, e.value())
			}
		case e.shape == oneWord:
			if words.Has(where) {
				v.Word(p, where, e.bits, e.values)
			}
		case e.shape == oneBlock:
			visitBlock(o.pool.block(e), words, v)
		default:
			visitScattered(e, o.pool.batch(e), cells, v)
		}
	}
}

func visitBlock(b *plane.Block, words bitmap.Bitmap, v Visitor) {
	for wanted := b.WordsIn(words); wanted != 0; wanted &= wanted - 1 {
		i := bits.TrailingZeros64(wanted) % vm.BlockWords
		if b.Lanes[i] != 0 {
			v.Word(b.Plane, b.FirstWord()+i, b.Lanes[i], b.Column(i))
		}
	}
}

func visitScattered(e *entry, batch *bitmap.Batch, cells *bitmap.Sparse, v Visitor) {
	for i, strip := range &batch.Strips {
		lanes := e.bits >> (i * vm.StripCells) & 0xff
		if lanes == 0 || !cells.Summary().Has(int(strip>>3)) {
			continue
		}
		for lanes &= cells.Bits().Strip(strip); lanes != 0; lanes &= lanes - 1 {
			cell := bits.TrailingZeros64(lanes) & 7
			v.Cell(int(e.plane), int(strip)*vm.StripCells+cell, e.values[i*vm.StripCells+cell])
		}
	}
}
