package lower

import (
	"maps"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// A result is a value for a port, before the change test.
type result struct {
	port int
	assigned
	// where is the mask of the cells that have the result at all.
	where *graph.Node
	// delay is in milliseconds; fall, if not nil, replaces it unless the value rises.
	delay, fall *graph.Node
}

func (l *lowerer) source(s Source) *Plan {
	l.fired = -1
	l.firstDraw = 0
	l.chosen = nil
	l.drew = false
	l.readsBags = false
	l.counts = map[counted]*graph.Node{}
	l.variables = map[int]assigned{}
	l.reached = l.g.Truth(true)
	p := &Plan{}
	switch s.Kind {
	case Formula:
		l.formula(p, s)
	case Release:
		l.release(p, s.Port)
	case NativeRules:
		l.native(p, s)
	default:
		l.fired = s.Port
		l.confluence()
		p.Before = l.takeEffects()
		if s.Kind == TakeInput {
			l.takeInput(p, s)
		} else {
			l.rules(p, s)
		}
	}
	p.ReadsBags = l.readsBags
	return p
}

// always starts a rule whose condition is true.
func (l *lowerer) always(p *Plan, pos syntax.Position) *Rule {
	r := &Rule{Condition: l.g.Truth(true), Source: syntax.Delay{Pos: pos}}
	p.Rules = append(p.Rules, r)
	return r
}

func (l *lowerer) formula(p *Plan, s Source) {
	r := l.always(p, s.Pos)
	v := l.plain(l.number(s.Formula))
	r.Effects = l.takeEffects()
	l.guard(l.nameOf(s.Target.Role, s.Target.Index), nil, assigned{v, []*origin{l.originOf(s.Formula, 0)}}, s.Pos)
	r.Checks = l.takeEffects()
	l.store(r, s.Target.Role, s.Target.Index, v, r.Condition)
}

// nameOf names a port or a variable in a message.
func (l *lowerer) nameOf(role Role, owner int) string {
	if role == Variable {
		return "$" + l.Variables[owner]
	}
	return "port " + l.Ports[owner]
}

func (l *lowerer) takeInput(p *Plan, s Source) {
	r := l.always(p, s.Pos)
	taken := assigned{value: l.input(input{firstLinked, l.fired})}
	l.outputs(p, r, []result{{assigned: taken, where: r.Condition, delay: l.g.Constant(vm.Milliseconds(s.Delay))}})
}

func (l *lowerer) native(p *Plan, s Source) {
	r := l.always(p, s.Pos)
	r.Effects = []Effect{{Kind: Native, Where: r.Condition, Pos: s.Pos}}
	delays := graph.Anything()
	delays.Low = vm.Milliseconds(s.Delay)
	delays.Undefined = false
	var results []result
	for port := range l.Ports {
		first := port * NativeColumns
		results = append(results, result{
			port:     port,
			assigned: assigned{value: l.plain(l.g.Supplied(first+NativeValue, graph.Anything()))},
			where:    l.g.Within(l.g.Supplied(first+NativeAssigned, graph.Bounds{High: 1}), 1, 1),
			delay:    l.g.Supplied(first+NativeDelay, delays),
		})
		if s.Bags {
			for _, role := range vm.BagRoles {
				l.plane(role, port)
			}
		}
	}
	for i := range l.written {
		l.written[i] = graph.Anything()
	}
	l.outputs(p, r, results)
}

func (l *lowerer) rules(p *Plan, s Source) {
	if l.CheckRules {
		l.checkAgreement(s.Parts)
		p.Before = append(p.Before, l.takeEffects()...)
	}
	unknown, drew := l.g.Truth(false), false
	for _, part := range s.Parts {
		l.firstDraw = part.FirstDraw
		for _, tree := range part.Rules {
			l.drew = false
			c := l.condition(tree.Condition)
			unknown = l.g.Or(unknown, c.unknown)
			drew = drew || l.drew
			r := &Rule{Pos: tree.Pos, Tested: l.takeEffects(), Condition: c.holds, Source: tree.Delay}
			p.Rules = append(p.Rules, r)
			if !c.holds.IsFalse() {
				l.body(p, r, tree)
			}
			if c.holds.IsTrue() {
				return
			}
		}
	}
	l.noRuleIsTrue(s, unknown, drew)
	p.After = l.takeEffects()
}

func (l *lowerer) noRuleIsTrue(s Source, unknown *graph.Node, drew bool) {
	if s.Parts == nil {
		l.fault(s.Pos, "the cell is in no zone, and the space has no localTransition")
		return
	}
	text := "no rule of [" + s.Name + "] is true"
	l.effect(Effect{Kind: Warning, Where: unknown, Pos: s.Pos, Text: text + ", and one is undefined; the cell stays as it is"})
	if drew {
		l.effect(Effect{Kind: Warning, Where: l.g.Not(unknown), Pos: s.Pos, Text: text + ", and one is random; the cell stays as it is"})
	} else {
		l.faultWhere(l.g.Not(unknown), s.Pos, text)
	}
}

func (l *lowerer) body(p *Plan, r *Rule, tree *syntax.Rule) {
	results := l.results(tree)
	r.Effects = l.takeEffects()
	for _, variable := range slices.Sorted(maps.Keys(l.variables)) {
		l.guard(l.nameOf(Variable, variable), l.stored(Variable, variable, l.self), l.variables[variable], tree.Pos)
		l.store(r, Variable, variable, l.variables[variable].value, l.g.Truth(true))
	}
	clear(l.variables)
	for _, result := range results {
		l.guard(l.nameOf(Visible, result.port), l.port(l.self, result.port), result.assigned, tree.Pos)
	}
	r.Checks = l.takeEffects()
	l.outputs(p, r, results)
}

// results lowers the delay, then the assignments, then the results. It leaves the new values in l.variables.
func (l *lowerer) results(tree *syntax.Rule) []result {
	timing := result{where: l.g.Truth(true), delay: l.g.Constant(0)}
	if tree.Delay.Length != nil {
		timing.delay = l.delay(tree.Delay.Length)
	}
	if tree.Delay.Fall != nil {
		timing.fall = l.delay(tree.Delay.Fall)
	}
	for _, a := range tree.Assignments {
		v := l.assign(a.Value)
		if i := slices.Index(l.Variables, a.Variable); i >= 0 {
			l.variables[i] = v
		} else {
			l.fault(a.Pos, "no state variable $"+a.Variable)
		}
	}
	var results []result
	for _, written := range tree.Results {
		r := timing
		r.assigned = l.assign(written.Value)
		r.port = slices.Index(l.Ports, written.Port)
		if r.port >= 0 {
			results = append(results, r)
		} else if written.Port != "" {
			l.fault(written.Pos, "no neighbour port "+written.Port)
		}
	}
	return results
}

func (l *lowerer) delay(e syntax.Expr) *graph.Node {
	n := l.number(e)
	l.faultWhere(l.g.Undefined(n), e.Position(), "the delay is undefined")
	if !l.Exact {
		return l.g.Arithmetic(graph.Truncate, n)
	}
	return n
}

func (l *lowerer) store(r *Rule, role Role, owner int, v value, where *graph.Node) {
	if where.IsFalse() {
		return
	}
	l.admit(r, role, owner, v)
	for field, n := range v {
		plane := l.plane(role, owner*len(v)+field)
		if unchanged := n.Op == graph.Read && n.Index == plane && n.Neighbour == l.self; !unchanged {
			r.Stores = append(r.Stores, Store{plane, where, n})
		}
	}
}
