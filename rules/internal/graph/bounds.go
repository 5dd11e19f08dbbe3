package graph

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/kernel"
	"github.com/celldevs/celldevs/rules/internal/function"
	"github.com/celldevs/celldevs/rules/random"
)

// Bounds describe every value that a number can take. If Low exceeds High it is never defined.
type Bounds struct {
	Low, High                           float64
	Fractional, Undefined, NegativeZero bool
}

// Anything returns the bounds that say nothing.
func Anything() Bounds { return Bounds{-math.MaxFloat64, math.MaxFloat64, true, true, true} }

// Nothing returns the bounds of no value at all.
func Nothing() Bounds { return Bounds{Low: math.MaxFloat64, High: -math.MaxFloat64} }

// With returns bounds that also admit some values.
func (b Bounds) With(values ...float64) Bounds {
	low, high := b.Low, b.High
	for _, x := range values {
		switch {
		case x < low || x > high:
			low, high = min(low, x), max(high, x)
		case x != x:
			b.Undefined = true
			continue
		}
		if math.Float64bits(x) == 1<<63 {
			b.NegativeZero = true
		}
		if !b.Fractional && x != float64(int64(x)) && math.Abs(x) < 1<<52 {
			b.Fractional = true
		}
	}
	b.Low, b.High = low, high
	return b
}

// Union returns bounds that admit all that either does.
func (b Bounds) Union(c Bounds) Bounds {
	return Bounds{
		min(b.Low, c.Low), max(b.High, c.High),
		b.Fractional || c.Fractional, b.Undefined || c.Undefined, b.NegativeZero || c.NegativeZero,
	}
}

// Widen is Union, but an end that moves goes far, so that iteration soon stops: to zero, to the end of a byte, or all the way.
func (b Bounds) Widen(c Bounds) Bounds {
	outwards := func(x float64) float64 {
		switch {
		case x <= 0:
			return 0
		case x <= kernel.MostByte && !c.Fractional:
			return kernel.MostByte
		}
		return math.MaxFloat64
	}
	wide := b.Union(c)
	if wide.Low < b.Low {
		wide.Low = 0 - outwards(-c.Low)
	}
	if wide.High > b.High {
		wide.High = outwards(c.High)
	}
	return wide
}

// FitByte reports whether every value is a kernel.Byte.
func (b Bounds) FitByte() bool {
	return !b.Fractional && !b.NegativeZero && -kernel.MostByte <= b.Low && b.High <= kernel.MostByte
}

func (b Bounds) magnitude() float64 { return max(math.Abs(b.Low), math.Abs(b.High)) }

// bound derives a node's bounds from its arguments', and whether it can overflow. Rounding is
// monotonic, so the ends of an interval can be computed in the same arithmetic as its inside.
func bound(n *Node) (b Bounds, overflows bool) {
	switch n.Op {
	case Select:
		return n.Args[1].Bounds.Union(n.Args[2].Bounds), false
	case Count:
		return Bounds{High: float64(len(n.Args))}, false
	case Call:
		return boundCall(n), false
	case Draw:
		return boundDraw(n), false
	}
	x, y := n.Args[0].Bounds, n.Args[len(n.Args)-1].Bounds
	if x.Low > x.High || y.Low > y.High {
		return Anything(), true
	}
	b = x.Union(y)
	switch n.Op {
	case Multiply, Divide, Remainder, Ceil, Truncate, Round:
		b.NegativeZero = b.NegativeZero || b.Low < 0
	case Abs:
		b.NegativeZero = false
	}
	switch n.Op {
	case Add:
		b.Low, b.High = x.Low+y.Low, x.High+y.High
	case Subtract:
		b.Low, b.High = x.Low-y.High, x.High-y.Low
	case Multiply:
		b.Low, b.High = extremes(x.Low*y.Low, x.Low*y.High, x.High*y.Low, x.High*y.High)
		if n.Args[0] == n.Args[1] {
			b.Low = max(b.Low, 0)
		}
	case Divide:
		if n.Low != Unguarded || y.Low <= 0 && y.High >= 0 {
			return Anything(), true
		}
		b.Low, b.High = extremes(x.Low/y.Low, x.Low/y.High, x.High/y.Low, x.High/y.High)
		b.Fractional = true
	case Min:
		b.High = min(x.High, y.High)
	case Max:
		b.Low = max(x.Low, y.Low)
	case Remainder:
		b.Low, b.High = max(min(x.Low, 0), -y.magnitude()), min(max(x.High, 0), y.magnitude())
		b.Undefined = b.Undefined || y.Low <= 0 && y.High >= 0
	case Abs:
		b.Low, b.High = max(x.Low, -x.High, 0), x.magnitude()
	case Floor, Ceil, Truncate, Round:
		b.Low, b.High, b.Fractional = n.Compute([]float64{x.Low}), n.Compute([]float64{x.High}), false
	case Sqrt:
		b = Bounds{math.Sqrt(max(x.Low, 0)), math.Sqrt(max(x.High, 0)), true, x.Undefined || x.Low < 0, x.NegativeZero}
	case Exp:
		// Exp is not exactly monotonic in its last bit.
		b = Bounds{n.Compute([]float64{x.Low}) / 2, function.Saturate(n.Compute([]float64{x.High})*2 + 1e-300), true, x.Undefined, false}
	}
	overflows = math.IsInf(b.Low, 0) || math.IsInf(b.High, 0)
	b.Low, b.High = function.Saturate(b.Low), function.Saturate(b.High)
	return b, overflows
}

func extremes(a, b, c, d float64) (low, high float64) { return min(a, b, c, d), max(a, b, c, d) }

func boundCall(n *Node) Bounds {
	if n.Func.Predicate {
		return Bounds{High: 1}
	}
	return Anything()
}

func boundDraw(n *Node) Bounds {
	b := Anything()
	last := n.Args[len(n.Args)-1].Bounds
	switch n.Distribution {
	case random.Unit:
		return Bounds{High: 1, Fractional: true}
	case random.Sign:
		return Bounds{Low: -1, High: 1}
	case random.Uniform:
		first := n.Args[1].Bounds
		b.Low, b.High = -singleAbove(-first.Low), singleAbove(last.High)
		b.Undefined = first.Undefined || last.Undefined || first.High > last.Low
	case random.RoundedInt:
		b = Bounds{High: math.Ceil(singleAbove(max(last.High, 0))), Undefined: last.Undefined || last.Low < 0, NegativeZero: last.NegativeZero}
	case random.Poisson, random.Binomial:
		b.Low, b.Fractional = 0, false
	case random.Normal:
	default:
		b.Low = 0
	}
	return b
}

// singleAbove is at least x, and at least anything below x rounded to single precision.
func singleAbove(x float64) float64 {
	switch {
	case math.Abs(x) > math.MaxFloat32:
		return math.MaxFloat64
	case float64(float32(x)) == x:
		return x
	}
	return float64(math.Nextafter32(float32(x), float32(math.Inf(1))))
}
