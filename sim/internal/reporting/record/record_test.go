package record_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

func TestRecordingsAreThoseOfTheReferenceAndChangeNothing(t *testing.T) {
	eachTrial(t, func(t *testing.T, c *trial) {
		if c.isVariable() {
			// The reference shows a variable only at the end, so it has to run once for each time.
			times := c.sendTimes()
			c.source.Until = times[min(len(times)-1, 4)]
			c.outcome = c.source.Run()
		}
		plain, err := c.run(t.Context(), false, nil)
		if err != nil {
			t.Fatal(err)
		}
		got, err := c.run(t.Context(), true, nil)
		if err != nil {
			t.Fatal(err)
		}
		want := c.expected()
		c.compare(t, "results", got.final, plain.final)
		c.compare(t, "frames", got.frames, want.frames)
		c.compare(t, "probes", got.probes, want.probes)
		c.compare(t, "activation maps", got.activation, want.activation)
	})
}

func TestAResumedRunIsAnUnbrokenOne(t *testing.T) {
	eachTrial(t, func(t *testing.T, c *trial) {
		path, traced := filepath.Join(t.TempDir(), "checkpoint"), c.random.IntN(2) == 0
		want, err := c.run(t.Context(), true, func(o *engine.Options, v *view) { o.Trace = traceInto(v) })
		if err != nil {
			t.Fatal(err)
		}
		// One break is a stop time, at an event or just before it, and the other a cancellation.
		stop, cancelAt := max(c.someTime()-time.Duration(c.random.IntN(2)), 0), c.someTime()
		first, err := c.run(t.Context(), true, func(o *engine.Options, v *view) {
			o.Until, o.Checkpoint, o.Trace = stop, path, traceInto(v)
		})
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		second, err := c.run(ctx, true, func(o *engine.Options, v *view) {
			o.Resume, o.Checkpoint = path, path
			o.Trace = func(at lookahead.Instant, sent []engine.Sent) error {
				if at.Time >= cancelAt {
					cancel()
				}
				return traceInto(v)(at, sent)
			}
		})
		if err != nil && !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
		got, err := c.run(t.Context(), true, func(o *engine.Options, v *view) {
			o.Resume = path
			if traced {
				o.Trace = traceInto(v)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		if traced {
			c.compare(t, "traces", slices.Concat(first.trace, second.trace, got.trace), want.trace)
		}
		c.compare(t, "results", got.final, want.final)
		c.compare(t, "frames", got.frames, want.frames)
		c.compare(t, "probes", got.probes, want.probes)
		c.compare(t, "activation maps", got.activation, want.activation)
		c.compare(t, "warnings", got.warnings, want.warnings)
	})
}

func (c *trial) isVariable() bool { return int(c.quantity) >= len(c.space.Ports) }

// eventTimes has every time at which the quantity can change. A quantizer wakes a cell that sends nothing.
func (c *trial) eventTimes() []time.Duration {
	if !c.isVariable() {
		return c.sendTimes()
	}
	times, shortened := []time.Duration{c.outcome.End}, *c.source
	for times[0] > 0 {
		shortened.Until = times[0] - 1
		times = slices.Insert(times, 0, shortened.Run().End)
	}
	return times
}

func (c *trial) sendTimes() []time.Duration {
	var times []time.Duration
	for _, sent := range c.outcome.Trace {
		times = append(times, sent.At.Time)
	}
	return slices.Compact(times)
}

// expected works the recordings out from the states that the reference simulator goes through.
func (c *trial) expected() *view {
	v, trace := &view{}, c.outcome.Trace
	state, activated := make([]float64, c.space.Cells()), slices.Repeat([]float64{math.NaN()}, int(c.space.Cells()))
	frameTimes, lastRow := c.frameTimes(), ""
	for _, now := range append(c.eventTimes(), ref.Forever) {
		for ; len(frameTimes) > 0 && frameTimes[0] < now; frameTimes = frameTimes[1:] {
			v.frames = append(v.frames, line(frameTimes[0], c.pick(state, func(axis, x int) bool { return x%c.stride[axis] == 0 })...))
		}
		if now == ref.Forever {
			break
		}
		if c.isVariable() {
			shortened := *c.source
			shortened.Until = now
			state = shortened.Run().Final[c.model.Components[c.id].Name+" $"+c.space.Variables[int(c.quantity)-len(c.space.Ports)]]
		}
		for ; !c.isVariable() && len(trace) > 0 && trace[0].At.Time == now; trace = trace[1:] {
			if trace[0].Component == int(c.id) && trace[0].Port == c.space.Ports[c.quantity] {
				state[trace[0].Cell] = trace[0].Value.Number
			}
		}
		for cell, x := range state {
			if x >= c.threshold && math.IsNaN(activated[cell]) {
				activated[cell] = float64(now) / 1e6
			}
		}
		var means []float64
		for _, box := range c.boxes {
			means = append(means, mean(c.pick(state, func(axis, x int) bool { return box.Low[axis] <= x && x <= box.High[axis] })))
		}
		if row := line(0, means...); row != lastRow {
			v.probes, lastRow = append(v.probes, line(now, means...)), row
		}
	}
	v.activation = []string{line(0, activated...)}
	return v
}

func (c *trial) frameTimes() []time.Duration {
	times := []time.Duration{0}
	for times[len(times)-1] < c.horizon() {
		times = append(times, min(times[len(times)-1]+c.every, c.source.Until))
	}
	return times
}

// pick returns the values of the cells all of whose coordinates are wanted.
func (c *trial) pick(state []float64, wanted func(axis, x int) bool) (picked []float64) {
	for cell, value := range state {
		all := true
		for axis, x := range c.space.Coordinates(nil, lattice.Cell(cell)) {
			all = all && wanted(axis, x)
		}
		if all {
			picked = append(picked, value)
		}
	}
	return picked
}

func mean(values []float64) float64 {
	values = slices.DeleteFunc(values, math.IsNaN)
	var sum big.Rat
	infinities := 0.0
	for _, x := range values {
		if math.IsInf(x, 0) {
			infinities += x
		} else {
			sum.Add(&sum, new(big.Rat).SetFloat64(x))
		}
	}
	if len(values) == 0 {
		return math.NaN()
	}
	finite, _ := sum.Quo(&sum, big.NewRat(int64(len(values)), 1)).Float64()
	return finite + infinities
}
