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
		name, high = CountWithin.String(), low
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
	switch r, quick := bitRangeOf(low, high); {
	case in.Op != Within && in.Op != CountWithin && in.Op != CountExactly:
	case low == high:
		name += "Point"
	case low == -high:
		name += "AroundZero"
	case quick:
		// AVX2 compares only signed integers, so the range is moved to the least of them.
		return name + "OneSign", math.Float64frombits(1<<63 - r.first), math.Float64frombits(1<<63 + r.span + 1)
	}
	return name, low, high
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
