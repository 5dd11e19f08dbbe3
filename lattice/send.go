package lattice

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// leastBlockLanes is the number of cells from which a block is cheaper than an entry for each.
const leastBlockLanes = 6

// sendPorts has some lanes send what they hold in all planes of a role.
func (t *tile) sendPorts(planes []*plane.Plane, batch *bitmap.Batch, lanes uint64) {
	for i, p := range planes {
		e := t.pool.AppendBlock(&t.sending, batch, i, lanes)
		e.Values = t.pool.Column()
		p.Gather(e.Values, &batch.Strips)
	}
}

// write stores an entry's values in a plane.
func (t *tile) write(p *plane.Plane, e *pending.Entry) {
	if e.IsBlock() {
		p.Scatter(&t.pool.Batch(e).Strips, e.Bits, e.Values)
	} else {
		p.Set(int(e.Where), e.Value())
	}
}

// eachSent visits the values that the cells of a set, or all cells if it is nil, have in some
// entries. The values of one cell's port come in the order in which they were queued.
func (t *tile) eachSent(entries []pending.Entry, among bitmap.Bitmap, visit func(place int, port Port, fields []float64)) {
	for i := 0; i < len(entries); i += t.fields {
		value := entries[i:][:t.fields]
		head, port := &value[0], Port(int(value[0].Plane)/t.fields)
		switch {
		case head.Shape == pending.WordGroup:
			sheaf, first := t.pool.Sheaf(head), int(head.Where)*groupWords
			for word, lanes := range &sheaf.Lanes {
				if among != nil && lanes != 0 {
					lanes &= among[first+word]
				}
				for ; lanes != 0; lanes &= lanes - 1 {
					lane := bits.TrailingZeros64(lanes) & 63
					visit((first+word)*vm.Lanes+lane, port, sheaf.Column(head, word)[lane:][:1])
				}
			}
		case head.IsBlock():
			block, lanes := t.pool.Batch(head), head.Bits
			if among != nil {
				lanes &= block.In(among)
			}
			for ; lanes != 0; lanes &= lanes - 1 {
				lane := bits.TrailingZeros64(lanes) & 63
				for field, e := range value {
					t.fieldRoom[field] = e.Values[lane]
				}
				visit(block.Index(lane), port, t.fieldRoom)
			}
		case among == nil || among.Has(int(head.Where)):
			for field, e := range value {
				t.fieldRoom[field] = e.Value()
			}
			visit(int(head.Where), port, t.fieldRoom)
		}
	}
}
