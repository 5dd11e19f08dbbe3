package generate

import (
	"math"
	"slices"
	"strings"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// A writer makes the expressions and rules of one section. None of its expressions can fault.
type writer struct {
	*space
	section *ref.Section
	// readable and sendable are the linked ports that every cell with this section has.
	readable, sendable []string
	// fired is the port of a section of port rules.
	fired string
	// formula is set for an initial formula, which reads nothing of the cell but its position.
	formula bool
	// written holds earlier numbers. Repeating them tempts the compiler to share them.
	written []*ref.Expr
}

func whole(n int) *ref.Expr { return ref.Num(float64(n)) }

func (w *writer) self(port string) *ref.Expr { return ref.At(port, make([]int, len(w.Size))...) }

func (w *writer) neighbour(port string) *ref.Expr {
	return ref.At(port, pick(w.dice, w.Neighbours...)...)
}

func position(axis int) *ref.Expr { return ref.Node(ref.CellPos, "", whole(axis)) }

// element reads one number of something that the name may mark as a tuple.
func (w *writer) element(name string, e *ref.Expr, index int) *ref.Expr {
	if !w.tupled[name] {
		return e
	}
	return &ref.Expr{Kind: ref.Element, Number: float64(index), Args: []*ref.Expr{e}}
}

// defined replaces an undefined x, by a way that the compiler may or may not see through.
func (w *writer) defined(x *ref.Expr, instead float64) *ref.Expr {
	if w.chance(30) {
		return ref.Fn("if", ref.Op(x, "!=", ref.Num(math.NaN())), x.Clone(), ref.Num(instead))
	}
	return ref.Fn("if", ref.Fn("isUndefined", x), ref.Num(instead), x.Clone())
}

// within folds x into the numbers from 0 up to a limit.
func (w *writer) within(x *ref.Expr, limit int) *ref.Expr {
	return ref.Fn("remainder", ref.Fn("abs", x), whole(limit))
}

func (w *writer) literal() *ref.Expr {
	if w.small > 0 && w.chance(35) {
		return ref.Num(pick(w.dice, 1, 1, 2, 0.3, -1) * pick(w.dice, w.small, w.small, w.small, 1/w.small))
	}
	switch w.IntN(20) {
	case 0:
		return ref.Num(math.NaN())
	case 1:
		return ref.Const(pick(w.dice, "inf", "-inf", "pi"))
	case 2, 3, 4, 5, 6:
		return ref.Num(pick(w.dice, 0.1, 0.5, 0.7, -0.25, 1.5, 2.5, -1, -3, 0.000000005, 1.000000005, 16777217))
	case 7, 8:
		if len(w.model.Parameters) > 0 {
			return pick(w.dice, w.model.Parameters...)
		}
	}
	return whole(w.IntN(4))
}

func (w *writer) draw(argument func() *ref.Expr) *ref.Expr {
	switch w.IntN(6) {
	case 0, 1:
		return ref.Node(ref.Draw, pick(w.dice, "random", "random", "randomSign"))
	case 2:
		return ref.Node(ref.Draw, pick(w.dice, "uniform", "normal"), argument(), argument())
	case 3:
		return ref.Node(ref.Draw, pick(w.dice, "randInt", "exponential"), argument())
	case 4:
		return ref.Node(ref.Draw, pick(w.dice, "poisson", "chi"), whole(w.between(1, 5)))
	}
	return ref.Node(ref.Draw, pick(w.dice, "binomial", "gamma", "beta", "f"), whole(w.between(1, 5)), ref.Num(0.75))
}

func (w *writer) bag(of *ref.Expr) *ref.Expr {
	return ref.Node(ref.Bag, pick(w.dice, "bagCount", "bagSum", "bagMin", "bagMax", "bagFirst", "bagLast"), of)
}

func (w *writer) input() *ref.Expr {
	port := pick(w.dice, w.readable...)
	e := ref.Node(ref.PortValue, port)
	if w.bags && w.chance(50) {
		return w.bag(e)
	}
	if port == w.fired && w.chance(50) {
		e.Name = ref.ThisPort
	}
	return w.element(port, e, w.IntN(w.width))
}

func (w *writer) let(condition bool) *ref.Expr {
	if w.section != nil && len(w.section.Lets) > 0 {
		if let := pick(w.dice, w.section.Lets...); let.IsCondition() == condition {
			return let
		}
	}
	return nil
}

func (w *writer) leaf() *ref.Expr {
	if w.formula {
		return pick(w.dice, w.literal(), position(w.IntN(len(w.Size))), position(0), w.draw(w.literal))
	}
	port := pick(w.dice, w.Ports...)
	switch n := w.IntN(20); {
	case n < 4:
		return w.literal()
	case n < 7 && len(w.Variables) > 0:
		name := pick(w.dice, w.Variables...)
		return w.element("$"+name, ref.Node(ref.Variable, name), w.IntN(w.width))
	case n == 7:
		return ref.Node(ref.Time, "")
	case n == 8:
		return position(w.IntN(len(w.Size)))
	case n == 9 || n == 10:
		return ref.Node(ref.Count, port, pick(w.dice, whole(1), whole(0), ref.Num(math.NaN()), whole(2), w.literal(), w.closeCount()))
	case n == 11 && w.draws:
		return w.draw(w.leaf)
	case n < 15 && len(w.readable) > 0:
		return w.input()
	case n == 12 && w.bags && len(w.inputs) > 0:
		return w.bag(ref.Node(ref.PortValue, pick(w.dice, w.inputs...).Port))
	case n < 15 && w.bags:
		return w.bag(w.neighbour(port))
	case n < 18:
		if let := w.let(false); let != nil {
			return let
		}
	}
	return w.element(port, w.neighbour(port), w.IntN(w.width))
}

func (w *writer) number(depth int) *ref.Expr {
	if w.automaton && !w.formula {
		return w.stateResult(depth)
	}
	if depth == 0 || w.chance(15) {
		return w.leaf()
	}
	if len(w.written) > 0 && w.chance(12) {
		return pick(w.dice, w.written...).Clone()
	}
	e := w.compound(func() *ref.Expr { return w.number(depth - 1) }, depth)
	if depth <= 2 {
		w.written = append(w.written, e)
	}
	return e
}

// The functions that models seldom use.
var (
	rareUnary = strings.Fields(`log cos tan sinh cosh sec cosec cotan sech cosech asin acos atan asec acotan asinh acosh atanh
		asech acosech acotanh fact nextPrime nth_prime degToRad radToDeg CtoF FtoC CtoK KtoC KtoF FtoK`)
	rareBinary = strings.Fields(`root logn comb gcd lcm rectToPolar_r rectToPolar_angle polarToRect_x polarToRect_y`)
)

func (w *writer) compound(x func() *ref.Expr, depth int) *ref.Expr {
	switch n := w.IntN(40); {
	case n < 6:
		return ref.Fn(pick(w.dice, "abs", "round", "trunc", "truncUpper", "sqrt", "fractional", "sign"), x())
	case n < 11:
		return ref.Fn(pick(w.dice, "min", "max", "remainder"), x(), x())
	case n < 13:
		return ref.Fn(pick(w.dice, "exp", "exp", "exp", "ln", "sin", "tanh"), x())
	case n == 13:
		return ref.Fn(pick(w.dice, "power", "hip"), x(), pick(w.dice, whole(2), whole(3), x()))
	case n < 18:
		return ref.Fn("if", w.condition(depth-1), x(), x())
	case n == 18:
		return ref.Fn("ifu", w.condition(depth-1), x(), x(), x())
	case n == 19 && !w.formula:
		return ref.Node(ref.Count, pick(w.dice, w.Ports...), x())
	case n == 20 || n == 39:
		return ref.Op(x(), "*", ref.Const("inf"))
	case n == 21:
		return ref.Node(ref.Operator, "-", x())
	case n == 22 && w.chance(70):
		return ref.Fn(pick(w.dice, rareUnary...), x())
	case n == 22:
		return ref.Fn(pick(w.dice, rareBinary...), x(), x())
	case n < 26 && len(w.sendable) > 0:
		return w.send()
	}
	return ref.Op(x(), pick(w.dice, "+", "+", "-", "-", "*", "*", "/"), x())
}

func (w *writer) send() *ref.Expr {
	port := pick(w.dice, w.sendable...)
	return ref.Node(ref.Send, port, w.storable(port, w.number(1)))
}

// cautious keeps x defined for the first ticks, where an undefined value would end the run.
func (w *writer) cautious(x *ref.Expr) *ref.Expr {
	if !w.model.StopOnUndefined || w.chance(3) {
		return x
	}
	early := ref.Op(ref.Node(ref.Time, ""), "<", ref.Num(w.tick*float64(pick(w.dice, 3, 10, 100))))
	return ref.Fn("if", ref.Op(ref.Fn("isUndefined", x), "and", early), whole(1), x.Clone())
}

// storable makes x fit a port or a variable: the first element, if that holds tuples.
func (w *writer) storable(target string, x *ref.Expr) *ref.Expr {
	x = w.cautious(x)
	length := w.tupleLength(target)
	if length == 0 {
		return x
	}
	tuple := ref.Node(ref.MakeTuple, "", x)
	for len(tuple.Args) < length {
		tuple.Args = append(tuple.Args, w.cautious(w.leaf()))
	}
	if slices.Contains(w.Ports, target) && w.chance(25) {
		return ref.Fn("if", w.condition(0), tuple, w.neighbour(target))
	}
	if target[0] == '$' && w.chance(25) {
		return ref.Fn("ifu", w.condition(0), tuple, ref.Node(ref.Variable, target[1:]), x.Clone())
	}
	if target == ref.Main && w.tupled[w.fired] && w.chance(25) {
		return ref.Node(ref.PortValue, w.fired)
	}
	return tuple
}

func (w *writer) condition(depth int) *ref.Expr {
	x := func() *ref.Expr { return w.number(max(depth-1, 0)) }
	switch n := w.IntN(20); {
	case n < 7 && depth > 0:
		return ref.Op(w.condition(depth-1), pick(w.dice, "and", "and", "or", "or", "xor", "imp", "eqv"), w.condition(depth-1))
	case n < 9 && depth > 0:
		return ref.Node(ref.Operator, "not", w.condition(depth-1))
	case w.small > 0 && w.chance(40):
		return w.closeCall(pick(w.dice, x(), w.compound(w.leaf, 1)))
	case w.automaton && !w.formula && w.chance(80):
		return w.stateComparison(depth + 1)
	case n == 9:
		return ref.Fn(pick(w.dice, "isUndefined", "isInt", "even", "odd", "isPrime"), x())
	case n == 10 && w.chance(40):
		return ref.Node(ref.Truth, pick(w.dice, "t", "f", "?"))
	case n == 11 && !w.formula:
		port := pick(w.dice, w.Ports...)
		return ref.Op(w.neighbour(port), pick(w.dice, "=", "!="), pick(w.dice, w.self(port), w.storable(port, x())))
	case n < 15:
		if let := w.let(true); let != nil {
			return let
		}
	}
	return ref.Op(x(), pick(w.dice, "=", "!=", "<", ">", "<=", ">="), x())
}
