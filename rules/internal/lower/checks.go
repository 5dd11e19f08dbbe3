package lower

import (
	"slices"
)

// checkAgreement makes it a fault for a later true rule to differ from the first.
func (l *lowerer) checkAgreement(parts []Part) {
	g := l.g
	found, firstDelay := g.Truth(false), g.Constant(0)
	shown := make([]value, len(l.Ports))
	for port := range shown {
		shown[port] = l.port(l.self, port)
	}
	first := slices.Clone(shown)
	for _, part := range parts {
		l.firstPlace = part.FirstPlace
		for _, tree := range part.Rules {
			l.reached = g.Truth(false) // Looking at a rule has no effects.
			holds := l.condition(tree.Condition).holds
			values, delay := slices.Clone(shown), g.Constant(0)
			for _, r := range l.results(tree) {
				values[r.port], delay = r.value, r.delay
			}
			clear(l.variables)
			same := g.Near(firstDelay, delay, 0)
			for port, v := range values {
				same = g.And(same, l.equal(first[port], v, l.scales.ofPort(port)))
				first[port] = l.choose(found, first[port], v)
			}
			l.reached = g.Truth(true)
			l.faultWhere(g.And(g.And(found, holds), g.Not(same)), tree.Pos, "this rule is true too, and gives another value or delay than the first true one")
			firstDelay, found = g.Select(found, firstDelay, delay), g.Or(found, holds)
		}
	}
}
