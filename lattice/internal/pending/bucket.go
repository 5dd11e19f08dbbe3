package pending

import (
	"math"
	"unsafe"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lookahead"
)

// A Ticket stands for an event whose meaning only the one who queued it knows.
type Ticket int32

// A Bucket holds values and tickets of one instant, each in the order in which they were queued.
type Bucket struct {
	entries []entry
	tickets []Ticket
	// constants are the columns of uniform blocks.
	constants []*vm.Column
	at        lookahead.Instant
	order     uint64
	// first is the room that entries starts with. Where every cell has its own delay, it is all that a bucket needs.
	first [1]entry
}

// AddTicket queues a ticket.
func (b *Bucket) AddTicket(t Ticket) {
	if len(b.tickets) == cap(b.tickets) {
		b.growTickets()
	}
	b.tickets = append(b.tickets, t)
}

// growTickets is kept out of AddTicket so that that is inlined.
//
//go:noinline
func (b *Bucket) growTickets() { Grow(&b.tickets, 1) }

// constant returns a column that has x in every lane, and lasts until the round of the bucket ends.
func (b *Bucket) constant(p *pool, x float64) *vm.Column {
	const searched = 4
	for _, column := range b.constants[max(len(b.constants)-searched, 0):] {
		if math.Float64bits(column[0]) == math.Float64bits(x) {
			return column
		}
	}
	column := p.column()
	for lane := range column {
		column[lane] = x
	}
	b.constants = append(b.constants, column)
	return column
}

// A recentBucket repeats the instant, so that a miss does not touch the bucket.
type recentBucket struct {
	at     lookahead.Instant
	bucket *Bucket
}

const recentBits = 11

func recentSlot(at lookahead.Instant) uint64 {
	return (uint64(at.Time) + uint64(at.Round)) * 0x9e3779b97f4a7c15 >> (64 - recentBits)
}

// At returns the bucket to add to for an instant.
//
// It looks in a small cache. On a miss it starts another bucket for that instant, so it needs no
// map, and costs the same however many instants are pending.
func (q *Queue) At(at lookahead.Instant) *Bucket {
	if invariant.Enabled {
		invariant.Assert(!at.Before(q.open) && at.Time != lookahead.Forever, "an output is queued for %v, when the next instant is %v", at, q.open)
	}
	if q.recent == nil {
		q.recent = new([1 << recentBits]recentBucket)
	}
	slot := &q.recent[recentSlot(at)]
	if slot.at != at || slot.bucket == nil {
		slot.at, slot.bucket = at, q.start(at)
	}
	return slot.bucket
}

func (q *Queue) start(at lookahead.Instant) *Bucket {
	if len(q.spare) == 0 {
		q.addSpares()
	}
	b := pop(&q.spare)
	q.started++
	b.at, b.order = at, q.started
	q.heap = q.heap[:len(q.heap)+1]
	q.raise(len(q.heap)-1, heapItem{at.Time, b})
	return b
}

// addSpares makes more buckets, and room for every bucket in both the heap and the spares.
func (q *Queue) addSpares() {
	n := min(max(len(q.heap)/8, 1), 1024)
	afford(n * int(unsafe.Sizeof(Bucket{})))
	Grow(&q.heap, n)
	Grow(&q.spare, cap(q.heap))
	buckets := make([]Bucket, n)
	for i := range buckets {
		b := &buckets[i]
		b.entries = b.first[:0]
		q.spare = append(q.spare, b)
	}
}

// retire makes a spare of a bucket that has left the heap.
func (q *Queue) retire(b *Bucket) {
	if slot := &q.recent[recentSlot(b.at)]; slot.bucket == b {
		slot.bucket = nil
	}
	b.entries, b.tickets, b.constants = b.entries[:0], b.tickets[:0], b.constants[:0]
	q.spare = append(q.spare, b)
}
