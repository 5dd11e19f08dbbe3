package draw

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/scalar"
)

// normal is Marsaglia's polar method.
func (s *stream) normal() float64 {
	for {
		x, y := 2*(s.unit()-0.5), 2*(s.unit()-0.5)
		if r := float64(x*x) + float64(y*y); r < 1 {
			return x * math.Sqrt(-2*scalar.Log(r)/r)
		}
	}
}

// gamma has rate 1. It is Marsaglia and Tsang's method, which accepts over 90% of its tries.
func (s *stream) gamma(shape float64) float64 {
	if shape < 1 {
		return scalar.Exp(s.logGamma(shape))
	}
	d := shape - 1.0/3
	c := 1 / (3 * math.Sqrt(d))
	for {
		x := s.normal()
		v := 1 + float64(c*x)
		if v <= 0 {
			continue
		}
		cube, square := float64(v*v*v), x*x
		u := s.unit()
		if u < 1-float64(0.0331*square*square) ||
			scalar.Log(u) < half(square)+float64(d*(1-cube+scalar.Log(cube))) {
			return float64(d * cube)
		}
	}
}

// logGamma is the logarithm of a gamma draw, which for a small shape would itself underflow.
func (s *stream) logGamma(shape float64) float64 {
	if shape >= 1 {
		return scalar.Log(s.gamma(shape))
	}
	return scalar.Saturate(scalar.Log(s.gamma(shape+1)) + scalar.Log(s.unit())/shape)
}

func (s *stream) beta(a, b float64) float64 {
	if a < 1 || b < 1 {
		return 1 / (1 + scalar.Exp(s.logGamma(b)-s.logGamma(a)))
	}
	return 1 / (1 + s.gamma(b)/s.gamma(a))
}

// directMean is the mean up to which a count is found by adding up its probabilities.
const directMean = 30

// poisson counts the arrivals of a unit-rate process before time mean. It leaps over most
// of them at once, since the time of arrival n is a gamma draw.
func (s *stream) poisson(mean float64) float64 {
	count := 0.0
	for mean > directMean {
		n := math.Floor(mean * 0.875)
		arrival := s.gamma(n)
		if arrival >= mean {
			return count + s.binomial(n-1, mean/arrival)
		}
		count, mean = count+n, mean-arrival
	}
	return count + s.invert(scalar.Exp(-mean), func(k float64) float64 { return mean / (k + 1) })
}

// binomial counts how many of n uniform numbers lie below p. It halves n at each step,
// since their median is a beta draw.
func (s *stream) binomial(n, p float64) float64 {
	count := 0.0
	for n*min(p, 1-p) > directMean {
		rank := math.Ceil(n / 2)
		if median := s.beta(rank, n-rank+1); median < p {
			count, n, p = count+rank, n-rank, (p-median)/(1-median)
		} else {
			n, p = rank-1, p/median
		}
	}
	rare := min(p, 1-p)
	odds := rare / (1 - rare)
	none := scalar.Exp(float64(n * scalar.Log1p(-rare)))
	rareCount := s.invert(none, func(k float64) float64 { return (n - k) * odds / (k + 1) })
	if p > 0.5 {
		return count + (n - rareCount)
	}
	return count + rareCount
}

// invert draws a count from the probability of 0 and the ratio of that of k+1 to that of k.
func (s *stream) invert(probability float64, ratio func(k float64) float64) float64 {
	// Rounding can leave the sum of all probabilities short of the draw.
	const negligible = 1e-18
	k := 0.0
	for u := s.unit(); u > probability; k++ {
		u -= probability
		probability = float64(probability * ratio(k))
		if probability < negligible {
			break
		}
	}
	return k
}
