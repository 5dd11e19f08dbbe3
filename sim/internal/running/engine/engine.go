// Package engine runs a checked model: it makes the tiles of its spaces, its atomic models, its
// events and its observers the processes of one network.
package engine

import (
	"cmp"
	"context"
	"errors"
	"os"
	"runtime"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/atomics"
)

// DefaultTolerance is CD++'s.
const DefaultTolerance = lattice.DefaultTolerance

// KernelsVariable is the environment variable that forces a set of kernels.
const KernelsVariable = "CELLDEVS_KERNELS"

// Options are the settings of a run. No result depends on CPUs, Tiles or Kernels.
type Options struct {
	// Until is inclusive, and may be lookahead.Forever.
	Until time.Duration
	// CPUs, Tiles (of each space) and MaxRounds have defaults if 0.
	CPUs, Tiles int
	MaxRounds   int64
	Seed        uint64
	// Tolerance is taken as it is, even if 0.
	Tolerance float64
	// Events are sorted by time.
	Events []model.Event
	// Kernels, if empty, are those of KernelsVariable or else the best.
	Kernels string
	// Bands is CD++'s quantum.
	Bands lattice.Quantizer
	// CheckRules makes it a fault for two true rules to disagree.
	CheckRules bool
	// StopOnUndefined makes it a fault for a rule to turn a number into the undefined value, or to overflow.
	StopOnUndefined bool
	// ProfileRules counts what each rule does, for Result.RuleCosts.
	ProfileRules bool
	// Measure times every step, for Result.Protocol.
	Measure bool

	Recorders []Recorder
	// Checkpoint, if not empty, is where the run is saved: after each CheckpointEvery of real time,
	// when it is cancelled, and at the end. Resume is a checkpoint to go on from.
	Checkpoint, Resume string
	CheckpointEvery    time.Duration

	// Trace gets each round that has a send, in order. The values are sorted by component,
	// cell and port, then as queued, and are valid during the call.
	Trace func(at lookahead.Instant, sent []Sent) error
	// Output gets what leaves the top model, in order.
	Output func(at lookahead.Instant, port int, v rules.Value) error
	// Progress is called a few times a second.
	Progress func(modelTime time.Duration)
	// Warn is called at the end, with the first case of each kind of warning.
	Warn func(string)
}

// A Sent is a value from a cell's lattice.Port, an atomic model's output or the top model's input.
type Sent struct {
	Component model.ComponentID
	Cell      lattice.Cell
	Port      int
	Value     rules.Value
}

// Stats are the figures of a run.
type Stats struct {
	Cells                              int64
	Tiles, CPUs                        int
	Kernels                            string
	Evaluations, Outputs               int64
	Messages, NullMessages, Recoveries int64
	// End is the time of the last round.
	End, Wall time.Duration
}

// A Result is the state in which a run ended.
type Result struct {
	Stats    Stats
	Protocol lookahead.Stats
	Atomics  *atomics.Placement
	// Unsaved is why the checkpoint at the end could not be written, which does not lose the result.
	Unsaved error
	// lattices has an element for each component, nil for an atomic model.
	lattices []*lattice.Lattice
}

// Lattice returns the cells of a component, or nil if it is an atomic model.
func (r *Result) Lattice(c model.ComponentID) *lattice.Lattice { return r.lattices[c] }

// RuleCosts returns what each rule has done, the dearest first.
func (r *Result) RuleCosts() []rules.Cost { return lattice.RuleCosts(r.lattices) }

// A simulation is a model wired into a network.
type simulation struct {
	Result
	model   *model.Model
	options Options
	net     *lookahead.Network
	kernels rules.Kernels
	// chosenRounds is set if the limit on rounds is not the user's.
	chosenRounds bool
	events       *eventSource
	// reached is the time of the next checkpoint, and resumed that of the one from which the run began.
	reached, resumed time.Duration
}

