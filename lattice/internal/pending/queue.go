// Package pending holds the outputs of a tile that are waiting for their delays to pass.
package pending

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A Bucket holds entries of one instant, in the order in which they were queued.
type Bucket struct {
	Entries []Entry
	// Places are cells that are due with no value and in no order, and so need less room than an entry.
	Places    []int32
	constants []*rules.Column
	at        lookahead.Instant
	open      bool
}

// Constant returns a column that has x in every lane, and lasts until the round of the bucket ends.
func (b *Bucket) Constant(pool *Pool, x float64) *rules.Column {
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
	recent []*Bucket
	spare  []*Bucket
	made   uint64
	// taken has the constants of the buckets that have been taken.
	taken   []*rules.Column
	offered Entry
}

type heapItem struct {
	at     lookahead.Instant
	order  uint64
	bucket *Bucket
}

func (a *heapItem) before(b *heapItem) bool {
	if a.at != b.at {
		return a.at.Before(b.at)
	}
	return a.order < b.order
}

func (a heapItem) compare(b heapItem) int {
	return cmp.Or(a.at.Compare(b.at), cmp.Compare(a.order, b.order))
}

const (
	recentBits = 11
	// arity of the heap: its children share cache lines.
	arity = 4
)

func recentSlot(at lookahead.Instant) uint64 {
	return (uint64(at.Time) + uint64(at.Round)) * 0x9e3779b97f4a7c15 >> (64 - recentBits)
}

// Next returns the earliest instant with a bucket.
func (q *Queue) Next() lookahead.Instant {
	if len(q.heap) == 0 {
		return lookahead.Never()
	}
	return q.heap[0].at
}

// At returns the bucket to append to for an instant.
func (q *Queue) At(at lookahead.Instant) *Bucket {
	if q.recent == nil {
		q.recent = make([]*Bucket, 1<<recentBits)
	}
	slot := &q.recent[recentSlot(at)]
	if b := *slot; b == nil || b.at != at || !b.open {
		*slot = q.start(at)
	}
	return *slot
}

func (q *Queue) start(at lookahead.Instant) *Bucket {
	var b *Bucket
	if last := len(q.spare) - 1; last >= 0 {
		b, q.spare = q.spare[last], q.spare[:last]
	} else {
		b = new(Bucket)
	}
	q.made++
	b.at, b.open = at, true
	item := heapItem{at, q.made, b}
	i := len(q.heap)
	for q.heap = append(q.heap, item); i > 0 && item.before(&q.heap[(i-1)/arity]); i = (i - 1) / arity {
		q.heap[i] = q.heap[(i-1)/arity]
	}
	q.heap[i] = item
	return b
}

// Take removes the entries of an instant, if it is the next, and appends them to list. Its places go to Places.
func (q *Queue) Take(list []Entry, at lookahead.Instant) []Entry {
	q.Places = q.Places[:0]
	for len(q.heap) > 0 && q.heap[0].at == at {
		b := q.pop()
		list = append(list, b.Entries...)
		q.Places, q.taken = append(q.Places, b.Places...), append(q.taken, b.constants...)
		b.Places = b.Places[:0]
		b.Entries, b.constants, b.open = b.Entries[:0], b.constants[:0], false
		q.spare = append(q.spare, b)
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
			if !yield(item.at, item.bucket) {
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
			if keep(item.at, &b.Entries[i]) {
				kept = append(kept, b.Entries[i])
			}
		}
		b.Places = slices.DeleteFunc(b.Places, func(place int32) bool {
			q.offered = Entry{Where: place}
			return !keep(item.at, &q.offered)
		})
		if b.Entries, b.open = kept, len(kept)+len(b.Places) > 0; b.open {
			live = append(live, item)
		} else {
			q.spare = append(q.spare, b)
		}
	}
	slices.SortFunc(live, heapItem.compare) // A sorted list is a heap.
	q.heap = live
}

func (q *Queue) pop() *Bucket {
	first, last := q.heap[0].bucket, len(q.heap)-1
	item, heap := q.heap[last], q.heap[:last]
	if q.heap = heap; last == 0 {
		return first
	}
	i := 0
	for child := 1; child < last; child = i*arity + 1 {
		for other, end := child+1, min(child+arity, last); other < end; other++ {
			if heap[other].before(&heap[child]) {
				child = other
			}
		}
		if !heap[child].before(&item) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = item
	return first
}
