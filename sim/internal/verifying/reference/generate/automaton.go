package generate

import (
	"math"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// Most real models are automata with a few whole states, which the engine keeps in bytes.
// One fraction would end that, so such a space has expressions of its own.

// stateLiteral is now and then at the edge of what a byte holds, or past it.
func (w *writer) stateLiteral() *ref.Expr {
	if w.chance(8) {
		return ref.Num(pick(w.dice, math.NaN(), -1, -3, 63, 64, 127, -127, 128, -128))
	}
	return whole(w.IntN(4))
}

func (w *writer) stateNumber(depth int) *ref.Expr {
	port := pick(w.dice, w.Ports...)
	switch n := w.IntN(20); {
	case n < 2 && len(w.written) > 0:
		return pick(w.dice, w.written...).Clone()
	case n < 9 && depth > 0:
		e := ref.Op(w.stateNumber(depth-1), pick(w.dice, "+", "+", "+", "-", "-", "-", "*"), w.stateNumber(depth-1))
		w.written = append(w.written, e)
		return e
	case n < 11:
		return w.stateLiteral()
	case n < 13:
		return ref.Node(ref.Count, port, w.stateLiteral())
	case n < 15 && len(w.Variables) > 0:
		name := pick(w.dice, w.Variables...)
		return w.element("$"+name, ref.Node(ref.Variable, name), 0)
	case n < 17:
		return w.element(port, w.self(port), 0)
	case n == 17 && w.chance(50):
		return w.stateFromAnything()
	}
	return w.element(port, w.neighbour(port), 0)
}

// stateFromAnything brings the rest of the language to an automaton, as a small whole number.
func (w *writer) stateFromAnything() *ref.Expr {
	return ref.Fn("max", whole(0), ref.Fn("min", ref.Fn("round", w.leaf()), whole(3)))
}

// stateResult is a stateNumber that cannot grow without end.
func (w *writer) stateResult(depth int) *ref.Expr {
	switch x := w.stateNumber(depth); w.IntN(6) {
	case 0:
		return ref.Fn("max", whole(-2), ref.Fn("min", x, whole(pick(w.dice, 5, 127))))
	case 1, 2:
		return w.within(x, 4)
	}
	return w.stateNumber(0)
}

func (w *writer) stateComparison(depth int) *ref.Expr {
	limit := pick(w.dice, w.stateLiteral(), w.stateLiteral(), w.literal(), w.stateNumber(depth))
	sides := []*ref.Expr{w.stateNumber(depth), limit}
	first := w.IntN(2)
	return ref.Op(sides[first], pick(w.dice, "=", "=", "!=", "<", ">", "<=", ">="), sides[1-first])
}
