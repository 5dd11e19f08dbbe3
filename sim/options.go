package sim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// Options say how to run a model. The zero value runs it to its own stop time, on every core.
type Options struct {
	// Until is the last time that is simulated, as in new(2 * time.Second).
	// If it is nil, the model's own stop time holds.
	Until *time.Duration
	// Seed chooses the random draws.
	Seed uint64
	// Events are sent to the top model. Those of one time arrive in the order listed.
	Events []Event
	// Tolerance is how far apart two numbers may be and still be equal, as in new(1e-12); it may be 0.
	// If it is nil, the model's own holds, or else 1e-8, which exact arithmetic lowers for small values.
	Tolerance *float64

	// CPUs is the number of cores to use, and Tiles the number of parts to cut a space into;
	// 0 leaves the choice to the run. Tiles is lowered to what the space can hold.
	CPUs, Tiles int
	// MaxRounds limits the rounds of one instant, to stop an endless chain of zero delays.
	// With 0 the limit suits the size of the model.
	MaxRounds int64
	// StopOnUndefined makes it a fault for a rule to turn a number into the undefined value, or to overflow.
	StopOnUndefined bool
	// ProfileRules counts what each rule does, for Result.RuleCosts. It slows the run.
	ProfileRules bool

	// Checkpoint is a file in which the run is saved: whenever CheckpointEvery of real time has passed
	// (by default ten minutes), when the context is cancelled, and at the end.
	Checkpoint      string
	CheckpointEvery time.Duration
	// Resume is a checkpoint to go on from. The model, Seed, Events and Tolerance must be those that it was
	// made with. One from an earlier release goes on with the model's text and arithmetic of that time.
	Resume string

	// Recorders follow the run.
	Recorders []Recorder
	// Output gets each value that leaves the top model, in order. An error ends the run.
	// A run that is cancelled and has a Checkpoint does not wait long for a call that blocks;
	// the values that Output has not had are saved, and the resumed run begins with them.
	Output func(Event) error
	// Progress gets the model time that has been reached, now and then.
	// It may be called while Output or Warn is running.
	Progress func(time.Duration)
	// Warn gets what happened that may be a mistake, but does not stop the run.
	Warn func(message string)
}

// An Event is a value on a port of the top model.
type Event struct {
	Time  time.Duration
	Port  string
	Value rules.Value
}

// LoadEvents reads a file of events for the model: a time, a port and a value for each.
func (m *Model) LoadEvents(path string) ([]Event, error) {
	if err := m.usable(); err != nil {
		return nil, err
	}
	loaded, err := modelfile.LoadEvents(path, m.checked())
	if err != nil {
		return nil, err
	}
	events := make([]Event, len(loaded))
	for i, e := range loaded {
		events[i] = Event{e.Time, m.checked().Inputs[e.Port], e.Value}
	}
	return events, nil
}

// forEngine puts the options in the engine's terms, which checks the rest.
func (o Options) forEngine(m *model.Model) (engine.Options, error) {
	e := engine.Options{
		Options: lattice.Options{
			CPUs: o.CPUs, Tiles: o.Tiles, MaxRounds: o.MaxRounds, StopOnUndefined: o.StopOnUndefined, ProfileRules: o.ProfileRules,
		},
		Until: *cmp.Or(o.Until, &m.Stop), Seed: o.Seed, Tolerance: o.Tolerance,
		Checkpoint: o.Checkpoint, CheckpointEvery: o.CheckpointEvery, Resume: o.Resume,
		Progress: o.Progress, Warn: o.Warn,
	}
	if o.Output != nil {
		e.Output = func(at lookahead.Instant, port int, v rules.Value) error {
			return o.Output(Event{at.Time, m.Outputs[port], v})
		}
	}
	var err error
	e.Events, err = resolveEvents(o.Events, m.Inputs)
	slices.SortStableFunc(e.Events, func(a, b model.Event) int { return cmp.Compare(a.Time, b.Time) })
	return e, err
}

func resolveEvents(events []Event, inputs []string) ([]model.Event, error) {
	ports := make(map[string]int, len(inputs))
	for i, name := range inputs {
		ports[strings.ToLower(name)] = i
	}
	resolved := make([]model.Event, len(events))
	for i, e := range events {
		port, ok := ports[strings.ToLower(e.Port)]
		if !ok {
			return nil, fmt.Errorf("event %d: %w", i, unknownName("input port", e.Port, inputs))
		}
		if e.Time < 0 {
			return nil, fmt.Errorf("event %d: got time %v, want 0 or later", i, e.Time)
		}
		resolved[i] = model.Event{Time: e.Time, Port: port, Value: e.Value}
	}
	return resolved, nil
}
