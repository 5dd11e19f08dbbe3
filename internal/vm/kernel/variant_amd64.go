//go:build !purego

package kernel

import (
	"math"
	"strings"
	"sync"
)

// variantOf names the assembly that suits an instruction, and gives the immediates that it expects.
func variantOf(in Instruction) (name string, low, high float64) {
	name, low, high = in.Op.String(), in.Low, in.High
	if in.Op == CountExactly {
		name = CountWithin.String()
	}
	if in.Op.hasOperand() {
		name += in.X.Kind.String()
	}
	if (in.Op == Divide || in.Op == DivideInto) && in.Low >= 0 {
		name += "Guarded"
	}
	if in.Saturate && Add <= in.Op && in.Op <= DivideInto {
		name += "Saturated"
	}
	if in.Op == Within || in.Op == CountWithin || in.Op == CountExactly {
		shape, low, high := intervalOf(&in)
		return name + string(shape), low, high
	}
	return name, low, high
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
func intervalOf(in *Instruction) (shape intervalShape, low, high float64) {
	switch r, quick := bitRangeOf(in.Low, in.High); {
	case in.Low == in.High || in.Op == CountExactly:
		return point, in.Low, in.Low
	case in.Low == -in.High:
		return aroundZero, in.Low, in.High
	case quick:
		// AVX2 compares only signed integers, so the range is moved to the least of them.
		return oneSign, math.Float64frombits(1<<63 - r.first), math.Float64frombits(1<<63 + r.span + 1)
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
	kernel, p := -1, prefixes()
	for _, name := range names {
		if p = p.longer[name]; p == nil {
			break
		}
		if p.kernel >= 0 {
			kernel = p.kernel
		}
	}
	return kernel
}
