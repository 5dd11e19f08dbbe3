package portable

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/internal/vm/scalar"
)

func (b *batch) arithmetic(in *isa.Instruction, from source) {
	op := in.Op
	for i := range b.acc[:b.strips] {
		acc, x := &b.acc[i], from.strip(i)
		var lo, hi quad
		switch op {
		case isa.Add:
			lo, hi = lower(acc).plus(lower(x)), upper(acc).plus(upper(x))
		case isa.Multiply:
			lo, hi = lower(acc).times(lower(x)), upper(acc).times(upper(x))
		case isa.Subtract:
			lo, hi = lower(acc).minus(lower(x)), upper(acc).minus(upper(x))
		case isa.SubtractFrom:
			lo, hi = lower(x).minus(lower(acc)), upper(x).minus(upper(acc))
		case isa.Divide:
			x = guardDivisors(x, in.Low, &b.divisors)
			lo, hi = lower(acc).over(lower(x)), upper(acc).over(upper(x))
		case isa.DivideInto:
			by := guardDivisors(acc, in.Low, &b.divisors)
			lo, hi = lower(x).over(lower(by)), upper(x).over(upper(by))
		}
		put(acc, lo, hi)
		if !in.Saturate {
			continue
		}
		// If the sum is finite, so is every term.
		if sum := lo.plus(hi).sum(); sum*0 != 0 {
			saturate(acc)
		}
	}
}

// guardDivisors returns s with NaN for each number of size least or less, using spare if need be.
func guardDivisors(s *strip, least float64, spare *strip) *strip {
	if least < 0 {
		return s
	}
	for i, x := range s {
		if math.Abs(x) <= least {
			x = math.NaN()
		}
		spare[i] = x
	}
	return spare
}

func saturate(s *strip) {
	for i, x := range s {
		if math.Abs(x) > math.MaxFloat64 {
			s[i] = math.Copysign(math.MaxFloat64, x)
		}
	}
}

func (b *batch) binary(op isa.Op, from source) {
	for i := range b.acc[:b.strips] {
		acc, x := &b.acc[i], from.strip(i)
		switch op {
		case isa.Min:
			for j, a := range acc {
				acc[j] = either(bit(a < x[j])|bit(a != a), a, x[j])
			}
		case isa.Max:
			for j, a := range acc {
				acc[j] = either(bit(a > x[j])|bit(a != a), a, x[j])
			}
		case isa.Remainder:
			for j, a := range acc {
				acc[j] = scalar.Mod(a, x[j])
			}
		}
	}
}

// either returns a if first is 1, and b if it is 0, with no branch to mispredict.
func either(first uint8, a, b float64) float64 { return [2]float64{b, a}[first&1] }

func (b *batch) unary(op isa.Op) {
	for i := range b.acc[:b.strips] {
		switch acc := &b.acc[i]; op {
		case isa.Abs:
			apply(acc, func(x float64) float64 { return math.Abs(x) })
		case isa.Floor:
			apply(acc, func(x float64) float64 { return math.Floor(x) })
		case isa.Ceil:
			apply(acc, func(x float64) float64 { return math.Ceil(x) })
		case isa.Truncate:
			apply(acc, func(x float64) float64 { return math.Trunc(x) })
		case isa.Round:
			apply(acc, func(x float64) float64 { return math.RoundToEven(x) })
		case isa.Sqrt:
			apply(acc, func(x float64) float64 { return math.Sqrt(x) })
		case isa.Exponential:
			apply(acc, scalar.Exp)
		case isa.AddLane:
			put(acc, lower(acc).plus(quad{0, 1, 2, 3}), upper(acc).plus(quad{4, 5, 6, 7}))
		}
	}
}

// apply is inlined, and a function literal with it; math's own functions would be called.
func apply(s *strip, f func(float64) float64) {
	for i, x := range s {
		s[i] = f(x)
	}
}

// A count subtracts these, since adding 0 would lose the sign of -0.
var countSteps = [2]float64{0, -1}

func (b *batch) count(from source, low, high float64) {
	r, quick := scalar.BitRangeOf(low, high)
	for i := range b.acc[:b.strips] {
		acc, x := &b.acc[i], from.strip(i)
		if !quick {
			for j, v := range x {
				acc[j] -= countSteps[bit(low <= v)&bit(v <= high)&1]
			}
			continue
		}
		count := func(j int) { acc[j] -= countSteps[bit(r.Holds(bitsOf(x)[j]))&1] }
		count(0)
		count(1)
		count(2)
		count(3)
		count(4)
		count(5)
		count(6)
		count(7)
	}
}
