package graph

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/isa"
)

// Truth returns the mask that always or never holds.
func (g *Graph) Truth(holds bool) *Node {
	return g.leaf(Term{Op: Truth, Low: isa.OneIf(holds)}, 0, Bounds{})
}

// Less returns a < b, which is false if either is undefined.
func (g *Graph) Less(a, b *Node) *Node {
	switch {
	case a == b || a.Bounds.Low >= b.Bounds.High:
		return g.Truth(false)
	case a.Bounds.High < b.Bounds.Low:
		return g.Not(g.Or(g.Undefined(a), g.Undefined(b)))
	}
	return g.apply(Term{Op: Less}, a, b)
}

// LessOrEqual returns a <= b exactly, which is false if either is undefined.
func (g *Graph) LessOrEqual(a, b *Node) *Node {
	switch {
	case a.Bounds.Low > b.Bounds.High:
		return g.Truth(false)
	case a.Bounds.High <= b.Bounds.Low:
		return g.Not(g.Or(g.Undefined(a), g.Undefined(b)))
	}
	return g.apply(Term{Op: LessOrEqual}, a, b)
}

// Near returns the language's a = b.
func (g *Graph) Near(a, b *Node, tolerance float64) *Node {
	switch {
	case a == b:
		return g.Truth(true)
	case a.IsUndefined():
		return g.Undefined(b)
	case b.IsUndefined():
		return g.Undefined(a)
	case b.Op == Constant:
		return g.Within(a, b.Low-tolerance, b.Low+tolerance)
	case !a.Bounds.Fractional && !b.Bounds.Fractional && !(a.Bounds.Undefined && b.Bounds.Undefined) && tolerance < 0.5:
		return g.Within(g.Arithmetic(Subtract, a, b), 0, 0)
	}
	return g.apply(Term{Op: Near, Low: tolerance}, a, b)
}

// Within returns low <= a <= high, which is false if a is undefined.
func (g *Graph) Within(a *Node, low, high float64) *Node {
	if !a.Bounds.Fractional {
		low, high = math.Ceil(low), math.Floor(high)
	}
	switch {
	case low > high || a.Bounds.High < low || a.Bounds.Low > high:
		return g.Truth(false)
	case low <= a.Bounds.Low && a.Bounds.High <= high:
		return g.Not(g.Undefined(a))
	}
	return g.apply(Term{Op: Within, Low: low, High: high}, a)
}

// Undefined returns the mask of the cells where a is undefined.
func (g *Graph) Undefined(a *Node) *Node {
	if !a.Bounds.Undefined {
		return g.Truth(false)
	}
	return g.apply(Term{Op: Undefined}, a)
}

// And returns the conjunction of two masks.
func (g *Graph) And(a, b *Node) *Node {
	switch {
	case a.IsFalse() || b.IsTrue() || a == b:
		return a
	case b.IsFalse() || a.IsTrue():
		return b
	}
	return g.apply(Term{Op: And}, a, b)
}

// Or returns the disjunction of two masks.
func (g *Graph) Or(a, b *Node) *Node {
	switch {
	case a.IsTrue() || b.IsFalse() || a == b:
		return a
	case b.IsTrue() || a.IsFalse():
		return b
	case a.Op == Within && b.Op == Within && a.Args[0] == b.Args[0] && !a.Args[0].Bounds.Fractional &&
		max(a.Low, b.Low)-min(a.High, b.High) <= 1:
		// No whole number lies between the two ranges.
		return g.Within(a.Args[0], min(a.Low, b.Low), max(a.High, b.High))
	}
	return g.apply(Term{Op: Or}, a, b)
}

// Not returns the complement of a mask.
func (g *Graph) Not(a *Node) *Node {
	if a.Op == Not {
		return a.Args[0]
	}
	return g.apply(Term{Op: Not}, a)
}
