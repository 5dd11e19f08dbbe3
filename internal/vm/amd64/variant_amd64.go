//go:build !purego

package amd64

import (
	"math"
	"strings"
	"sync"

	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/internal/vm/scalar"
)

// variantOf names the assembly that suits an instruction, and gives the immediates that it expects.
func variantOf(in isa.Instruction) (name string, low, high float64) {
	name = in.Op.String()
	if in.Op == isa.CountExactly {
		name = isa.CountWithin.String()
	}
	if in.Op.HasOperand() {
		name += in.X.Kind.String()
	}
	if isGuarded(&in) {
		name += "Guarded"
	}
	if in.Saturate && in.Op.Has(isa.Overflows) {
		name += "Saturated"
	}
	if in.Op.Has(isa.HasRange | isa.HasPoint) {
		shape, low, high := intervalOf(&in)
		return name + string(shape), low, high
	}
	return name, in.Low, in.High
}

// isGuarded reports whether a division must look at its divisor first.
func isGuarded(in *isa.Instruction) bool {
	return in.Op.Class() == isa.Arithmetic && in.Op.Has(isa.HasTolerance) && in.Low >= 0
}

// An intervalShape is a way to test an interval. The common ones get by with one comparison.
type intervalShape string

const (
	anyInterval intervalShape = ""
	point       intervalShape = "Point"
	aroundZero  intervalShape = "AroundZero"
	oneSign     intervalShape = "OneSign"
)

// intervalOf returns the shape of an instruction's interval, and the ends as that shape needs them.
func intervalOf(in *isa.Instruction) (shape intervalShape, low, high float64) {
	switch r, quick := scalar.BitRangeOf(in.Low, in.High); {
	case in.Low == in.High || in.Op.Has(isa.HasPoint):
		return point, in.Low, in.Low
	case in.Low == -in.High:
		return aroundZero, in.Low, in.High
	case quick:
		// AVX2 compares only signed integers, so the range is moved to the least of them.
		return oneSign, math.Float64frombits(1<<63 - r.First), math.Float64frombits(1<<63 + r.Span + 1)
	}
	return anyInterval, in.Low, in.High
}

// A prefix is a node in the tree of the catalogue's sequences of variants.
type prefix struct {
	kernel int // or -1
	longer map[string]*prefix
}

var prefixes = sync.OnceValue(func() *prefix {
	root := &prefix{-1, map[string]*prefix{}}
	for kernel, names := range catalogue {
		p := root
		for name := range strings.FieldsSeq(names) {
			if p.longer[name] == nil {
				p.longer[name] = &prefix{-1, map[string]*prefix{}}
			}
			p = p.longer[name]
		}
		p.kernel = kernel
	}
	return root
})

// longestKernel returns the kernel that carries out the most of these variants, from the first on.
func longestKernel(names []string) int {
	kernel := -1
	p := prefixes()
	for _, name := range names {
		p = p.longer[name]
		if p == nil {
			break
		}
		if p.kernel >= 0 {
			kernel = p.kernel
		}
	}
	if kernel < 0 {
		panic("vm: the amd64 back end has no kernel for " + names[0] + "; add it to generator/variants.go")
	}
	return kernel
}
