package check

import (
	"encoding/binary"
	"fmt"

	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// reach finds the rules that can never be chosen.
type reach struct {
	*checker
	// always is the first rule whose condition is always true.
	always *syntax.Rule
	warned bool
	// Expressions that always have the same value share a shape.
	shapes     map[syntax.Expr]shape
	spelt      map[string]shape
	conditions map[shape]*syntax.Rule
}

type shape uint32

func newReach(c *checker) *reach {
	return &reach{checker: c, shapes: map[syntax.Expr]shape{}, spelt: map[string]shape{}, conditions: map[shape]*syntax.Rule{}}
}

// rule is called for each rule in turn, with the number of rules after it.
func (r *reach) rule(rule *syntax.Rule, following int) {
	if r.always != nil {
		if !r.warned {
			r.warned = true
			r.report(rule.Pos, syntax.Warning, "%s: the condition at %s is always true", unreachable(following), whereIs(r.always, rule))
		}
		return
	}
	switch value := r.folder.Fold(rule.Condition); {
	case value.Known && value.Truth == syntax.True:
		r.always = rule
	case value.Known:
		r.report(rule.Pos, syntax.Warning, "%s: its condition is never true", unreachable(0))
	default:
		s := r.shape(rule.Condition)
		if earlier := r.conditions[s]; earlier != nil {
			r.report(rule.Pos, syntax.Warning, "%s: the rule at %s has the same condition", unreachable(0), whereIs(earlier, rule))
		} else {
			r.conditions[s] = rule
		}
	}
}

func unreachable(following int) string {
	if following == 0 {
		return "this rule is unreachable"
	}
	return fmt.Sprintf("this rule and the %d after it are unreachable", following)
}

// whereIs says where a rule is, to a reader who is looking at another.
func whereIs(rule, from *syntax.Rule) string {
	if rule.Pos.File == from.Pos.File {
		return fmt.Sprintf("line %d", rule.Pos.Line)
	}
	return syntax.Position{File: rule.Pos.File, Line: rule.Pos.Line}.String()
}

func (r *reach) shape(e syntax.Expr) shape {
	if s, ok := r.shapes[e]; ok {
		return s
	}
	key := fmt.Appendf(nil, "%T %v ", e, attribute(e))
	for _, operand := range syntax.Operands(e) {
		key = binary.LittleEndian.AppendUint32(key, uint32(r.shape(operand)))
	}
	s, ok := r.spelt[string(key)]
	if !ok {
		s = shape(len(r.spelt))
		r.spelt[string(key)] = s
	}
	r.shapes[e] = s
	return s
}

// attribute returns what tells e from another node of its type with the same operands.
func attribute(e syntax.Expr) any {
	switch e := e.(type) {
	case *syntax.Number:
		return e.Value
	case *syntax.Truth:
		return e.Value
	case *syntax.Neighbour:
		return spellOffset(e.Offset) + e.Port
	case *syntax.Variable:
		return e.Name
	case *syntax.Count:
		return e.Port
	case *syntax.PortValue:
		return e.Port
	case *syntax.Bag:
		return e.Statistic
	case *syntax.Send:
		return e.Port
	case *syntax.Element:
		return e.Index
	case *syntax.Binary:
		return e.Op
	case *syntax.Call:
		return e.Func.Name
	case *syntax.Draw:
		return e.Ordinal
	}
	return nil
}
