package record_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/reporting/record"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
	"github.com/celldevs/celldevs/sim/internal/verifying/reference/generate"
)

var (
	models    = flag.Uint64("models", 45, "the number of random models")
	firstSeed = flag.Uint64("first", 0, "the seed of the first random model")
)

// A trial is a random model that does not fail, with a random choice of what to record in one of its spaces.
type trial struct {
	random  *rand.Rand
	source  *ref.Model
	outcome *ref.Outcome
	model   *model.Model
	events  []model.Event

	id        model.ComponentID
	space     *lattice.Space
	quantity  lattice.Quantity
	every     time.Duration
	stride    []int
	boxes     []lattice.Box
	threshold float64
}

func eachTrial(t *testing.T, test func(*testing.T, *trial)) {
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			c := &trial{random: rand.New(rand.NewPCG(seed, 0))}
			c.source, c.outcome = generate.Model(seed)
			if fault := c.outcome.Fault; fault != nil {
				if fault.At.Time == 0 {
					t.Skip("a run that fails at time 0 records nothing")
				}
				c.source.Until = fault.At.Time - 1
				c.outcome = c.source.Run()
			}
			c.load(t)
			c.choose()
			test(t, c)
		})
	}
}

func (c *trial) load(t *testing.T) {
	files := fstest.MapFS{}
	for name, text := range c.source.Files() {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	var report *modelfile.Report
	c.model, report = modelfile.Load(ref.ModelFile, modelfile.Options{FS: files})
	if report.Err() != nil {
		t.Fatal(report.Err())
	}
	if len(c.source.Events) > 0 {
		path := filepath.Join(t.TempDir(), ref.EventFile)
		err := os.WriteFile(path, files[ref.EventFile].Data, 0o600)
		if err == nil {
			c.events, err = modelfile.LoadEvents(path, c.model)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func (c *trial) choose() {
	for c.space == nil {
		c.id = model.ComponentID(c.random.IntN(len(c.model.Components)))
		c.space = c.model.Components[c.id].Space
	}
	c.quantity = lattice.Quantity(c.random.IntN(len(c.space.Ports) + len(c.space.Variables)))
	// Frames at the times of events are the ones that can go wrong.
	c.every = max(c.someTime()/time.Duration(1+c.random.IntN(4)), c.horizon()/40, 1)
	c.boxes = make([]lattice.Box, 2)
	for _, size := range c.space.Size {
		c.stride = append(c.stride, max(1, c.random.IntN(5)-1))
		x, y := c.random.IntN(size), c.random.IntN(size)
		c.boxes[0].Low, c.boxes[0].High = append(c.boxes[0].Low, x), append(c.boxes[0].High, x)
		c.boxes[1].Low, c.boxes[1].High = append(c.boxes[1].Low, min(x, y)), append(c.boxes[1].High, max(x, y))
	}
	c.threshold = c.outcome.Trace[c.random.IntN(len(c.outcome.Trace))].Value.Number
	if math.IsNaN(c.threshold) {
		c.threshold = 1
	}
}

// someTime returns that of a send.
func (c *trial) someTime() time.Duration {
	return c.outcome.Trace[c.random.IntN(len(c.outcome.Trace))].At.Time
}

func (c *trial) horizon() time.Duration {
	if c.source.Until == ref.Forever {
		return c.outcome.End
	}
	return c.source.Until
}

// A view is all that a run shows, as lines that a test can compare.
type view struct {
	frames, probes, activation, final, trace, warnings []string
}

func line(t time.Duration, values ...float64) string {
	for i, x := range values {
		values[i] = x + 0 // A mean has no sign of zero.
	}
	return fmt.Sprint(t, values)
}

// run runs the model on a random tiling. The observer of the trace is left out unless change adds it.
func (c *trial) run(ctx context.Context, recorded bool, change func(*engine.Options, *view)) (*view, error) {
	v, bands, kernels := &view{}, c.source.Bands, rules.KernelSets()
	kinds := map[ref.QuantizerKind]lattice.QuantizerKind{ref.Dynamic1: lattice.Dynamic1, ref.Dynamic2: lattice.Dynamic2}
	o := engine.Options{
		Until: c.source.Until, Seed: c.source.Seed, Tolerance: c.source.Tolerance, Events: c.events,
		Options: lattice.Options{
			Bands: lattice.Quantizer{Kind: kinds[bands.Kind], Quantum: bands.Quantum, Ratio: bands.Ratio},
			Tiles: 1 + c.random.IntN(9), CPUs: 1 + c.random.IntN(3),
		},
		Kernels: kernels[c.random.IntN(len(kernels))],
		Warn:    func(warning string) { v.warnings = append(v.warnings, warning) }, CheckpointEvery: time.Hour,
	}
	activation := &record.Activation{Space: c.id, Cells: c.space.Cells(), Quantity: c.quantity, Threshold: c.threshold}
	if recorded {
		o.Recorders = []engine.Recorder{activation, c.frames(v), c.probes(v)}
	}
	if change != nil {
		change(&o, v)
	}
	result, err := engine.Run(ctx, c.model, o)
	if err != nil {
		return v, err
	}
	if recorded {
		times := make([]float64, c.space.Cells())
		activation.Read(0, times)
		v.activation = []string{line(0, times...)}
	}
	v.final = []string{fmt.Sprint(result.Stats.Evaluations, result.Stats.Outputs, result.Stats.End, result.Atomics.Transitions())}
	for id, component := range c.model.Components {
		for q := 0; component.Space != nil && q < len(component.Space.Ports)+len(component.Space.Variables); q++ {
			values := make([]float64, component.Space.Cells())
			result.Lattice(model.ComponentID(id)).Read(lattice.Quantity(q), 0, values)
			v.final = append(v.final, fmt.Sprint(values))
		}
	}
	return v, nil
}

func (c *trial) frames(v *view) *record.Frames {
	// The main port comes first, so that the quantity's index in a frame is tested too.
	return &record.Frames{
		Space: c.id, Quantities: []lattice.Quantity{0, c.quantity}, Stride: c.stride, Schedule: record.Every(c.every),
		Take: func(f record.Snapshot) error {
			values := make([]float64, output.Count(f.Size))
			half := len(values) / 2
			f.Read(1, 0, values[:half])
			f.Read(1, int64(half), values[half:])
			v.frames = append(v.frames, line(f.Time, values...))
			return nil
		},
	}
}

func (c *trial) probes(v *view) *record.Probes {
	p := &record.Probes{Take: func(at time.Duration, values []float64) error {
		v.probes = append(v.probes, line(at, slices.Clone(values)...))
		return nil
	}}
	for _, box := range c.boxes {
		p.Probes = append(p.Probes, record.Probe{Space: c.id, Quantity: c.quantity, Box: box})
	}
	return p
}

func traceInto(v *view) func(lookahead.Instant, []engine.Sent) error {
	return func(at lookahead.Instant, sent []engine.Sent) error {
		v.trace = append(v.trace, fmt.Sprint(at, sent))
		return nil
	}
}

func (c *trial) compare(t *testing.T, what string, got, want []string) {
	t.Helper()
	i := 0
	for i < len(got) && i < len(want) && got[i] == want[i] {
		i++
	}
	if i < len(got) || i < len(want) {
		from := func(lines []string) string { return strings.Join(lines[i:min(i+1, len(lines))], "") }
		t.Fatalf("%s differ from line %d on:\ngot  %.1000s\nwant %.1000s\n%v", what, i, from(got), from(want), c.source)
	}
}
