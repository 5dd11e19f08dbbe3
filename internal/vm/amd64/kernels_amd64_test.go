//go:build !purego && unix

package amd64

import (
	"math"
	"slices"
	"syscall"
	"testing"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/executable"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// eachJIT runs a test on a copy of each set that has a JIT, so that it may replace the loader.
func eachJIT(t *testing.T, test func(t *testing.T, k *kernels)) {
	if len(Kernels()) == 0 {
		t.Skip("this processor has no AVX2")
	}
	for _, set := range Kernels() {
		if k := *set.(*kernels); k.hasJIT() {
			t.Run(k.name, func(t *testing.T) { test(t, &k) })
		}
	}
}

// doubling doubles the number at offset 0 into the column after it.
var doubling = []isa.Instruction{{Op: isa.Load}, {Op: isa.Add}, {Op: isa.Store, X: isa.Operand{Kind: isa.Column, Offset: isa.Lanes}}}

// outcomes returns what a program makes of 21 in a Run, and in a Loop.
func outcomes(p backend.Program) (got [2]float64) {
	for i := range got {
		s := &backend.State{Memory: make([]float64, 2*isa.Lanes), Masks: []uint64{math.MaxUint64}, Strips: new(backend.Strips)}
		s.Memory[0] = 21
		if i == 0 {
			p.Run(s, nil)
		} else {
			p.Loop(&backend.Block{}).Run(s, []backend.Word{{Lanes: math.MaxUint64}}, nil)
		}
		got[i] = s.Memory[2*isa.Lanes-1]
	}
	return got
}

// Code that is made to return at once computes nothing, which only shows if it is what runs.
func TestMachineCodeReallyRuns(t *testing.T) {
	eachJIT(t, func(t *testing.T, k *kernels) {
		for spoiled, want := range [][2]float64{{42, 42}, {0, 42}, {42, 0}} {
			loads := 0
			k.load = func(code []byte) (*executable.Code, error) {
				loads++
				if loads == spoiled {
					copy(code, []byte{0x31, 0xc0, 0xc3}) // XOR EAX, EAX; RET
				}
				return executable.Load(code)
			}
			p := k.Link(doubling)
			if got := outcomes(p); got != want || loads != 2 || p.Kernels() != k.name {
				t.Errorf("with load %d spoiled: got %v on %s after %d loads, want %v on %s after 2", spoiled, got, p.Kernels(), loads, want, k.name)
			}
		}
	})
}

func TestEachFallbackIsReported(t *testing.T) {
	refuse := func([]byte) (*executable.Code, error) { return nil, syscall.EACCES }
	onBytes := append([]isa.Instruction{{Op: isa.LoadSmall, X: isa.Operand{Kind: isa.ByteConstant}}}, doubling...)
	padded := func(length int) []isa.Instruction {
		return append(slices.Repeat([]isa.Instruction{{Op: isa.Or}}, length-len(doubling)), doubling...)
	}
	eachJIT(t, func(t *testing.T, k *kernels) {
		threaded := k.name + "-threaded"
		for _, c := range []struct {
			name string
			load func([]byte) (*executable.Code, error)
			code []isa.Instruction
			want string
		}{
			{"the longest program", executable.Load, padded(mostTranslated - 1), k.name},
			{"a longer one", executable.Load, padded(mostTranslated), threaded},
			{"an operand out of reach", executable.Load, append([]isa.Instruction{{Op: isa.Abs, X: isa.Operand{Offset: mostOffset + 1}}}, doubling...), threaded},
			{"memory refused", refuse, doubling, threaded},
			{"bytes", executable.Load, onBytes, k.name},
			{"bytes, with memory refused", refuse, onBytes, "go"},
		} {
			k.load = c.load
			p := k.Link(c.code)
			if got := outcomes(p); got != [2]float64{42, 42} || p.Kernels() != c.want {
				t.Errorf("%s: got %v on %s, want 42 on %s", c.name, got, p.Kernels(), c.want)
			}
		}
	})
}

func TestALoopThatIsRefusedRunsWordByWord(t *testing.T) {
	eachJIT(t, func(t *testing.T, k *kernels) {
		p := k.Link(doubling)
		k.load = func([]byte) (*executable.Code, error) { return nil, syscall.ENOMEM }
		if got := outcomes(p); got != [2]float64{42, 42} || p.Kernels() != k.name {
			t.Errorf("got %v on %s, want 42 on %s", got, p.Kernels(), k.name)
		}
	})
}
