package lower

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// halfNanosecond is the least delay, in milliseconds, that does not round to zero.
const halfNanosecond = 0.5e-6

// outputs puts each result through the change test of the space's kind of delay.
func (l *lowerer) outputs(p *Plan, r *Rule, results []result) {
	g, remembers := l.g, l.Inertial || l.Combined
	bands := l.startBands()
	latest, touched, filled := map[int]value{}, map[int]*graph.Node{}, map[int]int{}
	timer := Output{Changed: g.Truth(false)}
	for _, result := range results {
		port, old := result.port, l.port(l.self, result.port)
		if remembers {
			if latest[port] == nil {
				latest[port] = l.stored(Latest, port, l.self)
				touched[port] = g.Truth(false)
			}
			old = latest[port]
		}
		changed := g.And(result.where, g.Not(bands.same(old, result)))
		l.doubtChangeTest(port, old[0], result, changed, cmp.Or(r.Pos, r.Source.Pos))
		r.Checks = append(r.Checks, l.takeEffects()...)
		if changed.IsFalse() {
			continue
		}
		l.admit(r, Visible, port, result.value)
		delay := result.delay
		if result.fall != nil {
			delay = g.Select(g.Less(old[0], result.value[0]), delay, result.fall)
		}
		if remembers {
			if touched[port].IsFalse() && filled[port] == lastResultFor(results, port) {
				latest[port] = result.value // Stored only where changed.
			} else {
				latest[port] = l.choose(changed, result.value, old)
			}
			touched[port] = g.Or(touched[port], changed)
		}
		if l.Inertial {
			if timer.Delay != nil {
				delay = g.Select(changed, delay, timer.Delay)
			}
			timer.Changed = g.Or(timer.Changed, changed)
			timer.Delay = delay
		} else {
			r.Outputs = append(r.Outputs, Output{p.slot(port, filled[port]), changed, delay, result.value})
		}
		filled[port]++
	}
	if timer.Delay != nil {
		timer.Slot = p.slot(0, 0)
		r.Outputs = []Output{timer}
	}
	for _, port := range slices.Sorted(maps.Keys(latest)) {
		l.store(r, Latest, port, latest[port], touched[port])
	}
	bands.store(r)
	l.checkDelays(r)
}

// lastResultFor counts the results for a port from 0, and returns the number of the last.
func lastResultFor(results []result, port int) int {
	n := -1
	for _, r := range results {
		if r.port == port {
			n++
		}
	}
	return n
}

// slot returns the slot of the nth result that a rule gives a port.
func (p *Plan) slot(port, nth int) int {
	for i, slotPort := range p.Slots {
		if slotPort == port {
			if nth == 0 {
				return i
			}
			nth--
		}
	}
	p.Slots = append(p.Slots, port)
	return len(p.Slots) - 1
}

func (l *lowerer) checkDelays(r *Rule) {
	if r.Source.Kind == syntax.Direct {
		return
	}
	g := l.g
	var changed *graph.Node
	for i, out := range r.Outputs {
		if changed == nil {
			changed = out.Changed
		}
		changed = g.Or(changed, out.Changed)
		if i+1 < len(r.Outputs) && r.Outputs[i+1].Delay == out.Delay {
			continue
		}
		l.faultWhere(g.And(changed, g.LessOrEqual(out.Delay, g.Constant(-halfNanosecond))), r.Source.Pos,
			"got a delay of %v ms, want none below 0", out.Delay)
		lastRound := g.Within(g.Uniform(vm.LastRoundUniform, graph.Bounds{High: 1}), 1, 1)
		l.faultWhere(g.And(g.And(lastRound, changed), g.Less(out.Delay, g.Constant(halfNanosecond))), r.Source.Pos, vm.EndlessRounds)
		changed = nil
	}
	r.OnChange = l.takeEffects()
}

// Lookahead bounds from below the delay of anything that the plan can send, and names the rule
// that sets the bound. A plan that sends nothing has the longest Duration.
func (p *Plan) Lookahead() (time.Duration, syntax.Position) {
	least, where := time.Duration(math.MaxInt64), syntax.Position{}
	for _, r := range p.Rules {
		for _, out := range r.Outputs {
			if d := vm.Duration(max(out.Delay.Bounds.Low, 0)); d < least && r.Source.Kind != syntax.Direct {
				least, where = d, r.Source.Pos
			}
		}
	}
	return least, where
}
