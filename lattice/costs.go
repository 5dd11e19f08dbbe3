package lattice

import (
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules"
)

// RuleCosts returns what each rule of some lattices has done, the dearest first. A nil lattice is passed over.
func RuleCosts(lattices []*Lattice) []rules.Cost {
	var machines []*vm.Machine
	for _, l := range lattices {
		if l == nil {
			continue
		}
		for _, t := range l.tiles {
			if t.evaluator != nil {
				machines = append(machines, t.evaluator.Machine())
			}
		}
	}
	var costs []rules.Cost
	for _, c := range vm.Costs(machines) {
		costs = append(costs, rules.Cost(c))
	}
	return costs
}
