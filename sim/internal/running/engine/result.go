package engine

import (
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/atomics"
)

// Stats has the fields of sim.Stats, where they are described.
type Stats struct {
	Cells                  int64
	Tiles, CPUs            int
	Kernels                string
	Evaluations, Outputs   int64
	Messages, NullMessages int64
	Recoveries             int64
	End, Wall              time.Duration
}

// A Result is the state that a simulation has reached.
type Result struct {
	Model *model.Model
	// Until is the time at which it was closed.
	Until    time.Duration
	Stats    Stats
	Protocol lookahead.Stats
	Atomics  *atomics.Models
	// lattices has an element for each component, nil for an atomic model.
	lattices []*lattice.Lattice
}

// Lattice returns the cells of a component, or nil if it is an atomic model.
func (r *Result) Lattice(c model.ComponentID) *lattice.Lattice { return r.lattices[c] }

// RuleCosts returns what each rule has done, the dearest first.
func (r *Result) RuleCosts() []rules.Cost { return lattice.RuleCosts(r.lattices) }

// count brings the result's Stats up to date.
func (s *Simulation) count() {
	r := &s.result
	r.Stats = Stats{
		CPUs: s.options.CPUs, Kernels: s.options.Options.Kernels.Name(), End: max(r.Atomics.End(), s.events.last),
		Messages: r.Protocol.Messages, NullMessages: r.Protocol.NullMessages, Recoveries: r.Protocol.Recoveries,
	}
	for i, l := range r.lattices {
		if l == nil {
			continue
		}
		counts := l.Stats()
		r.Stats.Cells += s.model.Components[i].Space.Cells()
		r.Stats.Kernels = vm.Slower(r.Stats.Kernels, counts.Kernels)
		r.Stats.Tiles += counts.Tiles
		r.Stats.Evaluations += counts.Evaluations
		r.Stats.Outputs += counts.Outputs
		r.Stats.End = max(r.Stats.End, counts.End)
	}
}
