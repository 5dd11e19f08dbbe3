package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestTheMeanIsThatOfRationalArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var parts [2]Sum
		var total big.Rat
		scale, spread, count := random.IntN(1000)-500, 1+random.IntN(500), 1+random.IntN(20)
		for range count {
			x, passing := math.Ldexp(random.NormFloat64(), scale+random.IntN(spread)), math.Float64frombits(random.Uint64())
			parts[random.IntN(2)].Add(x)
			parts[random.IntN(2)].Add(passing)
			parts[random.IntN(2)].Remove(passing)
			total.Add(&total, new(big.Rat).SetFloat64(x))
		}
		parts[0].Merge(&parts[1])
		want, _ := total.Quo(&total, big.NewRat(int64(count), 1)).Float64()
		if got := parts[0].Mean(); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestTheMeanOfExtremeNumbers(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, c := range []struct {
		terms []float64
		want  float64
	}{
		{nil, nan},
		{[]float64{nan}, nan},
		{[]float64{nan, 1, 2}, 1.5},
		{[]float64{1, -1}, 0},
		{[]float64{1e300, 3, -1e300}, 1},
		{[]float64{math.MaxFloat64, math.MaxFloat64}, math.MaxFloat64},
		{[]float64{-math.SmallestNonzeroFloat64}, -math.SmallestNonzeroFloat64},
		{[]float64{inf, 1}, inf},
		{[]float64{-inf, 1}, -inf},
		{[]float64{inf, -inf}, nan},
	} {
		var s Sum
		for _, x := range c.terms {
			s.Add(x)
		}
		if got := s.Mean(); got != c.want && !(math.IsNaN(got) && math.IsNaN(c.want)) {
			t.Errorf("%v: got %v, want %v", c.terms, got, c.want)
		}
	}
}
