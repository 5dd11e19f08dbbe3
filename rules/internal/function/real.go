package function

import (
	"math"

	"github.com/celldevs/celldevs/rules/internal/function/portable"
	"github.com/celldevs/celldevs/rules/internal/kernel"
)

// The functions in monadic and dyadic never see NaN, and may return an infinity.
var monadic = map[string]func(float64) float64{
	"round":      math.RoundToEven,
	"trunc":      math.Floor,
	"truncupper": math.Ceil,
	"fractional": func(x float64) float64 { return math.Copysign(x-math.Trunc(x), x) },
	"abs":        math.Abs,
	"sign":       sign,

	"sqrt": math.Sqrt,
	"exp":  kernel.Exp,
	"ln":   ofPositive(portable.Log),
	"log":  ofPositive(portable.Log10),

	"sin":    portable.Sin,
	"cos":    portable.Cos,
	"tan":    tangent,
	"sec":    reciprocal(portable.Cos),
	"cosec":  reciprocal(portable.Sin),
	"cotan":  reciprocal(tangent),
	"asin":   portable.Asin,
	"acos":   portable.Acos,
	"atan":   portable.Atan,
	"asec":   ofReciprocal(portable.Acos),
	"acotan": arccotangent,

	"sinh":    portable.Sinh,
	"cosh":    portable.Cosh,
	"tanh":    portable.Tanh,
	"sech":    reciprocal(portable.Cosh),
	"cosech":  reciprocal(portable.Sinh),
	"asinh":   portable.Asinh,
	"acosh":   portable.Acosh,
	"atanh":   portable.Atanh,
	"asech":   ofReciprocal(portable.Acosh),
	"acosech": ofReciprocal(portable.Asinh),
	"acotanh": ofReciprocal(portable.Atanh),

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
	"min":       least,
	"max":       greatest,
	"remainder": kernel.Mod,
	"power":     portable.Pow,
	"root":      root,
	"logn":      logarithm,

	"comb": combinations,
	"gcd":  gcd,
	"lcm":  lcm,

	"hip":           hypotenuse,
	"recttopolar_r": portable.Hypot,
	"polartorect_x": projection(portable.Cos),
	"polartorect_y": projection(portable.Sin),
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

// least and greatest choose between 0 and -0 as the vector kernels do, unlike Go's min and max.
func least(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greatest(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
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
	x = kernel.Mod(x, 2*math.Pi)
	if math.Abs(x-math.Pi/2) < poleWidth || math.Abs(x-3*math.Pi/2) < poleWidth {
		return math.Inf(1)
	}
	return portable.Tan(x)
}

// arccotangent runs from π down to 0, with no jump at 0.
func arccotangent(x float64) float64 {
	if x > 0 {
		return portable.Atan(1 / x)
	}
	return math.Pi/2 - portable.Atan(x)
}

func root(x, n float64) float64 {
	switch {
	case x < 0 || n == 0:
		return undefined
	case x == 0:
		return 0
	}
	return kernel.Exp(float64(Saturate(1/n) * portable.Log(x)))
}

func logarithm(x, base float64) float64 {
	switch {
	case x <= 0 || base <= 0 || x == 1 && base == 1:
		return undefined
	case base == 1:
		return math.Inf(1)
	}
	return portable.Log(x) / portable.Log(base)
}

func hypotenuse(a, b float64) float64 {
	if a < 0 || b < 0 {
		return undefined
	}
	return portable.Hypot(a, b)
}

func projection(f func(float64) float64) func(radius, angle float64) float64 {
	return func(radius, angle float64) float64 {
		if radius < 0 {
			return undefined
		}
		return radius * f(angle)
	}
}
