package reference_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// A setting is a way to run the engine. None may change the outcome.
type setting struct {
	tiles, cpus int
	kernels     string
	// traced runs have an observer, which changes how the tiles are scheduled.
	traced bool
	// profiled runs count what each rule does, in programs of their own.
	profiled bool
	// A run with resumedTiles is saved after the time breakAt, and resumed on so many tiles.
	// A stepped one is advanced to that time, and only then given the events that it can wait for.
	resumedTiles int
	stepped      bool
	breakAt      time.Duration
}

// A product is a model as the real loader reads it from the reference's files.
type product struct {
	source *ref.Model
	model  *model.Model
	events []model.Event
}

func load(m *ref.Model) (*product, error) {
	dir, err := os.MkdirTemp("", "celldevs")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	for name, text := range m.Files() {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			return nil, err
		}
	}
	loaded, report := modelfile.Load(filepath.Join(dir, ref.ModelFile), modelfile.Options{})
	if err := report.Err(); err != nil {
		return nil, err
	}
	p := &product{source: m, model: loaded}
	if len(m.Events) > 0 {
		p.events, err = modelfile.LoadEvents(filepath.Join(dir, ref.EventFile), loaded)
	}
	return p, err
}

// patience is how long a run may take before it counts as a hang.
const patience = time.Minute

var quantizerKinds = map[ref.QuantizerKind]lattice.QuantizerKind{ref.Dynamic1: lattice.Dynamic1, ref.Dynamic2: lattice.Dynamic2}

// run returns the engine's outcome, and how many tiles it used. Room for the trace is made at once.
func (p *product) run(s setting, room int) (outcome *ref.Outcome, tiles int, err error) {
	outcome = &ref.Outcome{}
	options := p.options(s)
	options.Warn = func(warning string) { outcome.Warnings = append(outcome.Warnings, warning) }
	if s.traced {
		outcome.Trace = make([]ref.Sent, 0, room)
		options.Trace = func(at lookahead.Instant, sent []engine.Sent) error { return p.record(outcome, at, sent) }
		options.Output = func(at lookahead.Instant, port int, v rules.Value) error {
			outcome.Left = append(outcome.Left, ref.Sent{At: ref.Instant(at), Component: ref.Top, Port: p.model.Outputs[port], Value: value(v)})
			return nil
		}
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var result *engine.Result
	switch {
	case s.resumedTiles > 0:
		result, err = p.saveAndResume(ctx, options, s)
	case s.stepped:
		result, err = p.step(ctx, options, s)
	default:
		result, err = engine.Run(ctx, p.model, options)
	}
	if fault, ok := errors.AsType[*lattice.Fault](err); ok {
		outcome.Fault = &ref.Fault{Space: fault.Space, Cell: fault.Cell, At: ref.Instant(fault.At), Cause: fault.Cause}
		return outcome, 0, nil
	} else if err != nil {
		return nil, 0, err
	}
	outcome.Evaluations = result.Stats.Evaluations
	outcome.Outputs = result.Stats.Outputs
	outcome.End = result.Stats.End
	outcome.Final = p.final(result)
	return outcome, result.Stats.Tiles, nil
}

func (p *product) options(s setting) engine.Options {
	m := p.source
	o := engine.Options{Until: m.Until, Seed: m.Seed, Events: p.events}
	if !m.ToleranceKey {
		o.Tolerance = m.Tolerance
	}
	o.Bands = lattice.Quantizer{Kind: quantizerKinds[m.Bands.Kind], Quantum: m.Bands.Quantum, Ratio: m.Bands.Ratio}
	o.StopOnUndefined = m.StopOnUndefined
	o.CheckRules = m.CheckRules
	o.MaxRounds = m.MaxRounds
	o.CPUs = s.cpus
	o.Tiles = s.tiles
	o.Kernels = s.kernels
	o.ProfileRules = s.profiled
	return o
}

func (p *product) record(outcome *ref.Outcome, at lookahead.Instant, sent []engine.Sent) error {
	if n := len(outcome.Trace); n > 0 && outcome.Trace[n-1].At.Compare(ref.Instant(at)) >= 0 {
		return fmt.Errorf("the trace has %v after %v", at, outcome.Trace[n-1].At)
	}
	if !slices.IsSortedFunc(sent, func(a, b engine.Sent) int {
		if a.Component == model.Environment && b.Component == model.Environment {
			return 0
		}
		return cmp.Or(cmp.Compare(a.Component, b.Component), cmp.Compare(a.Cell, b.Cell), a.Port-b.Port)
	}) {
		return fmt.Errorf("the trace of %v is out of order", at)
	}
	for _, s := range sent {
		outcome.Trace = append(outcome.Trace, ref.Sent{
			At: ref.Instant(at), Component: int(s.Component), Cell: int(s.Cell), Port: p.portName(s), Value: value(s.Value),
		})
	}
	return nil
}

func (p *product) portName(s engine.Sent) string {
	if s.Component == model.Environment {
		return p.model.Inputs[s.Port]
	}
	c := p.model.Components[s.Component]
	switch {
	case c.Space == nil:
		return c.Atomic.Outputs[s.Port]
	case s.Port < len(c.Space.Ports):
		return c.Space.Ports[s.Port]
	}
	return c.Space.Sends[s.Port-len(c.Space.Ports)]
}

func (p *product) final(result *engine.Result) map[string][]float64 {
	final := map[string][]float64{}
	for id, c := range p.model.Components {
		if c.Space == nil {
			continue
		}
		read := func(prefix string, names []string) {
			for _, name := range names {
				if quantity, ok := c.Space.Quantity(name); ok {
					values := make([]float64, c.Space.Cells())
					result.Lattice(model.ComponentID(id)).Read(quantity, 0, values)
					final[c.Name+prefix+name] = values
				}
			}
		}
		read(" ", c.Space.Ports)
		read(" $", c.Space.Variables)
	}
	return final
}

func value(v rules.Value) ref.Value {
	x := ref.Number(v.Float())
	for i := range v.Len() {
		x.Tuple = append(x.Tuple, v.At(i))
	}
	return x
}
