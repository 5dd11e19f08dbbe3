package rules

import (
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// Check returns the faults and doubts of s and its Else sections as the rules of a cell space.
func (s *Section) Check(scope Scope, inPortRules bool) []Diagnostic {
	var diagnostics []Diagnostic
	for r := range s.everyRule() {
		if r.Delay.Kind != syntax.Bare && scope.Delay != Combined {
			diagnostics = append(diagnostics, Diagnostic{Pos: r.Delay.Pos, Message: "got a named kind of delay, want a plain one, or delay : combined in the cell space"})
		}
	}
	return diagnostics
}
