package syntax

import (
	"iter"
	"slices"
)

// Operands returns the expressions directly inside e, in written order.
func Operands(e Expr) []Expr {
	switch e := e.(type) {
	case *CellPos:
		return []Expr{e.Axis}
	case *Count:
		return []Expr{e.Value}
	case *Bag:
		return []Expr{e.Of}
	case *Send:
		return []Expr{e.Value}
	case *Tuple:
		return e.Elements
	case *Element:
		return []Expr{e.Of}
	case *Binary:
		return []Expr{e.X, e.Y}
	case *Not:
		return []Expr{e.X}
	case *Call:
		return e.Args
	case *Draw:
		return e.Args
	case *Choice:
		return present(e.If, e.Then, e.Else, e.Unknown)
	}
	return nil
}

func present(exprs ...Expr) []Expr {
	return slices.DeleteFunc(exprs, func(e Expr) bool { return e == nil })
}

// Expressions returns the outermost expressions of r, in written order.
func (r *Rule) Expressions() []Expr {
	var exprs []Expr
	for _, result := range r.Results {
		exprs = append(exprs, result.Input, result.Value)
	}
	for _, a := range r.Assignments {
		exprs = append(exprs, a.Value)
	}
	return present(append(exprs, r.Delay.Length, r.Delay.Fall, r.Condition)...)
}

// A Walker visits each node once, however many lets share it. The zero Walker is ready for use.
type Walker struct{ seen map[Expr]bool }

// Nodes yields the nodes of r that w has not yet seen, each before its operands.
func (w *Walker) Nodes(r *Rule) iter.Seq[Expr] { return w.Below(r.Expressions()...) }

// Below is Nodes for some expressions, which it yields too.
func (w *Walker) Below(exprs ...Expr) iter.Seq[Expr] {
	if w.seen == nil {
		w.seen = map[Expr]bool{}
	}
	return func(yield func(Expr) bool) {
		stack := slices.Clone(exprs)
		slices.Reverse(stack)
		for len(stack) > 0 {
			e := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if w.seen[e] {
				continue
			}
			w.seen[e] = true
			if !yield(e) {
				return
			}
			for _, operand := range slices.Backward(Operands(e)) {
				stack = append(stack, operand)
			}
		}
	}
}

// Confluent reports whether r is a confluent rule, the only kind with no delay at all.
func (r *Rule) Confluent() bool { return r.Delay.Kind == Bare && r.Delay.Length == nil }
