package emit

import (
	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/lower"
)

// leastSharedCost is the cost from which remembering a node beats computing it again.
const leastSharedCost = 3

// roots lists what the code of a rule computes.
func roots(r *lower.Rule) []*graph.Node {
	var list []*graph.Node
	addMask := func(n *graph.Node) {
		for _, c := range conjuncts(n) {
			list = append(list, c.Node)
		}
	}
	addMask(r.Condition)
	for _, effects := range [][]lower.Effect{r.Tested, r.Effects, r.OnChange, r.Checks} {
		for i := range effects {
			for effect := &effects[i]; effect != nil; effect = effect.Next {
				addMask(effect.Where)
				if effect.AndThen != nil {
					addMask(effect.AndThen)
				}
				list = append(list, effect.Args...)
			}
		}
	}
	for _, out := range r.Outputs {
		list = append(append(list, out.Changed, out.Delay), out.Fields...)
	}
	for _, store := range r.Stores {
		list = append(list, store.Where, store.Value)
	}
	return list
}

// countUses adds to uses the users of every node below the roots.
func (e *emitter) countUses(uses map[*graph.Node]int, nodes []*graph.Node) {
	for _, n := range nodes {
		uses[n]++
		if uses[n] == 1 && !e.image.isHoisted(n) && !isUniform(n) {
			e.countUses(uses, n.Args)
		}
	}
}

func isUniform(n *graph.Node) bool { return n.Varies == graph.ByBatch && !n.IsMask() }

// findShared finds the nodes that are worth keeping from one rule to the next.
func (e *emitter) findShared(rules []*lower.Rule) {
	users, inRules := map[*graph.Node]int{}, map[*graph.Node]int{}
	for _, r := range rules {
		e.countUses(users, roots(r))
		e.startRule(r)
		for n := range e.uses {
			inRules[n]++
		}
	}
	e.shared = map[*graph.Node]*memo{}
	for n, count := range inRules {
		if count > 1 && users[n] > 1 && n.Cost >= leastSharedCost && n.Op != graph.Not && !e.image.isHoisted(n) {
			e.shared[n] = &memo{}
		}
	}
}

func (e *emitter) startRule(r *lower.Rule) {
	e.uses = map[*graph.Node]int{}
	e.countUses(e.uses, roots(r))
}

// eachBelow visits the nodes nearest below n that are wanted, and returns the cost of n and of the nodes on the way to them.
func (e *emitter) eachBelow(n *graph.Node, wanted func(*graph.Node) bool, visit func(*graph.Node)) (cost int) {
	seen := map[*graph.Node]bool{}
	var descend func(n *graph.Node)
	descend = func(n *graph.Node) {
		cost += n.OwnCost()
		for _, arg := range n.Args {
			switch {
			case seen[arg] || len(arg.Args) == 0 || isUniform(arg) || e.image.isHoisted(arg):
			case wanted(arg):
				seen[arg] = true
				visit(arg)
			default:
				seen[arg] = true
				descend(arg)
			}
		}
	}
	descend(n)
	return cost
}

// recall makes sure that a shared node has been computed, for all remaining lanes.
func (e *emitter) recall(n *graph.Node, m *memo) location {
	// Recalling these inside would repeat their code for each path that leads to them.
	e.eachBelow(n, func(arg *graph.Node) bool { return e.shared[arg] != nil }, func(arg *graph.Node) {
		_, lasting := e.lasting[arg]
		if _, recalled := e.recalled[arg]; !lasting && !recalled {
			e.recall(arg, e.shared[arg])
		}
	})
	if !m.located {
		m.located = true
		if n.IsMask() {
			m.mask = e.clearedMask()
		} else {
			m.column = e.newColumn()
		}
	}
	certain := !e.skippable
	guarded := e.skippable || m.done != 0
	if guarded && m.done == 0 {
		m.done = e.clearedMask()
	}
	// What is local may be right only for fewer lanes than later rules need.
	local := e.local
	e.local = map[*graph.Node]location{}
	e.acc = nil
	e.within(func() {
		e.lanes = e.remaining
		if guarded {
			e.skip(isa.AndNotSkip, e.scopedMask(), 0, m.done)
			e.combine(isa.Or, m.done, 0, 0)
		}
		switch {
		case n.IsMask():
			e.computeMask(n, m.mask)
		case e.isSmall(n):
			e.computeSmall(n)
			m.column = e.storeSmall(m.column)
		default:
			e.compute(n)
			e.emit(isa.Instruction{Op: isa.Store, X: m.column})
		}
	})
	e.local = local
	if !guarded && !n.IsMask() && !e.isSmall(n) {
		e.acc = n
	}
	if certain {
		e.lasting[n] = m.location
	} else {
		s := e.scope()
		e.recalled[n] = m.location
		s.recalled = append(s.recalled, n)
	}
	return m.location
}
