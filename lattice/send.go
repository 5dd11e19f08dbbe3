package lattice

import (
	"math"
	"math/bits"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/rules"
)

// leastBlockLanes is the number of cells from which a block is cheaper than an entry for each.
const leastBlockLanes = 6

func cellEntry(place, plane int, x float64) pending.Entry {
	return pending.Entry{Where: int32(place), Plane: uint16(plane), Bits: math.Float64bits(x)}
}

// blockEntry borrows a block, whose values the caller fills.
func (t *tile) blockEntry(batch *pending.Batch, plane int, lanes uint64) (pending.Entry, *rules.Column) {
	block, values := t.pool.Borrow(batch)
	return pending.Entry{Where: block, Plane: uint16(plane), IsBlock: true, Bits: lanes}, values
}

// appendPorts appends entries with what some lanes hold in all planes of a role.
func (t *tile) appendPorts(list []pending.Entry, planes [][]float64, batch *pending.Batch, lanes uint64) []pending.Entry {
	for i, plane := range planes {
		entry, values := t.blockEntry(batch, i, lanes)
		t.kernels.Gather(values, plane, &batch.Strips)
		list = append(list, entry)
	}
	return list
}

// write stores an entry's values in a plane.
func (t *tile) write(plane []float64, e pending.Entry) {
	if e.IsBlock {
		block := &t.pool.Blocks[e.Where]
		t.kernels.Scatter(plane, &block.Strips, e.Bits, block.Values)
	} else {
		plane[e.Where] = math.Float64frombits(e.Bits)
	}
}

// eachSent visits the values that the cells of a set, or all cells if it is nil, send in this
// round. The values of one cell's port come in the order in which they were queued.
func (t *tile) eachSent(among bitmap.Bitmap, visit func(place int, port Port, fields []float64)) {
	for i := 0; i < len(t.sending); i += t.fields {
		group := t.sending[i:][:t.fields]
		head, port := group[0], Port(int(group[0].Plane)/t.fields)
		if !head.IsBlock {
			if among == nil || among.Has(int(head.Where)) {
				for field, e := range group {
					t.fieldRoom[field] = math.Float64frombits(e.Bits)
				}
				visit(int(head.Where), port, t.fieldRoom)
			}
			continue
		}
		block, lanes := &t.pool.Blocks[head.Where], head.Bits
		if among != nil {
			lanes &= block.In(among)
		}
		for ; lanes != 0; lanes &= lanes - 1 {
			lane := bits.TrailingZeros64(lanes) & 63
			for field, e := range group {
				t.fieldRoom[field] = t.pool.Blocks[e.Where].Values[lane]
			}
			visit(block.Place(lane), port, t.fieldRoom)
		}
	}
}
