//go:build !purego

package amd64

import (
	"slices"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm/isa"
)

// A step is an instruction as the assembly reads it. Each kernel ends by jumping to the next step's.
// A kernel that carries out several steps reads them where they lie, and each keeps a kernel
// of its own, so a skip may land on any.
type step struct {
	kernel uintptr
	// x is the operand's offset in bytes, the address of a skip's target, or the index after a Call.
	x         uintptr
	low, high float64
	d, a, b   isa.Mask
}

// thread returns the threaded form of a program, which lacks the instructions on bytes.
func thread(wide bool, program []isa.Instruction) []step {
	addresses := &avx2Addresses
	if wide {
		addresses = &avx512Addresses
	}
	steps := make([]step, len(program))
	variants := make([]string, len(program))
	for i, in := range slices.Backward(program) {
		if in.UsesBytes() {
			variants[i] = "bytes" // No kernel goes on through it.
			continue
		}
		s := &steps[i]
		variants[i], s.low, s.high = variantOf(in)
		s.kernel = addresses[longestKernel(variants[i:])]
		s.d, s.a, s.b = in.D, in.A, in.B
		switch {
		case in.Op.Has(isa.Skips):
			s.x = uintptr(unsafe.Pointer(&steps[in.Target])) // steps is on the heap, so it never moves
		case in.Op == isa.Call:
			s.x = uintptr(i + 1)
		default:
			s.x = uintptr(8 * in.X.Offset)
		}
	}
	return steps
}

// Coverage tells, for each threaded kernel, whether any of the programs uses it.
func Coverage(programs [][]isa.Instruction) map[string]bool {
	used := map[uintptr]bool{}
	for _, program := range programs {
		for _, s := range thread(false, append(slices.Clip(program), isa.Instruction{Op: isa.Return})) {
			used[s.kernel] = true
		}
	}
	covered := map[string]bool{}
	for i, name := range catalogue {
		covered[name] = used[avx2Addresses[i]]
	}
	return covered
}
