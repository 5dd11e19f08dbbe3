// Package study measures what quantization saves and what it costs. It runs a model without
// quantization, then with each of a grid of quantizers, and compares the runs frame by frame.
package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/internal/outfile"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim"
)

// Options say what to study. The zero value studies the main port of a model's only space.
type Options struct {
	// Run holds for every run. It needs a stop time, unless the model has one,
	// and may have no recorder and no checkpoint. Its Warn gets no message twice.
	Run sim.Options

	// Quantity is what the runs are compared by.
	Quantity sim.Quantity
	// Ports names the ports of its space that are quantized: by default the Quantity or, if that is
	// a variable, the main port. All other ports keep the model's own quantizers in every run.
	Ports []string
	// Every is the model time between comparisons. By default there are 200,
	// or as few as 10 if more would take over 1 GiB in the temporary folder.
	Every time.Duration

	// Kinds are by default all four.
	Kinds []lattice.QuantizerKind
	// Quanta are by default about a thousandth, a hundredth and a tenth of the furthest that any cell's
	// Quantity moves from its first value. They must be given if any other port is quantized.
	Quanta []float64
	// Ratios are for the dynamic kinds: by default 0.05, 0.5 and 0.9.
	Ratios []float64

	// CSV and Chart, if not "", are the paths of a table with a row for each run, and of an SVG that draws it.
	// They are checked before the first run, and appear whole or not at all.
	CSV, Chart string
	// Progress is called before each quantized run.
	Progress func(done, total int)
}

// A Trial is one run. All but the figures of Stats that tell how the work was done
// are the same for any number of cores and tiles.
type Trial struct {
	Quantizer lattice.Quantizer
	// CumulativeError is the absolute difference from the unquantized run, averaged over the cells and
	// integrated over model time in seconds. MaxError is the greatest difference in any cell and frame.
	// The value of a port is the last that was sent.
	CumulativeError, MaxError float64
	// Undefined counts the cells, in all frames, that were undefined in just one of the two runs.
	// They add nothing to the errors.
	Undefined int64
	// Stats count all ports and spaces. The wall time includes the comparison.
	Stats sim.Stats
	// Err is the fault that ended the run, which then has no figures.
	Err error
}

// A Result is a finished study.
type Result struct {
	// Quantity is what was compared, and Units are those that the model gives it.
	Quantity sim.Quantity
	Units    string
	// Every is the model time between comparisons, and Until the stop time.
	Every, Until time.Duration

	Unquantized Trial
	// Trials are in the order of the kinds, then of the ratios, then of the quanta.
	Trials []Trial
}

// Run runs a study, one run at a time. The frames of the unquantized run are kept in a temporary file.
//
// A quantized run that fails does not end the study. Then, or if a file cannot be finished,
// Run returns the result as well as an error.
func Run(ctx context.Context, m *sim.Model, o Options) (*Result, error) {
	p, err := newPlan(m, o)
	if err != nil {
		return nil, err
	}
	writers := []func(*Result, io.Writer) error{(*Result).writeCSV, (*Result).writeSVG}
	files := make([]*outfile.File, len(writers))
	var paths outfile.Paths
	for i, path := range []string{o.CSV, o.Chart} {
		if path == "" {
			continue
		}
		if err := paths.Add(path); err != nil {
			return nil, err
		}
		files[i], err = outfile.Create(path)
		if err != nil {
			return nil, err
		}
		defer files[i].Discard()
	}

	result, err := p.runAll(ctx)
	if err != nil {
		return nil, err
	}
	for i, file := range files {
		if file == nil {
			continue
		}
		failure := writers[i](result, file)
		if failure == nil {
			failure = file.Commit()
		}
		err = errors.Join(err, failure)
	}
	for _, t := range result.Trials {
		if t.Err != nil {
			err = errors.Join(err, fmt.Errorf("%s with quantum %g: %w", seriesName(t.Quantizer), t.Quantizer.Quantum, t.Err))
		}
	}
	return result, err
}

func (p *plan) runAll(ctx context.Context) (*Result, error) {
	kept, err := newBaseline()
	if err != nil {
		return nil, err
	}
	defer kept.remove()
	result := &Result{Quantity: p.Quantity, Units: p.units, Every: p.Every, Until: *p.Run.Until}
	result.Unquantized.Stats, err = p.run(ctx, lattice.Quantizer{}, kept.add)
	if err != nil {
		return nil, err
	}

	// The unquantized run has given the model's outputs once.
	p.Run.Output = nil
	if len(p.Quanta) == 0 {
		p.Quanta = quantaFor(kept.swing)
	}
	grid := p.grid()
	for i, q := range grid {
		if p.Progress != nil {
			if err := guard.Do(func() { p.Progress(i, len(grid)) }); err != nil {
				return nil, err
			}
		}
		c := kept.compare()
		stats, err := p.run(ctx, q, c.add)
		if err != nil && (ctx.Err() != nil || c.unreadable != nil) {
			return nil, cmp.Or(c.unreadable, err)
		}
		trial := Trial{Err: err}
		if err == nil {
			trial = c.trial
		}
		trial.Quantizer = q
		trial.Stats = stats
		result.Trials = append(result.Trials, trial)
	}
	return result, nil
}

func (p *plan) run(ctx context.Context, q lattice.Quantizer, take func(sim.Frame) error) (sim.Stats, error) {
	m, err := p.quantized(q)
	if err != nil {
		return sim.Stats{}, err
	}
	o := p.Run
	o.Warn = func(message string) { p.warnOnce(q, message) }
	o.Recorders = []sim.Recorder{sim.WatchFrames(sim.Sampling{Quantities: []sim.Quantity{p.Quantity}, Every: p.Every}, take)}
	result, err := sim.Run(ctx, m, o)
	if err != nil {
		return sim.Stats{}, err
	}
	return result.Stats, nil
}

// warnOnce passes on a warning that no earlier run has had, with the quantizer that brought it.
func (p *plan) warnOnce(q lattice.Quantizer, message string) {
	if p.Run.Warn == nil || p.warned[message] {
		return
	}
	p.warned[message] = true
	if q.Quantum > 0 {
		message = fmt.Sprintf("%s with quantum %g: %s", seriesName(q), q.Quantum, message)
	}
	p.Run.Warn(message)
}
