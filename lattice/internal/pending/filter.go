package pending

import (
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// A Filter is shown the values that some lanes send on a port, with a column for each field.
// It returns those of the lanes that are still to send.
type Filter func(port int, batch *bitmap.Batch, lanes uint64, fields []*vm.Column) uint64

// Filter shows each value of the chosen ports to a filter, in order, and drops those that it rejects.
func (o *Outputs) Filter(chosen []bool, keep Filter) {
	if o.columns == nil {
		o.columns = make([]*vm.Column, o.fields)
		o.lone = make([]vm.Column, o.fields)
	}
	kept := o.entries[:0]
	for value := range slices.Chunk(o.entries, o.fields) {
		if invariant.Enabled {
			o.checkValue(value)
		}
		port := int(value[0].plane) / o.fields
		if port < len(chosen) && chosen[port] && !o.narrow(value, port, keep) {
			o.free(value)
			continue
		}
		kept = append(kept, value...)
	}
	o.entries = kept
}

// narrow leaves in the entries of a value the cells that a filter keeps, and reports whether there are any.
func (o *Outputs) narrow(value []entry, port int, keep Filter) bool {
	head := &value[0]
	switch head.shape {
	case oneCell:
		lane := o.pool.word.SetCell(int(head.where))
		for field := range value {
			o.columns[field] = &o.lone[field]
			o.lone[field][head.where&63] = value[field].value()
		}
		return keep(port, &o.pool.word, lane, o.columns) != 0
	case oneBlock:
		return o.narrowBlock(o.pool.block(head), keep)
	}
	for field := range value {
		o.columns[field] = value[field].values
	}
	lanes := keep(port, o.pool.batch(head), head.bits, o.columns)
	for field := range value {
		value[field].bits = lanes
	}
	return lanes != 0
}

func (o *Outputs) narrowBlock(b *plane.Block, keep Filter) bool {
	b.Cells = 0
	for i, lanes := range &b.Lanes {
		if lanes == 0 {
			continue
		}
		o.pool.word.SetWord(b.FirstWord() + i)
		o.columns[0] = b.Column(i)
		b.Lanes[i] = keep(b.Plane, &o.pool.word, lanes, o.columns)
		b.Cells += bits.OnesCount64(b.Lanes[i])
	}
	if b.Cells == 0 {
		o.pool.freeBlock(b)
	}
	return b.Cells > 0
}
