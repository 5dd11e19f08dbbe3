package emit

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/lower"
)

func (e *emitter) plan(p *lower.Plan) *Program {
	// Effects before and after the rules are those of rules that never hold.
	never := graph.New().Truth(false)
	rules := slices.Concat([]*lower.Rule{{Tested: p.Before, Condition: never}}, p.Rules, []*lower.Rule{{Tested: p.After, Condition: never}})
	e.findShared(rules)
	out := newOutputs(e, p)
	e.within(func() {
		if slices.ContainsFunc(p.Rules, takesSomeLanes) {
			e.remaining = e.scopedMask()
			e.combine(isa.Or, e.remaining, 0, 0)
		}
		e.lanes = e.remaining
		for len(rules) > 0 && !e.needsCode(rules[len(rules)-1]) {
			rules = rules[:len(rules)-1]
		}
		for i, r := range rules {
			e.rule(r, out, i < len(rules)-1)
		}
	})
	return e.finish()
}

func takesSomeLanes(r *lower.Rule) bool { return r.Condition.Op != graph.Truth }

func (e *emitter) needsCode(r *lower.Rule) bool {
	return len(r.Tested)+len(r.Effects)+len(r.Outputs)+len(r.Checks)+len(r.Stores) > 0 || e.image.layout.Tallied && !r.Condition.IsFalse()
}

// rule emits a rule, and takes its lanes away from any that follow.
func (e *emitter) rule(r *lower.Rule, out *outputs, followed bool) {
	program := e.scope()
	e.startRule(r)
	e.rulePos = r.Pos
	e.tally(Tally{Tests: true})
	e.within(func() {
		e.effects(r.Tested)
		if r.Condition.IsFalse() {
			return
		}
		e.narrow(r.Condition)
		e.tally(Tally{Applies: true})
		e.effects(r.Effects)
		out.emit(r)
		e.checks(r.Checks)
		e.stores(r.Stores)
		if followed {
			program.skips = append(program.skips, len(e.Code))
			e.combine(isa.AndNotSkip, e.remaining, e.remaining, e.lanes)
		}
	})
}

func (e *emitter) effects(list []lower.Effect) {
	for i := range list {
		e.within(func() { e.effect(&list[i]) })
	}
}

func (e *emitter) effect(effect *lower.Effect) {
	if effect.Flag != 0 {
		unflagged := e.scopedMask()
		e.skip(isa.AndNotSkip, unflagged, e.lanes, firstFlag+isa.Mask(effect.Flag))
	}
	e.within(func() {
		e.narrow(effect.Where)
		if effect.AndThen != nil {
			e.narrow(effect.AndThen)
		}
		e.call(Call{Effect: effect}, effect.Args)
	})
	if effect.Next != nil {
		e.effect(effect.Next)
	}
}

// checks first computes each guarded number outside the effect's scope, so that a store need not compute it again.
func (e *emitter) checks(list []lower.Effect) {
	for i, effect := range list {
		if effect.Guard != nil && !e.isSmall(effect.Guard.Value()) {
			e.prepare(effect.Guard.Value())
		}
		e.effects(list[i : i+1])
	}
}

// stores writes planes, each with what was computed from the planes as they were before.
func (e *emitter) stores(list []lower.Store) {
	if len(list) == 0 {
		return
	}
	values := make([]isa.Operand, len(list))
	for i, s := range list {
		e.mask(literalOf(s.Where).Node)
		if i == 0 {
			continue
		}
		overwritten := func(earlier lower.Store) bool { return earlier.Plane == s.Value.Index }
		if s.Value.Op == graph.Read && slices.ContainsFunc(list[:i], overwritten) {
			e.load(s.Value)
			values[i] = e.keep(s.Value)
		} else {
			values[i] = e.operand(s.Value)
		}
	}
	for i, s := range list {
		e.within(func() {
			if l := literalOf(s.Where); !l.IsTrue() {
				where := e.scopedMask()
				e.skip(l.pick(isa.AndSkip, isa.AndNotSkip), where, e.lanes, e.mask(l.Node))
				e.lanes = where
			}
			store := isa.Instruction{Op: isa.StoreWhere, X: e.image.plane(s.Plane, 0), A: e.lanes}
			switch {
			case store.X.Kind == isa.BytePlane && (isByteConstant(s.Value) || i == 0 && e.isSmall(s.Value)):
				store.Op = isa.StoreSmallWhere
				e.loadSmall(s.Value)
			case i == 0:
				e.load(s.Value)
			default:
				e.emit(isa.Instruction{Op: isa.Load, X: values[i]})
			}
			e.emit(store)
		})
	}
}
