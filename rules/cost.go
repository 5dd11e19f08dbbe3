package rules

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/rules/internal/emit"
)

// A Cost is what one rule has done.
type Cost struct {
	Pos Position
	// Tested counts the evaluations that reached the rule's condition; Applied, those in which it held.
	Tested, Applied int64
	// Cycles is an estimate: the instructions that ran for the rule, each at a typical price.
	Cycles int64
}

func (m *Machine) tally(t *emit.Tally, lanes uint64) {
	c := m.costs[t]
	if c == nil {
		if m.costs == nil {
			m.costs = map[*emit.Tally]*Cost{}
		}
		c = &Cost{Pos: t.Rule}
		m.costs[t] = c
	}
	cells := int64(bits.OnesCount64(lanes))
	if c.Cycles += int64(t.PerBatch) + cells*int64(t.PerLane); t.Tests {
		c.Tested += cells
	} else if t.Applies {
		c.Applied += cells
	}
}

// Costs adds up those of machines that were compiled to be Profiled, and returns the dearest rule first.
func Costs(machines []*Machine) []Cost {
	var costs []Cost
	index := map[Position]int{}
	for _, m := range machines {
		for _, c := range m.costs {
			if c.Pos.Line == 0 {
				continue // Code that belongs to no written rule.
			}
			if _, ok := index[c.Pos]; !ok {
				index[c.Pos], costs = len(costs), append(costs, Cost{Pos: c.Pos})
			}
			sum := &costs[index[c.Pos]]
			sum.Tested, sum.Applied, sum.Cycles = sum.Tested+c.Tested, sum.Applied+c.Applied, sum.Cycles+c.Cycles
		}
	}
	slices.SortFunc(costs, func(a, b Cost) int {
		return cmp.Or(cmp.Compare(b.Cycles, a.Cycles), cmp.Compare(a.Pos.File, b.Pos.File), cmp.Compare(a.Pos.Line, b.Pos.Line))
	})
	return costs
}
