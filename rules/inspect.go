package rules

import (
	"iter"
	"slices"

	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// Sends returns the ports that s and its Else sections name in send, sorted and each once.
func (s *Section) Sends() []string {
	var ports []string
	for e := range s.everyNode() {
		if send, ok := e.(*syntax.Send); ok {
			ports = append(ports, send.Port)
		}
	}
	slices.Sort(ports)
	return slices.Compact(ports)
}

// TupleWidth returns the length of the longest tuple written in s and its Else sections, or 0.
func (s *Section) TupleWidth() int {
	width := 0
	for e := range s.everyNode() {
		if tuple, ok := e.(*syntax.Tuple); ok {
			width = max(width, len(tuple.Elements))
		}
	}
	return width
}

// everyRule yields the rules of s and then those of its Else sections.
func (s *Section) everyRule() iter.Seq[*syntax.Rule] {
	return func(yield func(*syntax.Rule) bool) {
		for section := s; section != nil; section = section.otherwise {
			for _, r := range section.rules {
				if !yield(r) {
					return
				}
			}
		}
	}
}

func (s *Section) everyNode() iter.Seq[syntax.Expr] {
	return func(yield func(syntax.Expr) bool) {
		var walker syntax.Walker
		for r := range s.everyRule() {
			for e := range walker.Nodes(r) {
				if !yield(e) {
					return
				}
			}
		}
	}
}
