package check

import (
	"cmp"
	"slices"

	"github.com/celldevs/celldevs/internal/outline"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// Outline sums up a section's rules for the checks that need the rest of the model too.
func Outline(rules []*syntax.Rule, o syntax.Options) outline.Outline {
	var result outline.Outline
	folder := syntax.Folder{Exact: o.Exact}
	for _, r := range rules {
		if !canSend(r) {
			continue
		}
		for _, e := range delays(r.Delay) {
			if length := folder.Fold(e); length.Known {
				result.Delays = append(result.Delays, length.Number)
			} else {
				result.DelayVaries = true
			}
		}
	}
	var walker syntax.Walker
	for e := range walker.Below(conditions(rules)...) {
		pos := e.Position()
		switch e := e.(type) {
		case *syntax.Binary:
			if moment, ok := momentOf(e, &folder); ok {
				result.Moments = append(result.Moments, moment)
			}
		case *syntax.Time:
			result.Time = cmp.Or(result.Time, &pos)
		case *syntax.Draw:
			result.Draw = cmp.Or(result.Draw, &pos)
		}
	}
	result.Reads = reads(rules)
	return result
}

var comparisons = []syntax.Operator{syntax.Equal, syntax.NotEqual, syntax.Less, syntax.Greater, syntax.LessOrEqual, syntax.GreaterOrEqual}

// momentOf returns the constant with which e compares time, if it does.
func momentOf(e *syntax.Binary, folder *syntax.Folder) (outline.Moment, bool) {
	clock, other := e.X, e.Y
	if _, ok := other.(*syntax.Time); ok {
		clock, other = other, clock
	}
	if _, ok := clock.(*syntax.Time); !ok || !slices.Contains(comparisons, e.Op) {
		return outline.Moment{}, false
	}
	value := folder.Fold(other)
	return outline.Moment{Milliseconds: value.Number, Pos: clock.Position()}, value.Known
}

// canSend reports whether a rule does more than give ports the values that they show.
func canSend(r *syntax.Rule) bool {
	return slices.ContainsFunc(r.Results, func(result syntax.Result) bool {
		own, isNeighbour := result.Value.(*syntax.Neighbour)
		keeps := isNeighbour && own.Port == result.Port && !slices.ContainsFunc(own.Offset, func(d int) bool { return d != 0 })
		return result.Port != "" && !keeps
	})
}

// conditions returns those of the rules, and those of every if in them.
func conditions(rules []*syntax.Rule) []syntax.Expr {
	var all []syntax.Expr
	var walker syntax.Walker
	for _, r := range rules {
		if r.Condition != nil {
			all = append(all, r.Condition)
		}
		for e := range walker.Nodes(r) {
			if choice, ok := e.(*syntax.Choice); ok {
				all = append(all, choice.If)
			}
		}
	}
	return all
}

// reads lists the first portValue of each port. It ends with the first condition that holds
// cellPos, since that may keep a cell from the ports of others.
func reads(rules []*syntax.Rule) []outline.Read {
	var all []outline.Read
	listed := map[string]bool{syntax.ThisPort: true}
	var walker syntax.Walker
	var search cellPosSearch
	inBag := map[syntax.Expr]bool{}
	for _, r := range rules {
		evaluated := r.Expressions()
		last := search.finds(r.Condition)
		if last {
			evaluated = []syntax.Expr{r.Condition}
		}
		for e := range walker.Below(evaluated...) {
			switch e := e.(type) {
			case *syntax.Bag:
				inBag[e.Of] = true
			case *syntax.PortValue:
				if !inBag[e] && !listed[e.Port] {
					listed[e.Port] = true
					all = append(all, outline.Read{Port: e.Port, Pos: e.Pos})
				}
			}
		}
		if last {
			break
		}
	}
	return all
}

// A cellPosSearch passes over the nodes that it has seen before, so it is right up to its first find.
type cellPosSearch struct{ walker syntax.Walker }

func (s *cellPosSearch) finds(condition syntax.Expr) bool {
	for e := range s.walker.Below(condition) {
		if _, ok := e.(*syntax.CellPos); ok {
			return true
		}
	}
	return false
}
