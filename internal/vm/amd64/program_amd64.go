//go:build !purego

package amd64

import (
	"runtime"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// A program is a backend.Program. Its machine code is freed once nothing can reach it, so
// whatever enters that code keeps the program alive until it is back.
type program struct {
	// kernels are those that really run it. wide repeats their field, to save each run a load.
	kernels *kernels
	wide    bool
	code    []isa.Instruction
	steps   []step
	isa.Footprint
	// translation is nil if the steps run as they are.
	translation *translation
	loops       loopCodes
}

func (p *program) Kernels() string { return p.kernels.name }

// Run does not go through enter, since a thin front is made of many short runs.
func (p *program) Run(s *backend.State, caller backend.Caller) {
	start := &p.steps[0].kernel
	live := s.Masks[0]
	count := p.safeStrips(s)
	if p.wide {
		next, lanes := avx512Enter(start, unsafe.SliceData(s.Memory), &s.Masks[0], s.Strips, 0, p.LowestStrip, count)
		if lanes != 0 {
			p.answer(s, 0, next, lanes, caller)
		}
		live = 0
	}
	for half := 0; live != 0; half, live = half+1, live>>32 {
		if uint32(live) == 0 {
			continue
		}
		next, lanes := avx2Enter(start, unsafe.SliceData(s.Memory), &s.Masks[0], s.Strips, half, p.LowestStrip, count)
		if lanes != 0 {
			p.answer(s, half, next, lanes, caller)
		}
	}
	runtime.KeepAlive(p)
}

// answer makes the Call before the next step, and takes the batch, or with AVX2 one half of it, on to the end.
func (p *program) answer(s *backend.State, half, next int, lanes uint64, caller backend.Caller) {
	for lanes != 0 {
		caller.Call(p.code[next-1].Target, lanes<<(32*half))
		next, lanes = p.enter(&p.steps[next].kernel, s, half)
	}
}

// enter runs the code whose address at holds, until it ends, or has lanes for the Call before the next step.
func (p *program) enter(at *uintptr, s *backend.State, half int) (next int, lanes uint64) {
	memory, masks := unsafe.SliceData(s.Memory), unsafe.SliceData(s.Masks)
	count := p.safeStrips(s)
	if p.wide {
		next, lanes = avx512Enter(at, memory, masks, s.Strips, 0, p.LowestStrip, count)
	} else {
		next, lanes = avx2Enter(at, memory, masks, s.Strips, half, p.LowestStrip, count)
	}
	runtime.KeepAlive(p)
	return next, lanes
}

func (p *program) safeStrips(s *backend.State) int { return p.SafeStrips(len(s.Memory), len(s.Masks)) }

// panicOutside is where the assembly jumps instead of reaching outside a slice.
func panicOutside() { panic("vm: a strip, column or mask is out of range") }
