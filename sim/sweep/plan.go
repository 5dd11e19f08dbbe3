package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

const maxRuns = 1_000_000

var errTooMany = fmt.Errorf("got more than %d runs (the limit on a sweep)", maxRuns)

// A Plan is every combination of the values of its axes, each with every seed.
type Plan struct {
	// Load reads the model with some parameters set. It is called from several goroutines,
	// and the runs that differ only in their seeds share one model.
	Load func(set ...sim.LoadOption) (*sim.Model, error)
	Axes []Axis
	// Seeds is the number of seeds, counted up from Run.Seed; 0 means 1.
	Seeds int
	// Run holds for every run, but its CPUs is for all of them together. It can have no recorders,
	// checkpoints or callbacks.
	Run sim.Options
	// Jobs is the number of runs at a time; by default, one for each core.
	Jobs int
	// With Shards above 0, only every Shards-th run is done. Shard may count from 0 or from 1.
	Shard, Shards int

	// Quantity, unless it is zero, is the only one that is summed up.
	Quantity sim.Quantity
	// Probes are summed up too.
	Probes []sim.Probe
	// Keep lists the kinds of file to write for each run: "html" for its page, or one that
	// [sim.RecordFinal] knows, such as "npy".
	Keep []string

	// Finished, if set, is told of each run that ends, one at a time, with the error if it failed.
	Finished func(name string, err error, sofar Tally)
	// Warn, if set, is told of what may be a mistake: that runs had warnings, or that the folder
	// goes on with the text of a bundled model that has since been corrected.
	Warn func(message string)
}

// check refuses what would fail every run.
func (p *Plan) check(m *sim.Model) error {
	if err := engine.CheckTolerance(p.Run.Tolerance); err != nil {
		return err
	}
	switch o := p.Run; {
	case p.Seeds < 0 || p.Jobs < 0 || o.CPUs < 0:
		return fmt.Errorf("got %d Seeds, %d Jobs and %d CPUs, want none below 0", p.Seeds, p.Jobs, o.CPUs)
	case p.Shard < 0 || p.Shard > p.Shards:
		return fmt.Errorf("got shard %d of %d, want one from 0 to the number of shards", p.Shard, p.Shards)
	case o.Seed > math.MaxUint64-uint64(p.seeds()-1):
		return fmt.Errorf("got %d seeds from %d on, want the last to fit in 64 bits", p.Seeds, o.Seed)
	case len(o.Recorders) > 0 || o.Checkpoint != "" || o.Resume != "" || o.Output != nil || o.Progress != nil || o.Warn != nil:
		return errors.New("the runs of a sweep cannot share recorders, checkpoints or callbacks")
	}
	var known []string
	for _, parameter := range m.Parameters() {
		known = append(known, parameter.Name)
	}
	count, set := float64(p.seeds()), map[string]bool{}
	for _, axis := range p.Axes {
		name := strings.ToLower(axis.Name)
		sorted := slices.Sorted(slices.Values(axis.Values))
		switch {
		case len(known) == 0:
			return fmt.Errorf("got the parameter %q, but the model has none", axis.Name)
		case !slices.Contains(known, name):
			return fmt.Errorf("got the parameter %q, want one of %s", axis.Name, strings.Join(known, ", "))
		case set[name]:
			return fmt.Errorf("got the parameter %s twice, want all its values in one list", name)
		case len(sorted) == 0 || math.IsNaN(sorted[0]):
			return fmt.Errorf("got the values %v for %s, want one or more numbers", axis.Values, name)
		}
		for i := 1; i < len(sorted); i++ {
			if sorted[i] == sorted[i-1] {
				return fmt.Errorf("got %s=%s twice, want each value once", name, spell(sorted[i]))
			}
		}
		count *= float64(len(sorted))
		set[name] = true
	}
	if count > maxRuns {
		return errTooMany
	}
	return nil
}

func (p *Plan) seeds() int { return max(p.Seeds, 1) }

func (p *Plan) inShard(run int) bool { return p.Shards == 0 || (run+1)%p.Shards == p.Shard%p.Shards }
