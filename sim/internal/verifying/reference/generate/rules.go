package generate

import (
	"slices"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// A habit is what keeps a space alive. Wholly random rules soon die, so they only disturb it.
type habit uint8

const (
	churn     habit = iota // a few whole values that keep changing
	diffusion              // real values that all change in every step
	front                  // a thin wave through cells at rest
)

func (s *space) writeRules() {
	s.Local = s.newWriter("local").local()
	for !s.plain && s.chance(30) {
		zone := ref.Zone{Box: s.anyBox()}
		if len(s.Zones) > 0 && s.chance(30) {
			zone.Rules = s.Zones[0].Rules
		} else {
			// Another timing gives the zone another lookahead.
			usual := s.timing
			s.timing = pick(s.dice, usual, usual, mixed, cascading)
			zone.Rules = s.newWriter("zone").local()
			s.timing = usual
		}
		s.Zones = append(s.Zones, zone)
	}
	for _, e := range s.sends {
		s.sendLocally(e)
	}
	for _, e := range s.inputs {
		// An input without rules becomes the main value, where a tuple that no rule expects soon ends the run.
		if s.chance(70) || s.tupled[e.Port] && !s.tupled[ref.Main] && s.chance(80) {
			s.PortRules = append(s.PortRules, ref.PortRules{Cell: e.Cell, Port: e.Port, Rules: s.portRules(e, s.IntN(3))})
		}
	}
	if s.family == Extended && s.chance(35) {
		s.Confluent = s.newWriter("clash").confluent()
	}
}

func (s *space) newWriter(prefix string) *writer {
	w := &writer{space: s, section: &ref.Section{Name: s.name(prefix)}}
	for s.chance(35) {
		value := w.number(2)
		if s.chance(30) {
			value = w.condition(1)
		}
		w.section.Lets = append(w.section.Lets, ref.Node(ref.Named, s.name("shared"), value))
	}
	return w
}

func (w *writer) add(r *ref.Rule) { w.section.Rules = append(w.section.Rules, r) }

// rule gives the main port a value, and other ports and variables anything.
func (w *writer) rule(value *ref.Expr, delay ref.Delay, condition *ref.Expr) *ref.Rule {
	r := &ref.Rule{Delay: delay, Condition: condition}
	assign := func(target string, x *ref.Expr) ref.Assignment {
		return ref.Assignment{Target: target, Value: w.storable(target, x)}
	}
	if value != nil {
		r.Results = append(r.Results, assign(ref.Main, value))
	}
	// Cells at rest must stay quiet for a front to be thin.
	if w.habit == front && value == nil {
		return r
	}
	for _, target := range w.Targets() {
		for odds := 60; w.chance(odds); odds = 15 {
			switch {
			case target[0] == '$':
				r.Assignments = slices.Insert(r.Assignments, w.IntN(len(r.Assignments)+1), assign(target, w.number(2)))
			case target != ref.Main && w.small > 0 && w.chance(40):
				r.Results = append(r.Results, assign(target, w.closeResult(target)))
			case target != ref.Main:
				r.Results = slices.Insert(r.Results, w.IntN(len(r.Results)+1), assign(target, w.number(3)))
			case !w.plain && w.chance(15):
				r.Results = slices.Insert(r.Results, 0, assign(target, whole(w.IntN(4))))
			}
		}
	}
	return r
}

// sensed reads the main value at an offset; where a habit would die of an undefined one, it has 0.
func (w *writer) sensed(e *ref.Expr) *ref.Expr {
	return w.defined(w.element(ref.Main, e, 0), 0)
}

func (w *writer) local() *ref.Section {
	own := func() *ref.Expr { return w.element(ref.Main, w.self(ref.Main), 0) }
	if w.timing == cascading && w.habit != front {
		// A value that only rises cannot do so for ever.
		rising := ref.Op(ref.Op(own(), "<", w.level(2)), "and", ref.Op(own(), ">=", whole(0)))
		w.add(&ref.Rule{
			Results:   []ref.Assignment{{Target: ref.Main, Value: w.storable(ref.Main, ref.Op(own(), "+", w.level(1)))}},
			Delay:     w.delayOf(whole(0), true),
			Condition: ref.Op(rising, "and", w.condition(1)),
		})
	}
	for n := pick(w.dice, 0, 1, 1, 2, 4); n > 0 && !w.plain; n-- {
		condition := ref.Op(w.condition(2), "and", w.condition(1))
		if w.habit == front {
			condition = ref.Op(condition, "and", ref.Op(own(), ">", w.level(1)))
		}
		value := pick(w.dice, w.number(3), w.within(w.number(3), 4), w.level(float64(w.IntN(4))), nil)
		if w.small > 0 && w.chance(40) {
			value = w.closeResult(ref.Main)
		}
		w.add(w.rule(value, w.delay(false), condition))
	}
	switch w.habit {
	case churn:
		w.churn()
	case diffusion:
		w.diffusion()
	case front:
		w.front(own)
	}
	return w.section
}

func (w *writer) churn() {
	step := ref.Op(whole(1), "+", w.within(ref.Op(w.sensed(w.neighbour(ref.Main)), "+", ref.Node(ref.Count, ref.Main, whole(w.IntN(3)))), pick(w.dice, 3, 3, 4)))
	last := ref.True()
	if w.draws && w.chance(25) {
		last = ref.Op(ref.Node(ref.Draw, "random"), "<", ref.Num(0.9))
	} else if w.chance(15) {
		last = ref.Op(w.element(ref.Main, w.neighbour(ref.Main), 0), ">=", ref.Const("-inf"))
	}
	w.add(w.rule(w.within(ref.Op(w.sensed(w.self(ref.Main)), "+", step), 4), w.delay(true), last))
}

func (w *writer) diffusion() {
	guarded := w.Border == ref.Open || w.tupled[ref.Main] || w.chance(60)
	offsets := w.Neighbours[:min(len(w.Neighbours), 9)]
	var total *ref.Expr
	for _, offset := range offsets {
		term := w.element(ref.Main, ref.At(ref.Main, offset...), 0)
		if guarded {
			term = w.defined(term, 0)
		}
		if w.chance(20) {
			term = ref.Op(ref.Num(pick(w.dice, 0.9, 1.1, 0.5)), "*", term)
		}
		if total != nil {
			term = ref.Op(total, "+", term)
		}
		total = term
	}
	mean := ref.Op(total, "/", whole(len(offsets)))
	// The push swings with the cell's own value, so that no cell settles.
	push := ref.Fn("if", ref.Op(w.element(ref.Main, w.self(ref.Main), 0), "<", w.level(4)), w.level(1.3), w.level(-1.7))
	w.add(w.rule(ref.Op(mean, "+", push), w.delay(true), ref.True()))
}

// front has a cell at rest (0) fire (1) beside one that fires, recover (2), and rest again.
func (w *writer) front(own func() *ref.Expr) {
	ignition := w.delay(true)
	if w.timing == cascading {
		ignition = w.delayOf(whole(0), true)
	}
	spark := ref.Op(ref.Node(ref.Count, ref.Main, w.level(1)), ">", whole(0))
	// A few cells fire unprompted, for the grids that a wave leaves at once.
	pacemaker := w.isCell(w.Cells[0].Cell)
	w.add(w.rule(w.level(1), ignition, ref.Op(ref.Op(own(), "=", whole(0)), "and", ref.Op(spark, "or", pacemaker))))
	w.add(w.rule(w.level(2), w.delay(true), ref.Op(own(), "=", w.level(1))))
	w.add(w.rule(whole(0), w.delay(true), ref.Op(own(), "!=", whole(0))))
	w.add(w.rule(nil, w.delay(false), ref.True()))
}

func (s *space) isCell(cell []int) *ref.Expr {
	condition := ref.Op(position(0), "=", whole(cell[0]))
	for axis := 1; axis < len(cell); axis++ {
		condition = ref.Op(condition, "and", ref.Op(position(axis), "=", whole(cell[axis])))
	}
	return condition
}

// sendLocally has a linked cell send from its local rules: from a zone, or from a rule for it alone.
func (s *space) sendLocally(e ref.Endpoint) {
	w := &writer{space: s, section: s.Local, sendable: portsOf(s.sends, e.Cell)}
	switch s.IntN(3) {
	case 0:
		w.section = &ref.Section{Name: s.name("sender")}
		w.local()
		w.sendFrom(w.section.Rules[len(w.section.Rules)-1])
		s.Zones = append(s.Zones, ref.Zone{Box: ref.Box{Low: e.Cell, High: e.Cell}, Rules: w.section})
	case 1:
		// Every cell evaluates the condition, so only the rest of the rule may send.
		condition := ref.Op(s.isCell(e.Cell), "and", (&writer{space: s}).condition(1))
		r := w.rule(w.within(w.number(2), 4), w.delay(false), condition)
		w.sendFrom(r)
		s.Local.Rules = slices.Insert(s.Local.Rules, 0, r)
	}
}

func (w *writer) sendFrom(r *ref.Rule) {
	if len(w.sendable) > 0 {
		r.Results = slices.Insert(r.Results, w.IntN(len(r.Results)+1), ref.Assignment{Value: w.send()})
	}
}

// portRules returns a section for an input, with some more behind it to fall back on.
func (s *space) portRules(e ref.Endpoint, fallbacks int) *ref.Section {
	w := s.newWriter("arrival")
	w.fired = e.Port
	w.readable = portsOf(s.inputs, e.Cell)
	w.sendable = portsOf(s.sends, e.Cell)
	add := func(condition *ref.Expr) {
		value := pick(s.dice, w.input(), w.within(ref.Op(w.input(), "+", w.number(2)), 4))
		r := w.rule(value, w.delay(false), condition)
		if s.chance(50) {
			w.sendFrom(r)
		}
		w.add(r)
	}
	for range s.between(min(fallbacks, 1), 2) {
		add(w.condition(2))
	}
	if fallbacks > 0 {
		w.section.Else = s.portRules(e, fallbacks-1)
	} else {
		add(ref.True())
	}
	return w.section
}

func (w *writer) confluent() *ref.Section {
	for range w.between(1, 3) {
		r := &ref.Rule{Condition: pick(w.dice, w.condition(1), w.condition(1), ref.True())}
		if len(w.inputs) > 0 && w.chance(60) {
			e := pick(w.dice, w.inputs...)
			input := ref.Node(ref.PortValue, e.Port)
			r.Condition = ref.Op(w.isCell(e.Cell), "and", ref.Op(ref.Node(ref.Bag, "bagCount", input), ">", whole(w.IntN(2))))
			// Only that cell gets to the results, and only in a round with an input.
			linked := &writer{space: w.space, section: w.section, readable: portsOf(w.inputs, e.Cell), sendable: portsOf(w.sends, e.Cell)}
			value := pick(w.dice, w.bag(input), linked.input(), linked.number(2))
			if len(linked.sendable) > 0 {
				value = ref.Op(value, "+", linked.send())
			}
			r.Results = append(r.Results, ref.Assignment{Input: input, Value: w.storable(e.Port, value)})
		}
		for len(r.Results) == 0 || w.chance(40) {
			input := w.neighbour(pick(w.dice, ref.Main, pick(w.dice, w.Ports...)))
			value := pick(w.dice, w.bag(input), w.within(w.number(2), 4), whole(w.IntN(3)))
			r.Results = append(r.Results, ref.Assignment{Input: input, Value: w.storable(input.Name, value)})
		}
		w.add(r)
	}
	return w.section
}

// separateRules lets at most one rule of each section be true, but for draws, as CheckRules wants.
func (s *space) separateRules() {
	for _, section := range s.Sections() {
		var earlier *ref.Expr
		for _, r := range section.Rules {
			holds := ref.Op(r.Condition.Clone(), "eqv", ref.True())
			if earlier != nil {
				r.Condition = ref.Op(r.Condition, "and", ref.Node(ref.Operator, "not", earlier.Clone()))
				holds = ref.Op(earlier, "or", holds)
			}
			earlier = holds
		}
	}
}

// moveLocalRulesToZone leaves the space without a localTransition.
func (s *space) moveLocalRulesToZone() {
	all := ref.Box{Low: s.Coordinates(0), High: s.Coordinates(s.Count() - 1)}
	s.Zones = slices.Insert(s.Zones, 0, ref.Zone{Box: all, Rules: s.Local})
	s.Local = nil
}
