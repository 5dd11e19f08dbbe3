package lower

import (
	"fmt"
	"math"

	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// huge is the least size that is taken for the trace of an overflow. Later operations may have
// scaled the largest number down, as a time step does.
const huge = 1e250

// A Guard follows one element of a value that a rule gives a port or a variable.
// Its effect costs one comparison, and only the rare cells that pass that are looked into.
type Guard struct {
	name string
	// old is nil for an initial value.
	old    *graph.Node
	origin *origin
	// stops is set if any ? or inf is a fault, even one that no operation made.
	stops bool
}

// An assigned is a value for a port or a variable, with the origin of each element.
type assigned struct {
	value   value
	origins []*origin
}

// assign lowers the right side of an assignment.
func (l *lowerer) assign(e syntax.Expr) assigned {
	a := assigned{value: l.value(e)}
	for element := range max(l.TupleWidth, 1) {
		a.origins = append(a.origins, l.originOf(e, element))
	}
	return a
}

// guard notices where a rule makes a port or a variable undefined, or makes it overflow.
// An initial value has no old one.
func (l *lowerer) guard(name string, old value, next assigned, pos syntax.Position) {
	if !l.StopOnUndefined && !l.WarnOfLosses {
		return
	}
	g := l.g
	for element, origin := range next.origins {
		guard := &Guard{name: name, origin: origin}
		then := g.Truth(true)
		if old != nil {
			guard.old = old[element]
			guard.stops = l.StopOnUndefined
			then = g.Not(g.Near(origin.value, guard.old, 0))
		}
		if element > 0 {
			guard.name = fmt.Sprintf("element %d of %s", element, name)
			then = g.And(then, l.hasElement(next.value, element))
		}
		if element > 0 && old != nil {
			then = g.And(then, l.hasElement(old, element))
		}
		if !guard.stops {
			then = g.And(then, origin.suspect)
		}
		if !then.IsFalse() {
			unusual := g.Not(g.Within(origin.value, -huge, huge))
			l.effect(Effect{Kind: Loss, Where: unusual, AndThen: then, Pos: pos, Guard: guard})
		}
	}
}

// Value returns the number that is guarded.
func (g *Guard) Value() *graph.Node { return g.origin.value }

func (l *lowerer) hasElement(v value, element int) *graph.Node {
	return l.g.Less(l.g.Constant(float64(element)), l.length(v))
}

// Explain says how a cell's number was lost, or returns "" if it was not.
// ValueOf gives the value of a node in that cell.
func (g *Guard) Explain(valueOf func(*graph.Node) float64) string {
	x := valueOf(g.origin.value)
	search := search{valueOf: valueOf, found: map[*origin]*origin{}}
	cause := search.overflowedBy(g.origin)
	if math.IsNaN(x) {
		cause = search.undefinedBy(g.origin)
	}
	switch {
	case cause != nil && cause.isOperation():
		return g.describe(x, valueOf) + ", by " + cause.describe(valueOf)
	case g.stops && (math.IsNaN(x) || isInfinite(x) && !isInfinite(valueOf(g.old))):
		return g.describe(x, valueOf) + ", though no operation fails"
	}
	return ""
}

func (g *Guard) describe(x float64, valueOf func(*graph.Node) float64) string {
	switch {
	case g.old == nil && math.IsNaN(x):
		return "this formula makes " + g.name + " undefined"
	case g.old == nil:
		return "this formula makes " + g.name + " overflow"
	case math.IsNaN(x):
		return fmt.Sprintf("this rule turns %s from %s into ?", g.name, spell(valueOf(g.old)))
	}
	return fmt.Sprintf("this rule makes %s overflow from %s", g.name, spell(valueOf(g.old)))
}

func isInfinite(x float64) bool { return math.Abs(x) == math.MaxFloat64 }
