// Package pages allocates the memory of planes.
package pages

import "unsafe"

const (
	cacheLine = 64
	hugePage  = 2 << 20
)

// Zeros returns n zeros that start a cache line. The system provides each page when it is first touched.
func Zeros(n int) []float64 {
	alignment := uintptr(cacheLine)
	if n >= hugePage/8 {
		alignment = hugePage
	}
	memory := make([]float64, n+int(alignment)/8)
	memory = memory[-uintptr(unsafe.Pointer(&memory[0]))%alignment/8:][:n:n]
	if alignment == hugePage {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&memory[0])), 8*n))
	}
	return memory
}
