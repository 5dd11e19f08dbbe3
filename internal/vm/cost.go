package vm

import (
	"cmp"
	"slices"

	"github.com/celldevs/celldevs/internal/source"
)

// A Cost is what one rule has done. It converts to a rules.Cost.
type Cost struct {
	Pos source.Position
	// Tested counts the evaluations that reached the rule's condition; Applied, those in which it held.
	Tested, Applied int64
	// Cycles is an estimate: the instructions that ran for the rule, each at a typical price.
	Cycles int64
}

// Cost returns the machine's account of a rule, for a Caller to add to.
func (m *Machine) Cost(rule source.Position) *Cost {
	if m.costs == nil {
		m.costs = map[source.Position]*Cost{}
	}
	if m.costs[rule] == nil {
		m.costs[rule] = &Cost{Pos: rule}
	}
	return m.costs[rule]
}

// Costs adds up those of machines that were compiled to be profiled, and returns the dearest rule first.
func Costs(machines []*Machine) []Cost {
	var costs []Cost
	index := map[source.Position]int{}
	for _, m := range machines {
		for pos, c := range m.costs {
			if pos.Line == 0 {
				continue // Code that belongs to no written rule.
			}
			if _, ok := index[pos]; !ok {
				index[pos] = len(costs)
				costs = append(costs, Cost{Pos: pos})
			}
			sum := &costs[index[pos]]
			sum.Tested += c.Tested
			sum.Applied += c.Applied
			sum.Cycles += c.Cycles
		}
	}
	slices.SortFunc(costs, func(a, b Cost) int {
		return cmp.Or(cmp.Compare(b.Cycles, a.Cycles), cmp.Compare(a.Pos.File, b.Pos.File), cmp.Compare(a.Pos.Line, b.Pos.Line))
	})
	return costs
}
