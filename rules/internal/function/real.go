package function

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/scalar"
)

// The functions in monadic and dyadic never see NaN, and may return an infinity.
// Those that are instructions, such as sqrt, are in the table of package isa instead.
var monadic = map[string]func(float64) float64{
	"fractional": func(x float64) float64 { return math.Copysign(x-math.Trunc(x), x) },
	"sign":       sign,

	"ln":  ofPositive(scalar.Log),
	"log": ofPositive(scalar.Log10),

	"sin":    scalar.Sin,
	"cos":    scalar.Cos,
	"tan":    tangent,
	"sec":    reciprocal(scalar.Cos),
	"cosec":  reciprocal(scalar.Sin),
	"cotan":  reciprocal(tangent),
	"asin":   scalar.Asin,
	"acos":   scalar.Acos,
	"atan":   scalar.Atan,
	"asec":   ofReciprocal(scalar.Acos),
	"acotan": arccotangent,

	"sinh":    scalar.Sinh,
	"cosh":    scalar.Cosh,
	"tanh":    scalar.Tanh,
	"sech":    reciprocal(scalar.Cosh),
	"cosech":  reciprocal(scalar.Sinh),
	"asinh":   scalar.Asinh,
	"acosh":   scalar.Acosh,
	"atanh":   scalar.Atanh,
	"asech":   ofReciprocal(scalar.Acosh),
	"acosech": ofReciprocal(scalar.Asinh),
	"acotanh": ofReciprocal(scalar.Atanh),

	"fact":      factorial,
	"nextprime": nextPrime,
	"nth_prime": nthPrime,

	"degtorad": func(x float64) float64 { return x * math.Pi / 180 },
	"radtodeg": func(x float64) float64 { return x * 180 / math.Pi },
	"ctof":     toFahrenheit,
	"ftoc":     toCelsius,
	"ctok":     func(c float64) float64 { return c + freezing },
	"ktoc":     func(k float64) float64 { return k - freezing },
	"ktof":     func(k float64) float64 { return toFahrenheit(k - freezing) },
	"ftok":     func(f float64) float64 { return toCelsius(f) + freezing },
}

var dyadic = map[string]func(a, b float64) float64{
	"power": scalar.Pow,
	"root":  root,
	"logn":  logarithm,

	"comb": combinations,
	"gcd":  gcd,
	"lcm":  lcm,

	"hip":           hypotenuse,
	"recttopolar_r": scalar.Hypot,
	"polartorect_x": projection(scalar.Cos),
	"polartorect_y": projection(scalar.Sin),
}

// freezing is 0 °C in kelvins, as CD++ has it.
const freezing = 273

func toFahrenheit(c float64) float64 { return 9*c/5 + 32 }
func toCelsius(f float64) float64    { return 5 * (f - 32) / 9 }

func sign(x float64) float64 {
	if x == 0 {
		return 0
	}
	return math.Copysign(1, x)
}

func ofPositive(f func(float64) float64) func(float64) float64 {
	return func(x float64) float64 {
		if x <= 0 {
			return undefined
		}
		return f(x)
	}
}

// inverse is 1/x, and +Inf for either zero.
func inverse(x float64) float64 {
	if x == 0 {
		return math.Inf(1)
	}
	return 1 / x
}

func reciprocal(f func(float64) float64) func(float64) float64 {
	return func(x float64) float64 { return inverse(f(x)) }
}

func ofReciprocal(f func(float64) float64) func(float64) float64 {
	return func(x float64) float64 { return f(inverse(x)) }
}

// tangent treats the positive poles as wide enough to hold π/2 in single precision.
func tangent(x float64) float64 {
	const poleWidth = 7.55e-8
	x = scalar.Mod(x, 2*math.Pi)
	if math.Abs(x-math.Pi/2) < poleWidth || math.Abs(x-3*math.Pi/2) < poleWidth {
		return math.Inf(1)
	}
	return scalar.Tan(x)
}

// arccotangent runs from π down to 0, with no jump at 0.
func arccotangent(x float64) float64 {
	if x > 0 {
		return scalar.Atan(1 / x)
	}
	return math.Pi/2 - scalar.Atan(x)
}

func root(x, n float64) float64 {
	switch {
	case x < 0 || n == 0:
		return undefined
	case x == 0:
		return 0
	}
	return scalar.Exp(float64(Saturate(1/n) * scalar.Log(x)))
}

func logarithm(x, base float64) float64 {
	switch {
	case x <= 0 || base <= 0 || x == 1 && base == 1:
		return undefined
	case base == 1:
		return math.Inf(1)
	}
	return scalar.Log(x) / scalar.Log(base)
}

func hypotenuse(a, b float64) float64 {
	if a < 0 || b < 0 {
		return undefined
	}
	return scalar.Hypot(a, b)
}

func projection(f func(float64) float64) func(radius, angle float64) float64 {
	return func(radius, angle float64) float64 {
		if radius < 0 {
			return undefined
		}
		return radius * f(angle)
	}
}
