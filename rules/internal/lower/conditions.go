package lower

import (
	"fmt"

	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// A logic is a three-valued condition as three masks, of which exactly one holds.
// Only the masks that a plan uses cost anything.
type logic struct{ holds, fails, unknown *graph.Node }

func (l *lowerer) twoValued(holds *graph.Node) logic {
	return logic{holds, l.g.Not(holds), l.g.Truth(false)}
}

func (c logic) not() logic { return logic{c.fails, c.holds, c.unknown} }

func (l *lowerer) condition(e syntax.Expr) logic {
	g := l.g
	switch e := e.(type) {
	case *syntax.Truth:
		return logic{g.Truth(e.Value == syntax.True), g.Truth(e.Value == syntax.False), g.Truth(e.Value == syntax.Undefined)}
	case *syntax.Not:
		return l.condition(e.X).not()
	case *syntax.Call:
		return l.twoValued(l.predicate(e))
	case *syntax.Binary:
		switch e.Op {
		case syntax.Equal:
			return l.equality(e)
		case syntax.NotEqual:
			return l.equality(e).not()
		case syntax.Less, syntax.Greater, syntax.LessOrEqual, syntax.GreaterOrEqual:
			return l.ordering(e)
		}
		return l.connective(e.Op, l.condition(e.X), l.condition(e.Y))
	}
	panic(fmt.Sprintf("lower: %T is not a condition", e))
}

func (l *lowerer) equality(e *syntax.Binary) logic {
	a := l.value(e.X)
	b := l.value(e.Y)
	scale := l.scales.ofComparison(e.X, e.Y)
	l.doubtComparison(e, a[0], b[0], scale)
	return l.twoValued(l.equal(a, b, scale))
}

// ordering is undefined if exactly one operand is; two undefined operands count as equal.
func (l *lowerer) ordering(e *syntax.Binary) logic {
	g := l.g
	a := l.number(e.X)
	b := l.number(e.Y)
	both := g.And(g.Undefined(a), g.Undefined(b))
	one := g.And(g.Or(g.Undefined(a), g.Undefined(b)), g.Not(both))
	strictly := func(low, high *graph.Node) logic {
		return logic{g.Less(low, high), g.Or(g.LessOrEqual(high, low), both), one}
	}
	switch e.Op {
	case syntax.Less:
		return strictly(a, b)
	case syntax.Greater:
		return strictly(b, a)
	}
	scale := l.scales.ofComparison(e.X, e.Y)
	l.doubtComparison(e, a, b, scale)
	margin := l.toleranceAround(b, scale)
	if e.Op == syntax.LessOrEqual {
		return strictly(g.Arithmetic(graph.Add, b, margin), a).not()
	}
	return strictly(a, g.Arithmetic(graph.Subtract, b, margin)).not()
}

func (l *lowerer) connective(op syntax.Operator, a, b logic) logic {
	g := l.g
	eitherUnknown := g.Or(a.unknown, b.unknown)
	alike := func() *graph.Node { return g.Or(g.And(a.holds, b.holds), g.And(a.fails, b.fails)) }
	switch op {
	case syntax.And:
		fails := g.Or(a.fails, b.fails)
		return logic{g.And(a.holds, b.holds), fails, g.And(eitherUnknown, g.Not(fails))}
	case syntax.Or:
		return l.connective(syntax.And, a.not(), b.not()).not()
	case syntax.Imp:
		return l.connective(syntax.Or, a.not(), b)
	case syntax.Xor:
		return logic{g.Or(g.And(a.holds, b.fails), g.And(a.fails, b.holds)), alike(), eitherUnknown}
	}
	return l.twoValued(g.Or(alike(), g.And(a.unknown, b.unknown)))
}
