package isa

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/scalar"
)

// This file has the longer parts of rows: the scalar meanings, and after them the bounds.

type meaning = func(a, b, low, high float64) float64

func unary(f func(float64) float64) meaning {
	return func(a, _, _, _ float64) float64 { return f(a) }
}

func binary(f func(a, b float64) float64) meaning {
	return func(a, b, _, _ float64) float64 { return f(a, b) }
}

func reversed(f meaning) meaning {
	return func(a, b, low, high float64) float64 { return f(b, a, low, high) }
}

func sum(a, b, _, _ float64) float64        { return a + b }
func difference(a, b, _, _ float64) float64 { return a - b }
func product(a, b, _, _ float64) float64    { return a * b }

func quotient(a, b, tolerance, _ float64) float64 {
	if math.Abs(b) <= tolerance {
		return math.NaN()
	}
	return a / b
}

// least and greatest choose between 0 and -0 as vector instructions do, unlike Go's min and max.
func least(a, b, _, _ float64) float64 {
	if a < b || math.IsNaN(a) {
		return a
	}
	return b
}

func greatest(a, b, _, _ float64) float64 {
	if a > b || math.IsNaN(a) {
		return a
	}
	return b
}

func less(a, b, _, _ float64) float64        { return OneIf(a < b) }
func atMost(a, b, _, _ float64) float64      { return OneIf(a <= b) }
func differs(a, b, _, _ float64) float64     { return OneIf(a != b) }
func within(a, _, low, high float64) float64 { return OneIf(low <= a && a <= high) }
func undefined(a, _, _, _ float64) float64   { return OneIf(math.IsNaN(a)) }
func complement(a, _, _, _ float64) float64  { return 1 - a }

func near(a, b, tolerance, _ float64) float64 {
	return OneIf(b-tolerance <= a && a <= b+tolerance || math.IsNaN(a) && math.IsNaN(b))
}

// OneIf returns a mask's lane as a number.
func OneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// Rounding is monotonic, so the ends of a range can be computed in the same arithmetic as its inside.

func reversedBounds(f func(x, y Bounds) Bounds) func(x, y Bounds) Bounds {
	return func(x, y Bounds) Bounds { return f(y, x) }
}

func sumBounds(x, y Bounds) Bounds { return x.Union(y).between(x.Low+y.Low, x.High+y.High) }

func differenceBounds(x, y Bounds) Bounds { return x.Union(y).between(x.Low-y.High, x.High-y.Low) }

func productBounds(x, y Bounds) Bounds {
	return x.Union(y).underflowing().between(extremes(x.Low*y.Low, x.Low*y.High, x.High*y.Low, x.High*y.High))
}

// quotientBounds leaves out what a tolerance makes undefined.
func quotientBounds(x, y Bounds) Bounds {
	if y.spansZero() {
		return Anything().between(math.Inf(-1), math.Inf(1))
	}
	b := x.Union(y).underflowing().between(extremes(x.Low/y.Low, x.Low/y.High, x.High/y.Low, x.High/y.High))
	b.Fractional = true
	return b
}

func extremes(a, b, c, d float64) (low, high float64) { return min(a, b, c, d), max(a, b, c, d) }

func leastBounds(x, y Bounds) Bounds {
	return x.Union(y).between(min(x.Low, y.Low), min(x.High, y.High))
}

func greatestBounds(x, y Bounds) Bounds {
	return x.Union(y).between(max(x.Low, y.Low), max(x.High, y.High))
}

func remainderBounds(x, y Bounds) Bounds {
	b := x.Union(y).underflowing().between(max(min(x.Low, 0), -y.magnitude()), min(max(x.High, 0), y.magnitude()))
	b.Undefined = b.Undefined || y.spansZero()
	return b
}

func absBounds(x, _ Bounds) Bounds {
	x.NegativeZero = false
	return x.between(max(x.Low, -x.High, 0), x.magnitude())
}

func roundingBounds(round func(float64) float64) func(x, _ Bounds) Bounds {
	givesNegativeZero := round(-0.25) == 0
	return func(x, _ Bounds) Bounds {
		if givesNegativeZero {
			x = x.underflowing()
		}
		x.Fractional = false
		return x.between(round(x.Low), round(x.High))
	}
}

func sqrtBounds(x, _ Bounds) Bounds {
	return Bounds{math.Sqrt(max(x.Low, 0)), math.Sqrt(max(x.High, 0)), true, x.Undefined || x.Low < 0, x.NegativeZero}
}

// expBounds leaves a margin, since Exp is not exactly monotonic in its last bit.
func expBounds(x, _ Bounds) Bounds {
	return Bounds{scalar.Exp(x.Low) / 2, scalar.Saturate(float64(scalar.Exp(x.High)*2) + 1e-300), true, x.Undefined, false}
}
