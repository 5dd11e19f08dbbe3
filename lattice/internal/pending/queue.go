// Package pending holds the outputs of a tile that are waiting for their delays to pass.
package pending

import "github.com/celldevs/celldevs/lookahead"

// An Entry is one plane's values for one cell, or for some lanes of a block.
// A tuple is consecutive entries, one for each field.
type Entry struct {
	// Where is a cell's place or the number of a block.
	Where   int32
	Plane   uint16
	IsBlock bool
	// Inner is set only if no halo shows any of the cells.
	Inner bool
	// Bits is a cell's value, or the lanes of a block.
	Bits uint64
}

// A Bucket holds entries of one instant, in the order in which they were queued.
type Bucket struct {
	Entries []Entry
	at      lookahead.Instant
	open    bool
}

// Add appends an empty entry for the caller to fill. Copying a fresh one in would stall:
// a wide load of narrow stores waits for every earlier store, and those miss the cache.
func (b *Bucket) Add() *Entry {
	b.Entries = append(b.Entries, Entry{})
	return &b.Entries[len(b.Entries)-1]
}

// A Queue orders buckets by instant.
//
// It finds the bucket of an instant in a small cache. On a miss it starts another bucket for
// that instant, so it needs no map, and costs the same however many instants are pending.
type Queue struct {
	heap   []heapItem
	recent []*Bucket
	spare  []*Bucket
	made   uint64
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

// Take removes the entries of an instant, if it is the next, and appends them to list.
func (q *Queue) Take(list []Entry, at lookahead.Instant) []Entry {
	for len(q.heap) > 0 && q.heap[0].at == at {
		b := q.pop()
		list = append(list, b.Entries...)
		b.Entries, b.open = b.Entries[:0], false
		q.spare = append(q.spare, b)
	}
	return list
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
