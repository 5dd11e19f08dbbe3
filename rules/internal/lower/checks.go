package lower

import (
	"cmp"

	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// checkAgreement makes it a fault for a later true rule to differ from the first.
// A section is not looked at where an earlier one has a true rule, since it is not tried there.
func (l *lowerer) checkAgreement(parts []Part) {
	g := l.g
	found := g.Truth(false)
	first := l.idle()
	for _, part := range parts {
		l.firstDraw = part.FirstDraw
		tried := g.Not(found)
		for _, tree := range part.Rules {
			l.reached = g.Truth(false) // Looking at a rule has no effects.
			holds := g.And(tried, l.condition(tree.Condition).holds)
			given := l.givenBy(tree)
			same := g.And(g.Near(first.rise, given.rise, 0), g.Near(first.fall, given.fall, 0))
			for port, v := range given.values {
				same = g.And(same, l.equal(first.values[port], v, l.scales.ofPort(port)))
				first.values[port] = l.choose(found, first.values[port], v)
			}
			l.reached = g.Truth(true)
			l.faultWhere(g.And(g.And(found, holds), g.Not(same)), tree.Pos, "this rule is true too, and gives another value or delay than the first true one")
			first.rise = g.Select(found, first.rise, given.rise)
			first.fall = g.Select(found, first.fall, given.fall)
			found = g.Or(found, holds)
		}
	}
}

// An answer is what a rule gives: a value for every port, and its delays for a rise and a fall.
type answer struct {
	values     []value
	rise, fall *graph.Node
}

// idle is the answer of a rule with no result.
func (l *lowerer) idle() answer {
	a := answer{rise: l.g.Constant(0), fall: l.g.Constant(0)}
	for port := range l.Ports {
		a.values = append(a.values, l.port(l.self, port))
	}
	return a
}

func (l *lowerer) givenBy(tree *syntax.Rule) answer {
	a := l.idle()
	for _, r := range l.results(tree) {
		a.values[r.port] = r.value
		a.rise, a.fall = r.delay, cmp.Or(r.fall, r.delay)
	}
	clear(l.variables)
	return a
}
