package scalar

import (
	"math"
)

const (
	// Below tiny, x³ is lost beside x; above huge, 1 is lost beside x².
	tiny = 0x1p-28
	huge = 0x1p30
	// Above lopsided, e⁻ˣ is lost beside eˣ.
	lopsided = 22
)

// sinhSeries is sinh(x)/x at z = x², for |x| up to 1.
var sinhSeries = newSeries(10, func(n float64) float64 { return factorial(n + n + 1) })

func factorial(n float64) float64 {
	product := 1.0
	for ; n > 1; n-- {
		product *= n
	}
	return product
}

func smallSinh(x float64) pair {
	return exactly(x).times(sinhSeries.at(exactly(x).times(exactly(x))))
}

// halfExp returns eˣ/2, which stays finite a little longer than eˣ.
func halfExp(x float64) float64 {
	if x < 709 {
		return float64(Exp(x) / 2)
	}
	root := Exp(x / 2)
	return float64(root / 2 * root)
}

// Sinh returns the hyperbolic sine.
func Sinh(x float64) float64 {
	size := math.Abs(x)
	if size < 1 {
		return math.Copysign(smallSinh(size).rounded(), x)
	}
	half := halfExp(size)
	return math.Copysign(half-0.25/half, x)
}

// Cosh returns the hyperbolic cosine.
func Cosh(x float64) float64 {
	half := halfExp(math.Abs(x))
	return half + 0.25/half
}

// Tanh returns the hyperbolic tangent.
func Tanh(x float64) float64 {
	size := math.Abs(x)
	if size < 1 {
		sinh := smallSinh(size)
		return math.Copysign(sinh.over(sinh.times(sinh).plus(exactly(1)).sqrt()).rounded(), x)
	}
	return math.Copysign(1-2/(Exp(2*min(size, lopsided))+1), x)
}

// logPlusRoot returns ln(x + √(x²+shift)).
func logPlusRoot(x, shift float64) float64 {
	if x > huge {
		return Log(x) + math.Ln2
	}
	return exactly(x).times(exactly(x)).plus(exactly(shift)).sqrt().plus(exactly(x)).log().rounded()
}

// Asinh returns the inverse hyperbolic sine.
func Asinh(x float64) float64 {
	if !(math.Abs(x) >= tiny) {
		return x
	}
	return math.Copysign(logPlusRoot(math.Abs(x), 1), x)
}

// Acosh returns the inverse hyperbolic cosine, or NaN below 1.
func Acosh(x float64) float64 {
	if !(x >= 1) {
		return math.NaN()
	}
	return logPlusRoot(x, -1)
}

// Atanh returns the inverse hyperbolic tangent: infinite at ±1, and NaN beyond.
func Atanh(x float64) float64 {
	switch size := math.Abs(x); {
	case size < tiny:
		return x
	case size < 1:
		return exactSum(1, x).over(exactSum(1, -x)).log().scaled(0.5).rounded()
	case size == 1:
		return math.Copysign(math.Inf(1), x)
	}
	return math.NaN()
}
