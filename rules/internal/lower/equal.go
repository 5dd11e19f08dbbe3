package lower

import (
	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/rules/internal/graph"
)

// equal is the language's =, element by element, for values of a scale.
func (l *lowerer) equal(a, b value, scale float64) *graph.Node {
	same := l.g.Near(l.length(a), l.length(b), 0)
	for field := range max(l.TupleWidth, 1) {
		same = l.g.And(same, l.near(a[field], b[field], scale))
	}
	return same
}

// near holds where a is within the tolerance around b, or both are undefined.
func (l *lowerer) near(a, b *graph.Node, scale float64) *graph.Node {
	g := l.g
	if a == b || !a.Bounds.Fractional && !b.Bounds.Fractional {
		// A smaller tolerance tells no more of these apart.
		return g.Near(a, b, l.Tolerance)
	}
	margin := l.toleranceAround(b, scale)
	if margin.Op == graph.Constant {
		return g.Near(a, b, margin.Low)
	}
	notBelow := g.LessOrEqual(g.Arithmetic(graph.Subtract, b, margin), a)
	notAbove := g.LessOrEqual(a, g.Arithmetic(graph.Add, b, margin))
	return g.Or(g.And(notBelow, notAbove), g.And(g.Undefined(a), g.Undefined(b)))
}

// toleranceAround is tolerance.Around for each cell, if the scale is small.
func (l *lowerer) toleranceAround(x *graph.Node, scale float64) *graph.Node {
	g := l.g
	if !tolerance.IsSmall(scale) {
		return g.Constant(l.Tolerance)
	}
	size := g.Arithmetic(graph.Max, g.Arithmetic(graph.Abs, x), g.Constant(scale))
	size = g.Arithmetic(graph.Min, size, g.Constant(1))
	return g.Arithmetic(graph.Multiply, size, g.Constant(tolerance.Default))
}

// greatestZero is the largest divisor that counts as zero.
func (l *lowerer) greatestZero() float64 {
	if l.ExactDivision {
		return 0
	}
	return l.Tolerance
}
