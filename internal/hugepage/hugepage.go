// Package hugepage allocates large arrays on huge pages, where the system has them.
// That saves most of their page faults and TLB misses.
package hugepage

import "unsafe"

const (
	cacheLine = 64
	hugePage  = 2 << 20
)

// Make is make([]T, n) for a buffer that will be filled at once.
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

// Zeros returns n zeros that start a cache line. The system provides each page when it is first touched.
func Zeros(n int) []float64 {
	alignment := uintptr(cacheLine)
	if n >= hugePage/8 {
		alignment = hugePage
	}
	memory := make([]float64, n+int(alignment)/8)
	memory = memory[-uintptr(unsafe.Pointer(&memory[0]))%alignment/8:][:n:n]
	if alignment == hugePage {
		preferHuge(unsafe.Slice((*byte)(unsafe.Pointer(&memory[0])), 8*n))
	}
	return memory
}
