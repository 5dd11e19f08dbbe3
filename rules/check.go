package rules

import (
	"github.com/celldevs/celldevs/rules/internal/check"
)

// Check returns the faults and doubts of s and its Else sections as the rules of a cell space.
// inPortRules says that they run when a cell gets an input from a link.
func (s *Section) Check(scope Scope, inPortRules bool) []Diagnostic {
	space := check.Space{
		Dimensions: len(scope.Size), Neighbourhood: scope.Neighbourhood,
		Ports: scope.Ports, Variables: scope.Variables, Inputs: scope.Inputs, Sends: scope.Sends,
		Combined: scope.Delay == Combined, CDPP: scope.Arithmetic == CDPP, Exact: scope.Arithmetic == Exact, InPortRules: inPortRules,
	}
	var diagnostics []Diagnostic
	for section := s; section != nil; section = section.otherwise {
		diagnostics = append(diagnostics, check.Section(section.rules, space)...)
	}
	return diagnostics
}
