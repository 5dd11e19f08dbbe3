package graph

import (
	"math"
	"slices"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/rules/internal/function"
	"github.com/celldevs/celldevs/rules/random"
)

// Unguarded, as the tolerance of a division, lets any divisor through.
const Unguarded = -1

// Constant returns x; NaN is the undefined value.
func (g *Graph) Constant(x float64) *Node {
	if math.IsNaN(x) {
		x = math.NaN()
	}
	return g.leaf(Term{Op: Constant, Low: x}, 0, Nothing().With(x))
}

// Read returns the value in a plane of the neighbour with the given index.
func (g *Graph) Read(plane, neighbour int, bounds Bounds) *Node {
	return g.leaf(Term{Op: Read, Index: plane, Neighbour: neighbour}, ByCell, bounds)
}

// Position returns the cell's coordinate on an axis of the given size.
func (g *Graph) Position(axis, size int, alongStrip bool) *Node {
	varies := ByRow
	switch {
	case size == 1:
		return g.Constant(0)
	case alongStrip:
		varies = ByCell
	}
	return g.leaf(Term{Op: Position, Index: axis}, varies, Bounds{High: float64(size - 1)})
}

// Uniform returns a number that is set before a batch runs.
func (g *Graph) Uniform(index int, bounds Bounds) *Node {
	return g.leaf(Term{Op: Uniform, Index: index}, ByBatch, bounds)
}

// Supplied returns a column that a native function fills.
func (g *Graph) Supplied(index int, bounds Bounds) *Node {
	return g.leaf(Term{Op: Supplied, Index: index}, ByCell, bounds)
}

// Arithmetic applies an operation of that class, other than one with a tolerance.
func (g *Graph) Arithmetic(op Op, args ...*Node) *Node {
	if i := slices.IndexFunc(args, (*Node).IsUndefined); i >= 0 {
		return args[i]
	}
	switch {
	case op.Has(isa.KeepsWholes) && !args[0].Bounds.Fractional:
		return args[0]
	case op == Multiply:
		for i, factor := range args {
			if factor.Op == Constant && factor.Low == 1 {
				return args[1-i]
			}
		}
	}
	return g.apply(Term{Op: op}, args...)
}

// Divide returns a/b, or undefined where b is within the tolerance of zero.
func (g *Graph) Divide(a, b *Node, tolerance float64) *Node {
	if a.IsUndefined() || b.IsUndefined() {
		return g.Constant(math.NaN())
	}
	if b.Bounds.Low > tolerance && b.Bounds.Low > 0 || b.Bounds.High < -tolerance && b.Bounds.High < 0 {
		tolerance = Unguarded
		// The reciprocal of a power of two is exact, so the product has the same bits.
		if fraction, exponent := math.Frexp(b.Low); b.Op == Constant && fraction == 0.5 && max(exponent, -exponent) < 1000 {
			return g.Arithmetic(Multiply, a, g.Constant(1/b.Low))
		}
	}
	return g.apply(Term{Op: Divide, Low: tolerance}, a, b)
}

// Select returns then where the mask holds, and otherwise elsewhere.
func (g *Graph) Select(mask, then, otherwise *Node) *Node {
	switch {
	case mask.IsTrue() || then == otherwise:
		return then
	case mask.IsFalse():
		return otherwise
	case mask.Op == Not:
		return g.Select(mask.Args[0], otherwise, then)
	}
	return g.apply(Term{Op: Select}, mask, then, otherwise)
}

// Count returns how many of the masks hold.
func (g *Graph) Count(masks []*Node) *Node {
	one, zero := g.Constant(1), g.Constant(0)
	var sum *Node
	add := func(term *Node) {
		if sum != nil {
			term = g.Arithmetic(Add, sum, term)
		}
		sum = term
	}
	// Whole numbers add exactly in any order, so tests of planes against one range can be gathered.
	var reads []*Node
	var span Term
	for _, m := range masks {
		switch {
		case m.IsFalse():
		case m.Op == Within && m.Args[0].Op == Read && (reads == nil || m.Low == span.Low && m.High == span.High):
			reads = append(reads, m.Args[0])
			span = Term{Op: Count, Low: m.Low, High: m.High}
		default:
			add(g.Select(m, one, zero))
		}
	}
	if reads != nil {
		add(g.apply(span, reads...))
	}
	if sum == nil {
		return zero
	}
	return sum
}

// Call applies a function that has no operation of its own.
func (g *Graph) Call(f *function.Function, tolerance float64, args []*Node) *Node {
	return g.apply(Term{Op: Call, Func: f, Low: tolerance}, args...)
}

// Draw returns a random number that depends on the instant, its number in the rules and the cell.
func (g *Graph) Draw(d random.Distribution, number int, cell *Node, parameters []*Node) *Node {
	return g.apply(Term{Op: Draw, Distribution: d, Index: number}, append([]*Node{cell}, parameters...)...)
}
