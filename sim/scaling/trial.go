package scaling

import (
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// A loader reads a model with further options.
type loader func(...sim.LoadOption) (*sim.Model, error)

// checked returns a loader that gives either a usable model or an error.
func checked(users loader) loader {
	return func(options ...sim.LoadOption) (*sim.Model, error) {
		if users == nil {
			return nil, errors.New("got nil, want a function that loads the model")
		}
		m, err := load.Call(func() (*load.Model, error) {
			m, err := users(options...)
			return (*load.Model)(m), err
		})
		return (*sim.Model)(m), err
	}
}

// A bench makes the runs of one study.
type bench struct {
	load        loader
	options     Options
	growth      growth
	available   int
	done, total int
	// first holds the run of each size with which the others must agree.
	first    map[float64]trial
	profiles map[cut]profile
}

// A mode says who runs the processes that were made for a number of cores.
type mode int

const (
	parallel mode = iota
	oneWorker
	// metered is oneWorker with every step timed.
	metered
)

// A trial is one run.
type trial struct {
	size                 float64
	stats                sim.Stats
	protocol             lookahead.Stats
	load, setup, network time.Duration
	outcome              outcome
}

// An outcome is what no number of cores may change.
type outcome struct {
	evaluations, sends, transitions int64
	end                             time.Duration
	cells, outputs                  uint64
}

var digestSeed = maphash.MakeSeed()

// speedupAt compares the trial's rate of work, had it taken the given time, with that of another.
func (t trial) speedupAt(wall time.Duration, base trial) float64 {
	work := func(t trial) int64 { return max(t.outcome.evaluations+t.outcome.transitions, 1) }
	return ratio(work(t), work(base)) * ratio(max(base.stats.Wall, 1), wall)
}

func (b *bench) advance() (err error) {
	if b.options.Progress != nil {
		err = guard.Do(func() { b.options.Progress(b.done, b.total) })
	}
	b.done++
	return err
}

// run makes a trial, and checks it against the first of its size.
func (b *bench) run(ctx context.Context, cpus int, how mode) (trial, error) {
	runtime.GOMAXPROCS(min(cpus, b.available))
	// Like a new process, the run is to get memory from the system, and not clear that of the last.
	debug.FreeOSMemory()
	t, err := b.simulate(ctx, cpus, how)
	if err != nil {
		return t, b.growth.explain(t.size, err)
	}
	first, ok := b.first[t.size]
	if !ok {
		b.first[t.size] = t
	} else if what := first.outcome.difference(t.outcome); what != "" {
		return t, b.growth.explain(t.size, fmt.Errorf("%w: a run for %d cores with %d tiles and one for %d with %d differ in %s",
			ErrDisagree, first.stats.CPUs, first.stats.Tiles, cpus, t.stats.Tiles, what))
	}
	return t, nil
}

func (a outcome) difference(b outcome) string {
	switch {
	case a.cells != b.cells:
		return "the last values of their cells"
	case a.outputs != b.outputs:
		return "what left the top model"
	case a != b:
		return "their events"
	}
	return ""
}

func (b *bench) simulate(ctx context.Context, cpus int, how mode) (trial, error) {
	t := trial{size: b.growth.sizeFor(cpus)}
	began := time.Now()
	loaded, err := b.load(b.growth.options(t.size)...)
	if err != nil {
		return t, err
	}
	t.load = time.Since(began)

	var outputs maphash.Hash
	outputs.SetSeed(digestSeed)
	o := b.options.Run
	o.CPUs = cpus
	if len(b.first) > 0 {
		o.Warn = nil
	}
	o.Output = func(e sim.Event) error {
		_, err := fmt.Fprintln(&outputs, e.Time.Nanoseconds(), e.Port, e.Value)
		return err
	}
	began = time.Now()
	started, err := sim.Start(ctx, loaded, o)
	if err != nil {
		return t, err
	}
	s := (*engine.Simulation)(started)
	if how != parallel {
		s.UseOneWorker()
	}
	if how == metered {
		s.Measure()
	}
	t.setup = time.Since(began)

	began = time.Now()
	_ = s.Advance(s.Until()) // Close returns the failure.
	t.network = time.Since(began)
	result, err := s.Close()
	if err != nil {
		return t, err
	}
	t.protocol = result.Protocol
	t.stats = sim.Stats(result.Stats)
	t.stats.Wall = t.load + t.setup + t.network
	t.outcome = outcome{t.stats.Evaluations, t.stats.Outputs, result.Atomics.Transitions(), t.stats.End, digestCells(result), outputs.Sum64()}
	return t, nil
}

// digestCells hashes every port and variable of every cell.
func digestCells(result *engine.Result) uint64 {
	var digest maphash.Hash
	digest.SetSeed(digestSeed)
	for id, c := range result.Model.Components {
		if c.Space == nil {
			continue
		}
		cells := result.Lattice(model.ComponentID(id))
		for q := range lattice.Quantity(len(c.Space.Ports) + len(c.Space.Variables)) {
			// Writing to a hash cannot fail.
			_ = output.WriteFloats(&digest, c.Space.Cells(), func(from int64, dst []float64) { cells.Read(q, lattice.Cell(from), dst) })
		}
	}
	return digest.Sum64()
}
