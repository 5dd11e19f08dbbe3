package generate

import (
	"math"
	"slices"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// plantFault adds a fault that several cells, often on several tiles, meet after a while, if at all.
func (s *space) plantFault() {
	if s.family == Extended && s.chance(8) {
		// What faults has no value, so it stands in the branch that is not chosen.
		formula := ref.Fn("if", ref.True(), whole(1), s.axisPastTheLast())
		s.Fields = append(s.Fields, ref.Field{Target: pick(s.dice, s.Targets()...), Formula: formula})
		return
	}
	section := pick(s.dice, s.Local, pick(s.dice, s.Sections()...))
	w := &writer{space: s, section: section}
	late := ref.Op(ref.Node(ref.Time, ""), ">=", ref.Num(float64(s.ticks(s.between(1, 5)))/1e6))
	some := ref.Op(w.within(ref.Op(position(0), "+", w.sensed(w.neighbour(ref.Main))), 3), "<", whole(1))
	trigger := ref.Op(late, "and", some)
	if section == s.Confluent {
		choice := ref.Assignment{Input: w.neighbour(ref.Main), Value: ref.Fn("if", ref.True(), whole(1), w.faulty())}
		section.Rules = slices.Insert(section.Rules, 0, &ref.Rule{Results: []ref.Assignment{choice}, Condition: trigger})
		return
	}
	if s.chance(40) {
		// With eqv no condition is undefined, which would excuse the cell.
		for _, r := range section.Rules {
			r.Condition = ref.Op(ref.Op(r.Condition, "and", ref.Node(ref.Operator, "not", trigger.Clone())), "eqv", ref.True())
		}
		return
	}
	r := &ref.Rule{Results: []ref.Assignment{{Target: ref.Main, Value: w.storable(ref.Main, whole(77))}}, Delay: w.delay(true), Condition: trigger}
	if s.chance(40) {
		r.Delay.Length = pick(s.dice, ref.Num(math.NaN()), ref.Op(whole(-2), "-", position(0)), ref.Op(whole(1), "/", ref.Op(position(0), "*", whole(0))))
	} else {
		// Nothing short-circuits, so the branch that is not chosen faults too.
		r.Results[0].Value = ref.Fn("if", ref.True(), r.Results[0].Value, w.faulty())
	}
	section.Rules = slices.Insert(section.Rules, s.IntN(len(section.Rules)), r)
}

// axisPastTheLast is a fault in every cell whose first coordinate is not 0.
func (s *space) axisPastTheLast() *ref.Expr {
	return ref.Node(ref.CellPos, "", ref.Op(position(0), "+", whole(len(s.Size)-1)))
}

func (w *writer) faulty() *ref.Expr {
	choices := []*ref.Expr{
		ref.At(ref.Main, slices.Repeat([]int{999}, len(w.Size))...),
		w.self("missing"),
		ref.Node(ref.Variable, "missing"),
		position(len(w.Size)),
		w.axisPastTheLast(),
	}
	if w.family != Single {
		choices = append(choices, ref.Node(ref.Send, "sa", whole(1)), ref.Node(ref.PortValue, "a"))
	}
	for _, port := range w.Ports {
		if w.tupled[port] {
			choices = append(choices, ref.Op(w.neighbour(port), "+", whole(1)), w.element(port, w.neighbour(port), w.width))
		}
	}
	return pick(w.dice, choices...)
}
