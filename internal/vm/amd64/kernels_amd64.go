//go:build !purego

package amd64

import (
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/executable"
	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/internal/vm/portable"
)

// kernels is a backend.Kernels.
type kernels struct {
	name string
	// wide is set for AVX-512, and not for AVX2.
	wide bool
	// A set with a JIT has load to make its code executable, and threaded to fall back to.
	load     func(code []byte) (*executable.Code, error)
	threaded *kernels
}

var (
	avx512 = &kernels{name: "avx512", wide: true, load: executable.Load, threaded: &kernels{name: "avx512-threaded", wide: true}}
	avx2   = &kernels{name: "avx2", load: executable.Load, threaded: &kernels{name: "avx2-threaded"}}
)

// Kernels returns the sets that this processor runs, best first.
func Kernels() (sets []backend.Kernels) {
	x86 := &cpu.X86
	if x86.HasAVX512F && x86.HasAVX512BW && x86.HasAVX512DQ && x86.HasBMI1 && x86.HasBMI2 {
		sets = append(sets, avx512, avx512.threaded)
	}
	if x86.HasAVX2 && x86.HasFMA && x86.HasBMI1 && x86.HasBMI2 {
		sets = append(sets, avx2, avx2.threaded)
	}
	return sets
}

func (k *kernels) Name() string   { return k.name }
func (k *kernels) HasBytes() bool { return k.hasJIT() }
func (k *kernels) hasJIT() bool   { return k.load != nil }

func (k *kernels) Link(code []isa.Instruction) backend.Program {
	p := &program{kernels: k, wide: k.wide, Footprint: isa.Measure(code)}
	p.code = append(slices.Clone(code), isa.Instruction{Op: isa.Return})
	p.steps = thread(k.wide, p.code)
	if k.hasJIT() && isTranslatable(p.code) {
		p.translation = translate(k, p.code, p.steps)
	}
	switch {
	case p.translation != nil:
	case slices.ContainsFunc(code, isa.Instruction.UsesBytes):
		return portable.Kernels{}.Link(code)
	case k.hasJIT():
		p.kernels = k.threaded
	}
	return p
}
