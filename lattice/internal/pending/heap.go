package pending

import (
	"cmp"
	"time"
)

// A heapItem repeats the time, which mostly decides the order.
type heapItem struct {
	time   time.Duration
	bucket *Bucket
}

func (a heapItem) before(b heapItem) bool {
	if a.time != b.time {
		return a.time < b.time
	}
	return a.compare(b) < 0
}

func (a heapItem) compare(b heapItem) int {
	return cmp.Or(a.bucket.at.Compare(b.bucket.at), cmp.Compare(a.bucket.order, b.bucket.order))
}

// arity of the heap: its children share a cache line.
const arity = 4

// raise puts an item in a hole of the heap, or as far above as it belongs.
func (q *Queue) raise(hole int, item heapItem) {
	heap := q.heap
	for ; hole > 0 && item.before(heap[(hole-1)/arity]); hole = (hole - 1) / arity {
		heap[hole] = heap[(hole-1)/arity]
	}
	heap[hole] = item
}

// pop sinks the hole to the bottom, where the last item mostly belongs.
func (q *Queue) pop() *Bucket {
	first := q.heap[0].bucket
	item := pop(&q.heap)
	heap := q.heap
	if len(heap) == 0 {
		return first
	}
	hole := 0
	for child := 1; child < len(heap); child = hole*arity + 1 {
		child += earliest(heap[child:min(child+arity, len(heap))])
		heap[hole] = heap[child]
		hole = child
	}
	q.raise(hole, item)
	return first
}

// earliest returns the index of the first of some siblings.
func earliest(items []heapItem) (index int) {
	if len(items) == arity {
		// Which it is cannot be predicted, so there is a branch only for a tie. No time is negative.
		a, b, c, d := items[0].time, items[1].time, items[2].time, items[3].time
		if left, right := min(a, b), min(c, d); a != b && c != d && left != right {
			isRight := int((right - left) >> 63)
			return isRight&2 | (int((b-a)>>63)&^isRight|int((d-c)>>63)&isRight)&1
		}
	}
	for i := 1; i < len(items); i++ {
		if items[i].before(items[index]) {
			index = i
		}
	}
	return index
}
