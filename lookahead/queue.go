package lookahead

import (
	"math/bits"
	"sync/atomic"
)

// A queue is a set of processes, one bit each, that any worker may add to and take from.
type queue []atomic.Uint64

func newQueue(processes int) queue {
	words := processes/64 + 1
	return make(queue, words, (words+7)&^7) // whole cache lines
}

func (q queue) add(index int) { q[index/64].Or(1 << (index % 64)) }

func (q queue) empty() bool {
	for i := range q {
		if q[i].Load() != 0 {
			return false
		}
	}
	return true
}

// take removes the first member at or after from, wrapping round.
func (q queue) take(from int) (index int, ok bool) {
	i, mask := from/64, ^uint64(0)<<(from%64)
	for range len(q) + 1 {
		for word := q[i].Load(); word&mask != 0; word = q[i].Load() {
			bit := bits.TrailingZeros64(word & mask)
			if q[i].CompareAndSwap(word, word&^(1<<bit)) {
				return i*64 + bit, true
			}
		}
		i++
		if i == len(q) {
			i = 0
		}
		mask = ^uint64(0)
	}
	return 0, false
}
