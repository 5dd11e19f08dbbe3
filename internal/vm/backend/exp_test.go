package backend_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/celldevs/celldevs/internal/vm/scalar"

	"github.com/celldevs/celldevs/internal/vm"
	. "github.com/celldevs/celldevs/internal/vm/backend"
	. "github.com/celldevs/celldevs/internal/vm/isa"
)

// applyToColumn computes a op b, lane by lane.
func applyToColumn(s Kernels, op Op, a, b []float64) []float64 {
	f := &State{Strips: new([BatchStrips]int32), Memory: make([]float64, 2*Lanes), Masks: []uint64{math.MaxUint64}}
	code := s.Link([]Instruction{
		{Op: Load, X: at(Column, 0)}, {Op: op, X: at(Column, Lanes)}, {Op: Store, X: at(Column, 0)},
	})
	results := make([]float64, len(a))
	for i := 0; i < len(a); i += Lanes {
		copy(f.Memory[:Lanes], a[i:])
		copy(f.Memory[Lanes:], b[i:])
		code.Run(f, nil)
		copy(results[i:], f.Memory[:Lanes])
	}
	return results
}

// exponents are made from integers alone, so they are the same on every processor.
// Each batch keeps to one range, since a set may treat moderate batches apart.
func exponents(n int) []float64 {
	d, xs := newDice(1), make([]float64, n)
	ranges := [][2]int64{{-750, 715}, {-707, 707}, {-20, 20}, {-1, 1}, {-746, -707}, {707, 711}}
	for i := range xs {
		r := ranges[i/Lanes%len(ranges)]
		xs[i] = math.Ldexp(float64(r[0]<<52+int64(d.Uint64()%uint64((r[1]-r[0])<<52))), -52)
		if i%16 == 0 {
			xs[i] = math.Ldexp(xs[i], -int(d.Uint64()%64))
		}
	}
	return xs
}

// preciseExp sums the Taylor series of x/2^16, and squares the sum 16 times.
func preciseExp(x float64) *big.Float {
	number := func(v float64) *big.Float { return big.NewFloat(v).SetPrec(128) }
	sum, small := number(1), number(x/(1<<16))
	for n := 14.0; n > 0; n-- {
		sum.Mul(sum, small).Quo(sum, number(n)).Add(sum, number(1))
	}
	for range 16 {
		sum.Mul(sum, sum)
	}
	return sum
}

func TestExpIsWithinOneUlp(t *testing.T) {
	worst := 0.0
	for _, x := range exponents(30000) {
		got, want := scalar.Exp(x), preciseExp(x)
		if want.Cmp(big.NewFloat(math.MaxFloat64)) > 0 {
			want.SetFloat64(math.MaxFloat64)
		}
		ulpExponent := max(want.MantExp(nil)-53, -1074)
		miss := new(big.Float).Sub(want, big.NewFloat(got))
		ulps, _ := miss.SetMantExp(miss, -ulpExponent).Float64()
		worst = max(worst, math.Abs(ulps))
		if worst >= 1 {
			t.Fatalf("Exp(%x) = %x, which is %.2f ulp off", x, got, ulps)
		}
	}
	t.Logf("worst error: %.3f ulp", worst)
}

func TestExpAtTheEdges(t *testing.T) {
	for _, c := range [][2]float64{
		{0, 1}, {math.Copysign(0, -1), 1}, {math.SmallestNonzeroFloat64, 1}, {1, math.E}, {math.NaN(), math.NaN()},
		{709.79, math.MaxFloat64}, {1e300, math.MaxFloat64}, {math.Inf(1), math.MaxFloat64},
		{-745, math.SmallestNonzeroFloat64}, {-745.2, 0}, {-1e300, 0}, {math.Inf(-1), 0},
	} {
		if got := scalar.Exp(c[0]); !sameNumber(got, c[1]) {
			t.Errorf("Exp(%v): got %v, want %v", c[0], got, c[1])
		}
		for _, s := range vm.KernelSets() {
			if got := applyToColumn(s, Exponential, c[:1], c[:1])[0]; !sameNumber(got, c[1]) {
				t.Errorf("%s: Exp(%v): got %v, want %v", s.Name(), c[0], got, c[1])
			}
		}
	}
}

// Users' results depend on these bits, so they must not differ by processor or change by accident.
func TestExpBitsArePinned(t *testing.T) {
	const want = 0xbebf615d291fc2fd
	xs := exponents(1 << 18)
	eachSet(t, func(t *testing.T, s Kernels) {
		var sum uint64
		for i, y := range applyToColumn(s, Exponential, xs, xs) {
			if !sameBits(y, scalar.Exp(xs[i])) {
				t.Fatalf("Exp(%x): got %x, want %x", xs[i], y, scalar.Exp(xs[i]))
			}
			sum = (sum ^ math.Float64bits(y)) * 0x100000001b3
		}
		if sum != want {
			t.Errorf("got checksum %#x, want %#x", sum, uint64(want))
		}
	})
}
