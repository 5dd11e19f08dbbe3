// Package pending holds the outputs of a tile that are waiting for their delays to pass.
package pending

import (
	"iter"
	"math"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lookahead"
)

// A Bucket holds entries of one instant, in the order in which they were queued.
type Bucket struct {
	Entries []Entry
	// Places are cells that are due with no value and in no order, and so need less room than an entry.
	Places    []int32
	constants []*vm.Column
	at        lookahead.Instant
	order     uint64
	// first is the room that Entries starts with. Where every cell has its own delay, it is all that a bucket needs.
	first [1]Entry
}

// Constant returns a column that has x in every lane, and lasts until the round of the bucket ends.
func (b *Bucket) Constant(pool *Pool, x float64) *vm.Column {
	for _, column := range b.constants[max(len(b.constants)-4, 0):] {
		if math.Float64bits(column[0]) == math.Float64bits(x) {
			return column
		}
	}
	column := pool.Column()
	for lane := range column {
		column[lane] = x
	}
	b.constants = append(b.constants, column)
	return column
}

// A Queue orders buckets by instant.
//
// It finds the bucket of an instant in a small cache. On a miss it starts another bucket for
// that instant, so it needs no map, and costs the same however many instants are pending.
type Queue struct {
	// Places are those of the last Take.
	Places []int32
	heap   []heapItem
	recent []recentBucket
	spare  []*Bucket
	made   uint64
	// taken has the constants of the buckets that have been taken.
	taken   []*vm.Column
	offered Entry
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

// Next returns the earliest instant with a bucket.
func (q *Queue) Next() lookahead.Instant {
	if len(q.heap) == 0 {
		return lookahead.Never()
	}
	return q.heap[0].bucket.at
}

// At returns the bucket to append to for an instant.
func (q *Queue) At(at lookahead.Instant) *Bucket {
	if q.recent == nil {
		q.recent = make([]recentBucket, 1<<recentBits)
	}
	slot := &q.recent[recentSlot(at)]
	if slot.at != at || slot.bucket == nil {
		slot.at, slot.bucket = at, q.start(at)
	}
	return slot.bucket
}

func (q *Queue) start(at lookahead.Instant) *Bucket {
	var b *Bucket
	if len(q.spare) > 0 {
		b = pop(&q.spare)
	} else {
		b = new(Bucket)
		b.Entries = b.first[:0]
	}
	q.made++
	b.at, b.order = at, q.made
	q.heap = append(q.heap, heapItem{})
	q.raise(len(q.heap)-1, heapItem{at.Time, b})
	return b
}

// retire makes a spare of a bucket that has left the heap.
func (q *Queue) retire(b *Bucket) {
	if slot := &q.recent[recentSlot(b.at)]; slot.bucket == b {
		slot.bucket = nil
	}
	b.Entries, b.Places, b.constants = b.Entries[:0], b.Places[:0], b.constants[:0]
	q.spare = append(q.spare, b)
}

// Take removes the entries of an instant, if it is the next, and appends them to list. Its places go to Places.
func (q *Queue) Take(list []Entry, at lookahead.Instant) []Entry {
	q.Places = q.Places[:0]
	for len(q.heap) > 0 && q.heap[0].time == at.Time && q.heap[0].bucket.at == at {
		b := q.pop()
		if list = append(list, b.Entries...); len(b.Places)+len(b.constants) > 0 {
			q.Places, q.taken = append(q.Places, b.Places...), append(q.taken, b.constants...)
		}
		q.retire(b)
	}
	return list
}

// EndRound frees the constants of the entries that have been taken.
func (q *Queue) EndRound(pool *Pool) {
	pool.Free(q.taken...)
	q.taken = q.taken[:0]
}

// All yields the buckets in the order in which they would be taken, and leaves them queued.
func (q *Queue) All() iter.Seq2[lookahead.Instant, *Bucket] {
	return func(yield func(lookahead.Instant, *Bucket) bool) {
		for _, item := range slices.SortedFunc(slices.Values(q.heap), heapItem.compare) {
			if !yield(item.bucket.at, item.bucket) {
				return
			}
		}
	}
}

// Prune removes the entries that keep rejects, and may narrow. It offers a place as an entry of one
// cell on plane 0. It is for queues without constants.
func (q *Queue) Prune(keep func(at lookahead.Instant, e *Entry) bool) {
	live := q.heap[:0]
	for _, item := range q.heap {
		b := item.bucket
		kept := b.Entries[:0]
		for i := range b.Entries {
			if keep(b.at, &b.Entries[i]) {
				kept = append(kept, b.Entries[i])
			}
		}
		b.Places = slices.DeleteFunc(b.Places, func(place int32) bool {
			q.offered = Entry{Where: place}
			return !keep(b.at, &q.offered)
		})
		if b.Entries = kept; len(kept)+len(b.Places) > 0 {
			live = append(live, item)
		} else {
			q.retire(b)
		}
	}
	slices.SortFunc(live, heapItem.compare) // A sorted list is a heap.
	q.heap = live
}
