// Package pages allocates large buffers. Filling one takes less time than faulting in its small pages.
package pages

import "unsafe"

const hugePage = 2 << 20

// Make is make([]T, n), on huge pages where the slice is large and the system has them.
func Make[T any](n int) []T {
	size := int(unsafe.Sizeof(*new(T)))
	if n*size < hugePage/4 {
		return make([]T, n)
	}
	// The slack lets the slice start just inside one huge page and end anywhere in another.
	whole := (n*size + size + hugePage - 1) &^ (hugePage - 1)
	memory := make([]T, (whole+hugePage)/size+1)
	start := unsafe.Pointer(unsafe.SliceData(memory))
	skip := int(-uintptr(start) % hugePage)
	preferHuge(unsafe.Slice((*byte)(unsafe.Add(start, skip)), whole))
	return memory[(skip+size-1)/size:][:n:n]
}
