package lower

import (
	"maps"
	"slices"

	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// guardNumbers makes it a fault for a rule to make a port or a variable undefined or infinite.
func (l *lowerer) guardNumbers(results []result, pos syntax.Position) {
	g := l.g
	guard := func(name string, old, next value) {
		l.faultWhere(g.And(g.Undefined(next[0]), g.Not(g.Undefined(old[0]))), pos, "this rule turns "+name+" from %v into ?", old[0])
		l.faultWhere(g.And(l.infinite(next[0]), g.Not(l.infinite(old[0]))), pos, "this rule makes "+name+" overflow from %v", old[0])
	}
	for _, variable := range slices.Sorted(maps.Keys(l.variables)) {
		guard("$"+l.Variables[variable], l.stored(Variable, variable, l.self), l.variables[variable])
	}
	for _, r := range results {
		guard("port "+l.Ports[r.port], l.port(l.self, r.port), r.value)
	}
}