// Run simulates a model.
func Run(ctx context.Context, m *model.Model, o Options) (*Result, error) {
	started := time.Now()
	s, err := start(m, o)
	if err != nil {
		return nil, err
	}
	defer s.attachRecorders(ctx)()
	if o.Checkpoint != "" {
		err = s.Atomics.CanSave()
	}
	if err == nil && o.Resume != "" {
		err = s.resume()
	}
	if err == nil {
		err = s.advance(ctx)
		s.warn(ctx, err)
	}
	if closing := s.Atomics.Close(); err == nil {
		err = closing
	}
	if err != nil {
		return nil, err
	}
	s.count()
	for _, r := range o.Recorders {
		if err := r.Finish(ctx, o.Until, s.Stats.End); err != nil {
			return nil, cmp.Or(s.Unsaved, err)
		}
	}
	s.Stats.Wall = time.Since(started)
	return &s.Result, nil
}

func start(m *model.Model, o Options) (*simulation, error) {
	kernels, err := rules.KernelsNamed(cmp.Or(o.Kernels, os.Getenv(KernelsVariable)))
	if err != nil {
		return nil, err
	}
	if o.CPUs <= 0 {
		o.CPUs = runtime.GOMAXPROCS(0)
	}
	chosenRounds := o.MaxRounds <= 0
	if chosenRounds {
		o.MaxRounds = defaultMaxRounds(m)
	}
	s := &simulation{model: m, options: o, net: lookahead.New(), kernels: kernels, chosenRounds: chosenRounds}
	if s.Atomics, err = atomics.Place(s.net, m, atomics.Options{Seed: o.Seed, CPUs: o.CPUs, MaxRounds: o.MaxRounds}); err != nil {
		return nil, err
	}
	if err := s.addSpaces(); err != nil {
		return nil, errors.Join(err, s.Atomics.Close())
	}
	s.wire()
	if o.Measure {
		s.net.Measure()
	}
	return s, nil
}

// advance runs the network to the stop time.
func (s *simulation) advance(ctx context.Context) (err error) {
	if s.options.Progress != nil {
		defer every(100*time.Millisecond, func() { s.options.Progress(s.net.Progress()) })()
	}
	if s.options.Checkpoint != "" {
		return s.advanceSaving(ctx)
	}
	s.Protocol, err = s.net.Run(ctx, s.options.Until, s.options.CPUs)
	return err
}

// every calls do from another goroutine until stop returns.
func every(period time.Duration, do func()) (stop func()) {
	ticker, done := time.NewTicker(period), make(chan struct{})
	go func() {
		for {
			select {
			case <-ticker.C:
				do()
			case <-done:
				return
			}
		}
	}()
	return func() {
		ticker.Stop()
		done <- struct{}{}
	}
}

// warn reports the warnings that every tiling would have met before the run ended.
func (s *simulation) warn(ctx context.Context, failure error) {
	until := lookahead.Never()
	if fault, ok := errors.AsType[*lattice.Fault](failure); ok {
		until = fault.At
	} else if failure != nil || ctx.Err() != nil {
		return
	}
	for _, l := range s.lattices {
		if l == nil || s.options.Warn == nil {
			continue
		}
		for _, warning := range l.Warnings(until) {
			s.options.Warn(warning.Error())
		}
	}
}

func (s *simulation) count() {
	s.Stats = Stats{
		CPUs: s.options.CPUs, Kernels: s.kernels.Name(), End: max(s.Atomics.End(), s.events.last),
		Messages: s.Protocol.Messages, NullMessages: s.Protocol.NullMessages, Recoveries: s.Protocol.Recoveries,
	}
	for i, l := range s.lattices {
		if l == nil {
			continue
		}
		counts := l.Stats()
		s.Stats.Cells += s.model.Components[i].Space.Cells()
		s.Stats.Tiles += counts.Tiles
		s.Stats.Evaluations += counts.Evaluations
		s.Stats.Outputs += counts.Outputs
		s.Stats.End = max(s.Stats.End, counts.End)
	}
}
