package lattice

import "github.com/celldevs/celldevs/rules"

// RuleCosts returns what each rule of some lattices has done, the dearest first. A nil lattice is passed over.
func RuleCosts(lattices []*Lattice) []rules.Cost {
	var machines []*rules.Machine
	for _, l := range lattices {
		if l == nil {
			continue
		}
		for _, t := range l.tiles {
			machines = append(machines, t.machine)
		}
	}
	return rules.Costs(machines)
}
