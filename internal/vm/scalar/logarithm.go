package scalar

import (
	"math"
)

var (
	ln2    = pair{0x1.62e42fefa39efp-1, math.Ln2 - 0x1.62e42fefa39efp-1}
	log10e = pair{0x1.bcb7b1526e50ep-2, math.Log10E - 0x1.bcb7b1526e50ep-2}

	// oddReciprocals is atanh(s)/s at z = s², for |s| up to 0.18.
	oddReciprocals = newSeries(13, func(n float64) float64 { return n + n + 1 })
)

// log takes a positive finite x.
func log(x float64) pair {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = fraction+fraction, exponent-1
	}
	s := exactly(fraction - 1).over(exactSum(fraction, 1))
	ofFraction := s.scaled(2).times(oddReciprocals.at(s.times(s)))
	return ln2.times(exactly(float64(exponent))).plus(ofFraction)
}

func (a pair) log() pair {
	excess := a.tail / a.head
	return log(a.head).plus(exactly(math.FMA(-0.5*excess, excess, excess)))
}

// ordinary reports whether x has a finite logarithm.
func ordinary(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// Log returns the natural logarithm.
func Log(x float64) float64 {
	if !ordinary(x) {
		return math.Log(x)
	}
	return log(x).rounded()
}

// Log10 returns the decimal logarithm.
func Log10(x float64) float64 {
	if !ordinary(x) {
		return math.Log(x)
	}
	return log(x).times(log10e).rounded()
}

// Log1p returns the natural logarithm of 1+x.
func Log1p(x float64) float64 {
	if !ordinary(1 + x) {
		return math.Log(1 + x)
	}
	return exactSum(1, x).log().rounded()
}

// exp sharpens Exp by one step of Newton's method.
func (a pair) exp() pair {
	guess := Exp(a.head)
	if guess == 0 || guess == math.MaxFloat64 {
		return exactly(guess)
	}
	return pair{guess, float64(guess * a.minus(log(guess)).rounded())}
}

// Pow returns x to the power y, both finite. It is NaN if x is negative and y is not whole.
// An overflow gives an infinity or the largest finite number, with the right sign.
func Pow(x, y float64) float64 {
	whole := y == math.Trunc(y)
	switch size := math.Abs(x); {
	case y == 2:
		return float64(x * x)
	case y == 0 || x == 1:
		return 1
	case x == 0 && y < 0:
		return math.Inf(1)
	case x == 0:
		return 0
	case y == 0.5:
		return math.Sqrt(x)
	case whole && y > 0 && y <= 8 && size > 0x1p-100 && size < 0x1p100:
		product := exactly(x)
		for range int(y) - 1 {
			product = product.times(exactly(x))
		}
		return product.rounded()
	case x < 0 && !whole:
		return math.NaN()
	case x < 0 && Mod(y, 2) != 0:
		return -Pow(size, y)
	default:
		return log(size).times(exactly(y)).exp().rounded()
	}
}
