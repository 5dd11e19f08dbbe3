//go:build !purego

package kernel

import (
	"runtime"
	"slices"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/celldevs/celldevs/internal/vm/executable"
)

func vectorSets() (sets []Set) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 {
		sets = append(sets, Set{level: avx512}, Set{level: avx512, threaded: true})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 {
		sets = append(sets, Set{level: avx2}, Set{level: avx2, threaded: true})
	}
	return sets
}

// A step is an instruction as the assembly reads it. Each kernel ends by jumping to the next step's.
// A kernel that carries out several steps reads them where they lie, and each keeps a kernel
// of its own, so a skip may land on any.
type step struct {
	kernel uintptr
	// x is the operand's offset in bytes, the address of a skip's target, or the index after a Call.
	x         uintptr
	low, high float64
	d, a, b   Mask
}

// vectorCode is the part of Code that only the vector sets have.
type vectorCode struct {
	steps []step
	// translation is nil if the steps run as they are.
	translation *translation
	loops       loops
}

func (c *Code) link(s Set) {
	if s.level == pureGo {
		return
	}
	if c.steps = thread(s.level, c.program); !s.threaded && isTranslatable(c.program) {
		c.translation = translate(s.level, c.program, c.steps)
	}
	if c.translation == nil && slices.ContainsFunc(c.program, Instruction.usesBytes) {
		c.level = pureGo
	}
}

// SuitsBytes reports whether a program that uses bytes would run as fast as the set can. The threaded kernels have none for them.
func SuitsBytes(s Set, program []Instruction) bool {
	return s.level == pureGo || !s.threaded && isTranslatable(program) && executable.IsAllowed()
}

func thread(l level, program []Instruction) []step {
	addresses := &avx2Addresses
	if l == avx512 {
		addresses = &avx512Addresses
	}
	steps, variants := make([]step, len(program)), make([]string, len(program))
	for i, in := range slices.Backward(program) {
		if in.usesBytes() {
			variants[i] = "bytes" // No kernel goes on through it.
			continue
		}
		s := &steps[i]
		variants[i], s.low, s.high = variantOf(in)
		s.kernel = addresses[longestKernel(variants[i:])]
		s.d, s.a, s.b = in.D, in.A, in.B
		switch {
		case in.Op.skips():
			s.x = uintptr(unsafe.Pointer(&steps[in.Target])) // steps is on the heap, so it never moves
		case in.Op == Call:
			s.x = uintptr(i + 1)
		default:
			s.x = uintptr(8 * in.X.Offset)
		}
	}
	return steps
}

// run is written out, since a thin front is made of many short runs.
func (c *Code) run(f *Frame, caller Caller) {
	if c.level == pureGo {
		interpret(c.program, f, caller)
		return
	}
	start, live, count := &c.steps[0].kernel, f.Masks[0], c.stripCount(f)
	if c.level == avx512 {
		if next, lanes := avx512Enter(start, unsafe.SliceData(f.Memory), &f.Masks[0], f.Strips, 0, c.lowestStrip, count); lanes != 0 {
			c.answer(f, 0, next, lanes, caller)
		}
		live = 0
	}
	for half := 0; live != 0; half, live = half+1, live>>32 {
		if uint32(live) == 0 {
			continue
		}
		if next, lanes := avx2Enter(start, unsafe.SliceData(f.Memory), &f.Masks[0], f.Strips, half, c.lowestStrip, count); lanes != 0 {
			c.answer(f, half, next, lanes, caller)
		}
	}
	runtime.KeepAlive(c)
}

// answer makes the Call before the next step, and takes the batch, or with AVX2 one half of it, on to the end.
func (c *Code) answer(f *Frame, half, next int, lanes uint64, caller Caller) {
	for lanes != 0 {
		caller.Call(c.program[next-1].Target, lanes<<(32*half))
		next, lanes = c.enter(&c.steps[next].kernel, f, half)
	}
}

// enter runs the code whose address is at a place, until it ends, or has lanes for the Call before the next step.
func (c *Code) enter(at *uintptr, f *Frame, half int) (next int, lanes uint64) {
	memory, masks, count := unsafe.SliceData(f.Memory), unsafe.SliceData(f.Masks), c.stripCount(f)
	if c.level == avx512 {
		next, lanes = avx512Enter(at, memory, masks, f.Strips, 0, c.lowestStrip, count)
	} else {
		next, lanes = avx2Enter(at, memory, masks, f.Strips, half, c.lowestStrip, count)
	}
	runtime.KeepAlive(c)
	return next, lanes
}

// stripCount returns how many strips from lowestStrip on are safe, or 0 if the frame is too small.
func (p *footprint) stripCount(f *Frame) int {
	if len(f.Masks) < p.masks || len(f.Memory) < p.memory {
		return 0
	}
	return max(0, min((len(f.Memory)-p.plane)>>3, len(f.Memory)-p.row)-p.lowestStrip)
}

// panicOutside is where the assembly jumps instead of reaching outside a slice.
func panicOutside() { panic("kernel: a strip, column or mask is out of range") }
