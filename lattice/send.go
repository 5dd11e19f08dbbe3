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

// mostMoves keeps the list of moves in the cache.
const mostMoves = 128

// move stores some lanes of a column from a place of a plane on, by the time that finishMoves returns.
func (t *tile) move(plane []float64, place int, lanes uint64, values *rules.Column) {
	if t.moves = append(t.moves, rules.Move{To: (*rules.Column)(plane[place:]), From: values, Lanes: lanes}); len(t.moves) == mostMoves {
		t.finishMoves()
	}
}

func (t *tile) finishMoves() {
	t.kernels.Apply(t.moves)
	t.moves = t.moves[:0]
}

// show makes what the tile's own cells send visible to each other.
func (t *tile) show() {
	values := 0
	for _, e := range t.sending {
		if int(e.Plane) >= len(t.visible) {
			continue // A value from send, which only links carry.
		}
		plane := t.visible[e.Plane]
		if !e.IsBlock {
			if len(t.moves) > 0 {
				t.finishMoves()
			}
			plane[e.Where] = math.Float64frombits(e.Bits)
			t.sent.Add(int(e.Where))
			values++
			continue
		}
		block := &t.pool.Blocks[e.Where]
		if values += bits.OnesCount64(e.Bits); block.Word != pending.Scattered {
			t.move(plane, int(block.Word)*rules.Lanes, e.Bits, block.Values)
			t.sent.AddWord(int(block.Word), e.Bits)
			continue
		}
		t.finishMoves()
		t.kernels.Scatter(plane, &block.Strips, e.Bits, block.Values)
		block.AddTo(&t.sent, e.Bits)
	}
	t.finishMoves()
	t.outputs += int64(values / t.fields)
	if t.bags.planes != nil {
		t.eachSent(nil, func(place int, port Port, fields []float64) { t.bags.add(place, port, fields[0]) })
	}
	t.pool.Return(t.sending)
	t.sending = t.sending[:0]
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
