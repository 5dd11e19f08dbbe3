package lower

import (
	"slices"

	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// scales knows how large the values of a space are. A nil one says that all are ordinary.
type scales struct {
	space *Space
	// stored is laid out as Space.Scales is.
	stored []syntax.Scale
	scaler syntax.Scaler
	// trust has, in the layout of stored, how far each scale can be relied on.
	trust []trust
	// known is a scaler to which a variable has no size, if it starts at 0 and takes none from small values.
	known syntax.Scaler
}

// An assignment gives a port or a variable, by its index in Space.Scales, the value of an expression.
type assignment struct {
	target int
	value  syntax.Expr
}

// findScales completes Space.Scales. What starts at 0 takes the scale of the small values that
// rules put into it, as the product of a reaction does. Without any it is ordinary.
func findScales(space *Space, sources []Source) *scales {
	if space.Scales == nil {
		return nil
	}
	s := &scales{space: space}
	for _, size := range space.Scales {
		s.stored = append(s.stored, syntax.ScaleOfValues(size))
	}
	if !slices.ContainsFunc(space.Scales, func(size float64) bool { return size > 0 && !tolerance.IsSmall(size) }) {
		s.takeConstants(s.assignmentsToUnknowns(sources))
	}
	assignments := s.assignmentsToUnknowns(sources)
	for s.spreadSmallness(assignments) {
	}
	// The rest, such as a gate that starts shut, must count as 1 in the products that follow.
	for i, scale := range s.stored {
		if scale.Size == 0 && !scale.Small {
			s.stored[i] = syntax.ScaleOfValues(1)
		}
	}
	for s.spreadSizes(assignments) {
	}
	for i, scale := range s.stored {
		if scale.Size == 0 {
			s.stored[i] = syntax.ScaleOfValues(1)
		}
	}
	s.restart()
	s.findTrust(assignments)
	return s
}

func (s *scales) assignmentsToUnknowns(sources []Source) []assignment {
	var all []assignment
	for _, source := range sources {
		if source.Kind == TakeInput {
			all = append(all, assignment{0, &syntax.PortValue{}})
		}
		for _, part := range source.Parts {
			for _, rule := range part.Rules {
				for _, result := range rule.Results {
					all = append(all, assignment{s.portIndex(result.Port), result.Value})
				}
				for _, a := range rule.Assignments {
					all = append(all, assignment{s.variableIndex(a.Variable), a.Value})
				}
			}
		}
	}
	return slices.DeleteFunc(all, func(a assignment) bool { return a.target < 0 || s.stored[a.target].Size > 0 })
}

// takeConstants counts a small value that a rule sets outright, as at an inlet, like an initial value.
func (s *scales) takeConstants(assignments []assignment) {
	s.restart()
	sizes := make([]float64, len(s.stored))
	for _, a := range assignments {
		sizes[a.target] = max(sizes[a.target], s.largestConstant(a.value))
	}
	for i, size := range sizes {
		if tolerance.IsSmall(size) {
			s.stored[i] = syntax.ScaleOfValues(size)
		}
	}
}

// largestConstant returns the greatest scale among the branches of an expression that read nothing.
func (s *scales) largestConstant(e syntax.Expr) float64 {
	largest := 0.0
	for _, branch := range branches(e) {
		if scale := s.scaler.Of(branch); !scale.Reads() {
			largest = max(largest, scale.Size)
		}
	}
	return largest
}

// branches returns the values among which an expression chooses, each once, or else the expression.
func branches(e syntax.Expr) []syntax.Expr {
	var all []syntax.Expr
	seen := map[syntax.Expr]bool{}
	var visit func(syntax.Expr)
	visit = func(e syntax.Expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		if _, ok := e.(*syntax.Choice); !ok {
			all = append(all, e)
			return
		}
		for _, branch := range syntax.Operands(e)[1:] {
			visit(branch)
		}
	}
	visit(e)
	return all
}

// spreadSmallness marks what is assigned from something small, and reports whether it marked any.
func (s *scales) spreadSmallness(assignments []assignment) (spread bool) {
	s.restart()
	for _, a := range assignments {
		if !s.stored[a.target].Small && s.scaler.Of(a.value).Small {
			s.stored[a.target].Small = true
			spread = true
		}
	}
	return spread
}

// spreadSizes sizes what is assigned from something small of a known size, and reports whether it sized any.
func (s *scales) spreadSizes(assignments []assignment) (spread bool) {
	s.restart()
	sizes := make([]float64, len(s.stored))
	for _, a := range assignments {
		if scale := s.scaler.Of(a.value); scale.Small && s.stored[a.target].Size == 0 {
			sizes[a.target] = max(sizes[a.target], scale.Size)
		}
	}
	for i, size := range sizes {
		if size > 0 {
			s.stored[i] = syntax.ScaleOfValues(size)
			spread = true
		}
	}
	return spread
}

// restart forgets the scales of expressions, after those of ports or variables have changed.
func (s *scales) restart() {
	s.scaler = syntax.Scaler{Stored: s.ofStored, Folder: &syntax.Folder{Exact: true}}
}

// indexOf returns where stored has a port, a variable or portValue, or -1.
func (s *scales) indexOf(e syntax.Expr) int {
	switch e := e.(type) {
	case *syntax.Neighbour:
		return s.portIndex(e.Port)
	case *syntax.Variable:
		return s.variableIndex(e.Name)
	}
	return len(s.stored) - 1
}

func (s *scales) ofStored(e syntax.Expr) syntax.Scale {
	i := s.indexOf(e)
	if i < 0 {
		return syntax.Scale{} // Reading it is a fault.
	}
	return s.stored[i]
}

func (s *scales) portIndex(name string) int { return slices.Index(s.space.Ports, name) }

func (s *scales) variableIndex(name string) int {
	i := slices.Index(s.space.Variables, name)
	if i < 0 {
		return i
	}
	return len(s.space.Ports) + i
}

// ofPort returns the scale for a port's change test.
func (s *scales) ofPort(port int) float64 {
	if s == nil {
		return 1
	}
	return s.stored[port].Size
}

// ofComparison returns the scale for comparing two expressions.
func (s *scales) ofComparison(x, y syntax.Expr) float64 {
	if s == nil {
		return 1
	}
	return s.scaler.OfAll(x, y).ForTolerance()
}
