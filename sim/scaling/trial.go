package scaling

import (
	"cmp"
	"context"
	"fmt"
	"hash/maphash"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
	"github.com/celldevs/celldevs/sim/internal/running/guard"
	"github.com/celldevs/celldevs/sim/internal/running/handle"
	"github.com/celldevs/celldevs/sim/internal/running/loading"
)

// A bench makes the runs of one study.
type bench struct {
	load        loading.Loader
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
	watch := &stopwatch{solo: how != parallel}
	m := (*handle.Model)(loaded).Instrumented(func(o *engine.Options) {
		o.Output = func(at lookahead.Instant, port int, v rules.Value) error {
			_, err := fmt.Fprintln(&outputs, at.Time.Nanoseconds(), at.Round, port, v)
			return err
		}
		o.Measure, o.Recorders, watch.until = how == metered, []engine.Recorder{watch}, o.Until
	})
	o := b.options.Run
	o.CPUs = cpus

	began = time.Now()
	result, err := sim.Run(ctx, (*sim.Model)(m), o)
	if err = cmp.Or(watch.failure, err); err != nil {
		return t, err
	}
	t.setup, t.network, t.protocol = watch.started.Sub(began), watch.ended.Sub(watch.started), watch.run.Protocol
	t.stats = result.Stats
	t.stats.Wall = t.load + t.setup + t.network
	t.outcome = outcome{
		t.stats.Evaluations, t.stats.Outputs, watch.run.Atomics.Transitions(), t.stats.End, digestCells(m.Checked(), watch.run), outputs.Sum64(),
	}
	return t, nil
}

// digestCells hashes every port and variable of every cell.
func digestCells(m *model.Model, result *engine.Result) uint64 {
	var digest maphash.Hash
	digest.SetSeed(digestSeed)
	for id, c := range m.Components {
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

// A stopwatch is a recorder that times the network. If solo, it runs the network itself, on one
// worker, and leaves nothing for the workers that the tiles were cut for.
type stopwatch struct {
	// Recorder is nil: its other methods are for checkpoints.
	engine.Recorder
	solo           bool
	until          time.Duration
	started, ended time.Time
	failure        error
	run            *engine.Result
}

func (s *stopwatch) Attach(ctx context.Context, net *lookahead.Network, run *engine.Result, _ *checkpoint.Journal) {
	s.run = run
	if s.started = time.Now(); s.solo {
		_, s.failure = net.Run(ctx, s.until, 1)
		s.ended = time.Now()
	}
}

func (s *stopwatch) Finish(_ context.Context, _, _ time.Duration) error {
	if !s.solo {
		s.ended = time.Now()
	}
	return nil
}
