package draw

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/scalar"
)

// Draw returns the number that k selects from d, whose parameters are a and b; those that d
// lacks are ignored. The result is NaN if a parameter is NaN or out of range, and is never
// infinite. It has the same bits on every processor.
func Draw(d Distribution, k Key, a, b float64) float64 {
	if d == Unit {
		return k.unit()
	}
	return scalar.Saturate(draw(d, k, scalar.Saturate(a), scalar.Saturate(b)))
}

// Single is Draw rounded to single precision. Unit stays below 1, and a result that is too
// large for single precision stays as it is.
func Single(d Distribution, k Key, a, b float64) float64 {
	if d == Unit {
		// Comparing bits is cheaper than comparing floats, and orders positive ones alike.
		const belowOne = 0x3f7fffff
		return float64(math.Float32frombits(min(math.Float32bits(float32(k.unit())), belowOne)))
	}
	return scalar.Single(Draw(d, k, a, b))
}

// Every product below that feeds a sum is converted, so that no compiler fuses the two.

func draw(d Distribution, k Key, a, b float64) float64 {
	const leastBetaShape = 1e-37
	s := stream{key: k}
	switch {
	case d == Sign:
		return float64(int(k>>63)*2 - 1)
	case d == Uniform && a <= b:
		return between(a, b, k.unit())
	case d == RoundedInt && a >= 0:
		return math.RoundToEven(a * k.unit())
	case d == Normal && b >= 0:
		return a + float64(b*s.normal())
	case d == Exponential && a >= 0:
		return a * -scalar.Log(k.unit())
	case d == Poisson && a >= 0:
		return s.poisson(a)
	case d == Binomial && a >= 0 && a == math.Trunc(a) && b >= 0 && b <= 1:
		return s.binomial(a, b)
	case d == Gamma && a > 0 && b > 0:
		return s.gamma(b) / a
	case d == Beta && a >= leastBetaShape && b >= leastBetaShape:
		return s.beta(a, b)
	case d == ChiSquare && a > 0:
		return 2 * s.gamma(half(a))
	case d == Fisher && a > 0 && b > 0:
		above := s.logGamma(half(a)) - scalar.Log(a)
		below := s.logGamma(half(b)) - scalar.Log(b)
		return scalar.Exp(above - below)
	}
	return math.NaN()
}

// half is converted because a compiler may turn the division into a product, and fuse that.
func half(x float64) float64 { return float64(x / 2) }

func between(low, high, u float64) float64 {
	if width := high - low; !math.IsInf(width, 0) {
		return min(low+float64(width*u), high)
	}
	return float64(low*(1-u)) + float64(high*u)
}
