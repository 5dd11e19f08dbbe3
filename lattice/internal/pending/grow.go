package pending

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/celldevs/celldevs/internal/memory"
)

// unchecked is what all queues have allocated since the limit on memory was last looked at, which is slow.
var unchecked atomic.Int64

const mostUnchecked = 8 << 20

// reserve is replaced by tests.
var reserve = memory.Reserve

// afford comes before each allocation, since nothing bounds the number of pending outputs. If there
// is no room, it panics with an error that wraps a *memory.Shortage. No caller could go on, and
// the protocol ends the run with that error.
func afford(bytes int) {
	if unchecked.Add(int64(bytes)) < mostUnchecked {
		return
	}
	unchecked.Store(0)
	release, err := reserve(max(int64(bytes), mostUnchecked))
	if err != nil {
		panic(fmt.Errorf("to grow, pending outputs need %w", err))
	}
	release()
}

// Recover, deferred, hands the error of a queue that cannot grow to fail. It is for those who add
// to a queue outside the protocol.
func Recover(fail func(error)) {
	cause := recover()
	if cause == nil {
		return
	}
	err, _ := cause.(error)
	if _, ok := errors.AsType[*memory.Shortage](err); !ok {
		panic(cause)
	}
	fail(err)
}

// Grow is slices.Grow for a list that grows with the pending outputs. It heeds the limit on memory.
func Grow[T any](list *[]T, n int) {
	if cap(*list)-len(*list) < n {
		reallocate(list, n)
	}
}

func reallocate[T any](list *[]T, n int) {
	const doubledUpTo = 1 << 16
	length := len(*list)
	room := length + max(n, min(length, doubledUpTo), length/4)
	afford(room * int(unsafe.Sizeof(*new(T))))
	*list = append(slices.Grow([]T(nil), room), *list...)
}

// A Table holds records by number, and reuses the numbers of those that have been removed.
// The zero value is empty, and gives out 0 first.
type Table[T any] struct {
	records []T
	unused  []int32
}

// Add returns the number of a record for the caller to fill. It may hold what an earlier one did.
func (t *Table[T]) Add() int32 {
	if len(t.unused) == 0 {
		t.extend()
	}
	return pop(&t.unused)
}

func (t *Table[T]) extend() {
	if len(t.records) == math.MaxInt32 {
		panic(fmt.Errorf("a tile has over %d pending outputs", math.MaxInt32))
	}
	Grow(&t.records, 1)
	Grow(&t.unused, cap(t.records)) // So that Remove never allocates.
	t.unused = append(t.unused, int32(len(t.records)))
	t.records = t.records[:len(t.records)+1]
}

// At returns a record, valid until the next Add.
func (t *Table[T]) At(number int32) *T { return &t.records[number] }

// Remove frees a record's number.
func (t *Table[T]) Remove(number int32) { t.unused = append(t.unused, number) }

// Len returns the number of records that have not been removed.
func (t *Table[T]) Len() int { return len(t.records) - len(t.unused) }

// Size is above every number that has been given out.
func (t *Table[T]) Size() int { return len(t.records) }

func pop[T any](stack *[]T) T {
	top := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return top
}
