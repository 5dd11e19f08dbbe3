package benchmarks

import (
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/benchmarks/internal/workload"
	"github.com/celldevs/celldevs/sim"
)

// A rowRule computes one row of a torus from three. Those have one more cell at each end, from the other side.
type rowRule func(next, above, row, below []float64)

// loops are what a Go programmer would write for one model, with no simulator.
var loops = []struct {
	model string
	rule  rowRule
}{
	{"heat", func(next, above, row, below []float64) {
		for i := range next {
			next[i] = float64(0.5*row[i+1]) + float64(0.125*(above[i+1]+below[i+1]+row[i]+row[i+2]))
		}
	}},
	{"life", func(next, above, row, below []float64) {
		// The fate of a cell, by twice its live neighbours and itself.
		fate := [32]float64{2*2 + 1: 1, 2 * 3: 1, 2*3 + 1: 1}
		for i := range next {
			live := above[i] + above[i+1] + above[i+2] + row[i] + row[i+2] + below[i] + below[i+1] + below[i+2]
			next[i] = fate[int(2*live+row[i+1])&31]
		}
	}},
}

func loop(rule rowRule, start sim.Grid, steps int64) []float64 {
	n := start.Size()[0]
	var now, next [][]float64
	for row := range slices.Chunk(start.Values(), n) {
		now, next = append(now, slices.Concat(row[n-1:], row, row[:1])), append(next, make([]float64, n+2))
	}
	for range steps {
		for r, row := range next {
			rule(row[1:n+1], now[(r+n-1)%n], now[r], now[(r+1)%n])
			row[0], row[n+1] = row[n], row[1]
		}
		now, next = next, now
	}
	for r, row := range now {
		now[r] = row[1 : n+1]
	}
	return slices.Concat(now...)
}

func gridAt(tb testing.TB, model *sim.Model, until time.Duration) sim.Grid {
	grid, err := run(tb, model, sim.Options{Until: &until, CPUs: 1}).Grid(sim.Quantity{})
	if err != nil {
		tb.Fatal(err)
	}
	return grid
}

func TestAPlainLoopGivesTheSameValues(t *testing.T) {
	for _, l := range loops {
		const steps = 20
		model := load(t, workload.Named(l.model), tinyCells)
		if !slices.Equal(gridAt(t, model, steps*time.Millisecond).Values(), loop(l.rule, gridAt(t, model, 0), steps)) {
			t.Errorf("%s: the run and the loop differ after %d steps", l.model, steps)
		}
	}
}

// BenchmarkPeer gives the time for each cell and step on one core, whether or not the cell was evaluated.
func BenchmarkPeer(b *testing.B) {
	for _, l := range loops {
		b.Run("model="+l.model, func(b *testing.B) {
			const steps = 200
			w := workload.Named(l.model)
			model := load(b, w, w.Cells)
			start := gridAt(b, model, 0)
			var first []float64
			peer := func(name string, simulate func() []float64) {
				b.Run("with="+name, func(b *testing.B) {
					var values []float64
					for b.Loop() {
						values = simulate()
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*steps*len(values)), "ns/update")
					if first == nil {
						first = values
					}
					// The simulator drops a change below its tolerance, which the loop keeps.
					if !slices.EqualFunc(values, first, func(x, y float64) bool { return max(x-y, y-x) < 1e-6 }) {
						b.Error("the peers' values differ")
					}
				})
			}
			peer("loop", func() []float64 { return loop(l.rule, start, steps) })
			peer("celldevs", func() []float64 { return gridAt(b, model, steps*time.Millisecond).Values() })
		})
	}
}
