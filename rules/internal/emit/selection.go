package emit

import (
	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/rules/internal/graph"
)

// leastSkippedCost is the cost from which a branch is worth a skip.
const leastSkippedCost = 24

func (e *emitter) selection(n *graph.Node) {
	where := e.mask(n.Args[0])
	then, otherwise := n.Args[1], n.Args[2]
	e.branch(then, isa.AndSkip, where)
	e.branch(otherwise, isa.AndNotSkip, where)
	if !e.isReady(then) && e.isReady(otherwise) {
		elsewhere := e.scopedMask()
		e.combine(isa.Not, elsewhere, where, 0)
		where = elsewhere
		then, otherwise = otherwise, then
	}
	e.applyTo(isa.Instruction{Op: isa.LoadWhere, A: where}, otherwise, then)
}

// branch computes a costly branch that nothing else uses for just the lanes that choose it.
// Its faults and sends are effects, and have happened for all.
func (e *emitter) branch(n *graph.Node, narrow isa.Op, where isa.Mask) {
	isCommon := func(n *graph.Node) bool { return e.uses[n] > 1 || e.shared[n] != nil }
	if n.Cost < leastSkippedCost || isCommon(n) || e.isReady(n) || e.image.isHoisted(n) {
		return
	}
	var common []*graph.Node
	if e.eachBelow(n, isCommon, func(arg *graph.Node) { common = append(common, arg) }) < leastSkippedCost {
		return
	}
	for _, arg := range common {
		if arg.IsMask() {
			e.mask(arg)
		} else {
			e.operand(arg)
		}
	}
	column := e.scopedColumn()
	e.within(func() {
		chosen := e.scopedMask()
		e.skip(narrow, chosen, e.lanes, where)
		e.lanes = chosen
		e.load(n)
		e.emit(isa.Instruction{Op: isa.Store, X: column})
	})
	e.remember(n, location{column: column})
}
