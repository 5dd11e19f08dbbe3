package graph

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/internal/vm/scalar"

	"github.com/celldevs/celldevs/rules/random"
)

// Bounds describe every value that a number can take.
type Bounds = isa.Bounds

// Anything returns the bounds that say nothing.
func Anything() Bounds { return isa.Anything() }

// Nothing returns the bounds of no value at all.
func Nothing() Bounds { return isa.Nothing() }

// bound derives a node's bounds from its arguments', and whether it can overflow.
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
	if x.Low > x.High || y.Low > y.High || n.Op.Has(isa.HasTolerance) && n.Low != Unguarded {
		return Anything(), true
	}
	b = n.Op.Row().Bounds(x, y)
	if n.Op == Multiply && n.Args[0] == n.Args[1] {
		b.Low = max(b.Low, 0)
	}
	overflows = math.IsInf(b.Low, 0) || math.IsInf(b.High, 0)
	b.Low, b.High = scalar.Saturate(b.Low), scalar.Saturate(b.High)
	return b, overflows
}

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
		b.Low = 0
		b.Fractional = false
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
