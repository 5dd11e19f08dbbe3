// Package pending is a tile's event queue: the outputs that are waiting for their delays to pass,
// and those that are due in this round.
//
// It keeps values by the cell, by the batch or by the block, whichever is cheapest, and no other
// package knows which. They come back by instant, and within one in the order in which they were queued.
package pending

import (
	"math/bits"
	"slices"
	"unsafe"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// A Queue orders values and tickets by instant.
type Queue struct {
	// Due has what the cells send in this round.
	Due Outputs

	kernels vm.Kernels
	heap    []heapItem
	recent  *[1 << recentBits]recentBucket
	spare   []*Bucket
	started uint64
	// tickets and constants are those of the buckets that were taken in this round.
	tickets   []Ticket
	constants []*vm.Column
	// open is the first instant that has not been taken. It is kept only to assert that.
	open lookahead.Instant
}

// LeastBytes is the memory that a queue takes with next to nothing in it.
const LeastBytes = int64(unsafe.Sizeof(*Queue{}.recent) + unsafe.Sizeof(plane.Columns{}))

// NewQueue returns an empty queue. It keeps values in room, which may be nil, before it allocates any.
func NewQueue(layout plane.Layout, k vm.Kernels, room []float64) *Queue {
	q := &Queue{kernels: k}
	q.Due = Outputs{pool: pool{untouched: room}, fields: layout.Fields, planes: layout.Count(vm.Visible), value: make([]float64, layout.Fields)}
	return q
}

// Next returns the earliest instant at which something is due.
func (q *Queue) Next() lookahead.Instant {
	if len(q.heap) == 0 {
		return lookahead.Never()
	}
	return q.heap[0].bucket.at
}

// AddValue queues the fields of one cell's value. Ports past those of the layout are for values from send.
func (q *Queue) AddValue(due lookahead.Instant, port, index int, fields []float64) {
	b := q.At(due)
	Grow(&b.entries, len(fields))
	for field, x := range fields {
		appendCell(&b.entries, port*len(fields)+field, index, x)
	}
}

// AddBatch queues a copy of the values of some lanes, which have a column for each field.
func (q *Queue) AddBatch(due lookahead.Instant, port int, batch *bitmap.Batch, lanes uint64, fields []*vm.Column) {
	b := q.At(due)
	first := port * len(fields)
	cells := bits.OnesCount64(lanes)
	if cells >= LeastBatchLanes {
		Grow(&b.entries, len(fields))
		for field, column := range fields {
			q.kernels.Copy(q.Due.pool.appendBatch(&b.entries, first+field, batch, lanes), column)
		}
		return
	}
	Grow(&b.entries, cells*len(fields))
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) & 63
		for field, column := range fields {
			appendCell(&b.entries, first+field, batch.Index(lane), column[lane])
		}
	}
}

// Columns lends room for the values of a block, which AddBlock takes back.
func (q *Queue) Columns() *plane.Columns { return q.Due.pool.columns() }

// AddBlock queues the block with the given number, in a space without tuples. Its values are in
// columns, or are all x if that is nil. The caller fills in its Lanes and Cells.
func (q *Queue) AddBlock(due lookahead.Instant, port, number int, columns *plane.Columns, x float64) *plane.Block {
	if invariant.Enabled {
		invariant.Assert(q.Due.fields == 1, "a block of tuples is queued")
	}
	b := q.At(due)
	Grow(&b.entries, 1)
	block := q.Due.pool.appendBlock(&b.entries, port, number)
	block.Columns = columns
	if columns == nil {
		block.Uniform = b.constant(&q.Due.pool, x)
	}
	return block
}

// Recycle takes back a block that Outputs.Store handed to a writer.
func (q *Queue) Recycle(b *plane.Block) { q.Due.pool.freeBlock(b) }

// Take moves the values of an instant to Due, and returns its tickets, valid until the next Take.
// Nothing may be due earlier.
func (q *Queue) Take(at lookahead.Instant) []Ticket {
	if invariant.Enabled {
		invariant.Assert(!q.Next().Before(at), "the outputs of %v were passed over at %v", q.Next(), at)
		q.open = at.After(0)
	}
	q.tickets = q.tickets[:0]
	for len(q.heap) > 0 && q.heap[0].time == at.Time && q.heap[0].bucket.at == at {
		b := q.pop()
		Grow(&q.Due.entries, len(b.entries))
		q.Due.entries = append(q.Due.entries, b.entries...)
		if len(b.tickets)+len(b.constants) > 0 {
			Grow(&q.tickets, len(b.tickets))
			q.tickets = append(q.tickets, b.tickets...)
			q.constants = append(q.constants, b.constants...)
		}
		q.retire(b)
	}
	return q.tickets
}

// EndRound frees what the values of this round shared. They must all have reached their planes.
func (q *Queue) EndRound() {
	p := &q.Due.pool
	for i := len(q.constants) - 1; i >= 0; i-- {
		p.freeColumn(q.constants[i])
	}
	q.constants = q.constants[:0]
	if invariant.Enabled {
		invariant.Assert(q.Due.IsEmpty(), "values are due after their round")
		invariant.Assert(len(q.heap) > 0 || p.lent+p.batches.Len()+p.blocks.Len() == 0, "an empty queue has not got back all that it lent")
	}
}

// inOrder returns the buckets in the order in which they would be taken.
func (q *Queue) inOrder() []heapItem {
	return slices.SortedFunc(slices.Values(q.heap), heapItem.compare)
}

// EachValue visits the queued values in the order in which they would be taken.
func (q *Queue) EachValue(visit func(due lookahead.Instant, port, index int, fields []float64)) {
	for _, item := range q.inOrder() {
		q.Due.each(item.bucket.entries, nil, func(port, index int, fields []float64) { visit(item.bucket.at, port, index, fields) })
	}
}

// EachTicket visits the queued tickets in the order in which they would be taken.
func (q *Queue) EachTicket(visit func(due lookahead.Instant, t Ticket)) {
	for _, item := range q.inOrder() {
		for _, t := range item.bucket.tickets {
			visit(item.bucket.at, t)
		}
	}
}

// Prune removes the tickets that keep rejects.
func (q *Queue) Prune(keep func(due lookahead.Instant, t Ticket) bool) {
	live := q.heap[:0]
	for _, item := range q.heap {
		b := item.bucket
		b.tickets = slices.DeleteFunc(b.tickets, func(t Ticket) bool { return !keep(b.at, t) })
		if len(b.entries)+len(b.tickets) > 0 {
			live = append(live, item)
		} else {
			q.retire(b)
		}
	}
	slices.SortFunc(live, heapItem.compare) // A sorted list is a heap.
	q.heap = live
}
