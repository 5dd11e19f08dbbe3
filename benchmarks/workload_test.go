package benchmarks

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/benchmarks/internal/workload"
	"github.com/celldevs/celldevs/sim"
)

const tinyCells = 1600

// A trial is a workload at a tiny size, before and after its run.
type trial struct {
	*testing.T
	workload.Workload
	model       *sim.Model
	space       sim.Space
	first, last *sim.Result
	steps       int64
}

func TestWorkloadsDoWhatTheirNamesSay(t *testing.T) {
	for _, w := range workload.All() {
		t.Run(w.Name, func(t *testing.T) {
			claim, ok := claims[w.Name]
			if !ok {
				t.Fatal("the workload has no claim")
			}
			model := load(t, w, min(tinyCells, w.Cells))
			r := trial{T: t, Workload: w, model: model, space: model.Spaces()[0], steps: w.Until.Milliseconds()}
			r.first, r.last = r.until(0), run(t, model, w.Options())
			r.want("work after the start", r.last.Stats.Evaluations > 2*r.first.Stats.Evaluations)
			r.want("no undefined cell", !slices.ContainsFunc(r.values(r.last, "out"), math.IsNaN))
			claim(r)
		})
	}
}

var claims = map[string]func(trial){
	"heat": trial.diffuses,
	"life": trial.lives,
	"tissue": func(r trial) {
		r.dense()
		// Diffusion alone cannot lift a cell above the highest initial value, nor take it below the lowest.
		r.want("an action potential", slices.Max(r.values(r.last, "out")) > 20)
		r.want("an afterhyperpolarization", slices.Min(r.values(r.until(200*time.Millisecond), "out")) < -70)
	},
	"flow": func(r trial) {
		ticks, columns := r.values(r.last, "tick"), r.space.Size()[1]
		r.want("a period of 5 ms in the first row", ticks[0] == float64(r.steps/5))
		r.want("ten paces or more", distinct(ticks) >= 10)
		for row := range slices.Chunk(ticks, columns) {
			r.want("one pace in each row", distinct(row) == 1)
		}
	},
	"front": func(r trial) {
		r.want("every cell spent", slices.Min(r.values(r.last, "out")) == 2)
		r.want("two sends for each cell after the start", r.last.Stats.Outputs == 3*r.last.Stats.Cells-1)
		half := r.values(r.until(r.last.Stats.End/2), "out")
		r.want("fuel, fire and ash at half time", distinct(half) == 3)
	},
	"transport":        func(r trial) { r.want("every cell heard", r.silent() == 0) },
	"riseFall":         func(r trial) { r.want("every cell heard", r.silent() == 0) },
	"inertial":         trial.preempts,
	"combined":         trial.preempts,
	"selection":        trial.preempts,
	"watchdog":         trial.preempts,
	"combinedWatchdog": trial.preempts,
	"direct": func(r trial) {
		r.want("no send from half the cells", r.last.Stats.Outputs == r.last.Stats.Cells*(2+r.steps)/2)
	},
	"cube": func(r trial) {
		r.want("three dimensions", len(r.space.Size()) == 3)
		r.diffuses()
	},
	"wide": func(r trial) {
		r.want("a long last axis", r.space.Size()[1] > 100*r.space.Size()[0])
		r.diffuses()
	},
	"tall": func(r trial) {
		r.want("a long first axis", r.space.Size()[0] > 100*r.space.Size()[1])
		r.diffuses()
	},
	"neighbours200": func(r trial) {
		r.dense()
		n, before, sum := r.space.Size()[0], r.values(r.first, "out"), 0.0
		for row := 15; row < 25; row++ {
			for _, v := range before[row*n+10:][:20] {
				sum += v
			}
		}
		got := r.values(r.until(time.Millisecond), "out")[20*n+20]
		r.want("the mean of 200 cells", math.Abs(got-1-sum/200) < 1e-9)
	},
	"rules1000": func(r trial) {
		before := r.values(r.first, "out")
		r.want("1,000 rules", strings.Count(r.Text(tinyCells), "rule :") == 1000)
		r.want("most rules in use at once", distinct(before) > 700)
		for i, v := range r.values(r.last, "out") {
			r.want("one state further at each step", v == math.Mod(before[i]+float64(r.steps), 1000))
		}
	},
	"ports30variables60": func(r trial) {
		r.want("30 ports and 60 variables", len(r.space.Ports()) == 30 && len(r.space.Variables()) == 60)
		r.want("a send on every port at every step", r.last.Stats.Outputs == 30*r.last.Stats.Cells*(r.steps+1))
		for _, name := range r.space.Variables() {
			r.want("every variable changed", r.values(r.last, name)[0] > r.values(r.first, name)[0])
		}
	},
	"zones": func(r trial) {
		r.dense()
		zones := r.values(r.last, "zone")
		r.want("a section for each 100 cells", slices.Min(zones) == 0 && distinct(zones) == tinyCells/100)
	},
	"draws": func(r trial) {
		r.dense()
		other := r.values(run(r.T, r.model, sim.Options{Seed: 1}), "out")
		for i, v := range r.values(r.last, "out") {
			r.want("another value in every cell with another seed", v != other[i])
		}
	},
	"realDelays": func(r trial) {
		periods, counts := r.values(r.last, "period"), r.values(r.last, "out")
		for i, period := range periods {
			periods[i] = math.Round(period * 1e6)
			r.want("a send after each period", counts[i] == math.Floor(float64(r.Until)/periods[i]))
		}
		r.want("a delay for nearly every cell", distinct(periods) > tinyCells*99/100)
	},
	"cascades": func(r trial) {
		counts := r.values(r.last, "out")
		r.want("the last count in every row", distinct(counts) == 1 && counts[0] == float64(r.steps))
	},
	"tenActive": func(r trial) {
		active := slices.DeleteFunc(r.values(r.last, "out"), func(v float64) bool { return v == 0 })
		r.want("ten cells that counted to the end", len(active) == 10 && slices.Min(active) >= float64(r.steps))
		r.want("a hundred million cells at the larger size", 10*r.Cells == 1e8)
	},
	"linked": func(r trial) {
		fed := slices.DeleteFunc(r.values(r.last, "fed"), func(v float64) bool { return v < 0 })
		r.want("a count every 2.5 ms in one cell", slices.Equal(fed, []float64{float64(r.steps) / 2.5}))
	},
	"fixed":      trial.quantizes,
	"hysteresis": trial.quantizes,
	"dynamic1":   trial.quantizes,
	"dynamic2":   trial.quantizes,
	"tiles256": func(r trial) {
		r.want("256 tiles", r.last.Stats.Tiles == 256)
		r.diffuses()
	},
	"cpus64": func(r trial) {
		r.want("64 workers", r.last.Stats.CPUs == 64)
		r.diffuses()
	},
	"small": func(r trial) {
		r.want("20 by 20 cells", slices.Equal(r.space.Size(), []int{20, 20}))
		r.lives()
	},
}

func (r trial) dense() {
	r.want("every cell evaluated at every step", r.last.Stats.Evaluations >= r.last.Stats.Cells*(r.steps+1))
}

func (r trial) diffuses() {
	r.dense()
	before, after := r.values(r.first, "out"), r.values(r.last, "out")
	r.want("heat conserved", math.Abs(mean(before)-mean(after)) < 1e-6)
	r.want("heat evened out", slices.Max(after)-slices.Min(after) < (slices.Max(before)-slices.Min(before))/2)
}

func (r trial) lives() {
	before, after := r.values(r.first, "out"), r.values(r.last, "out")
	r.want("live and dead cells, thinning out", distinct(after) == 2 && mean(after) < mean(before))
}

// silent counts the cells that have only sent their initial 0.
func (r trial) silent() int {
	return len(slices.DeleteFunc(r.values(r.last, "out"), func(v float64) bool { return v != 0 }))
}

func (r trial) preempts() {
	r.want("some cells heard and some always preempted", 0 < r.silent() && r.silent() < tinyCells)
}

func (r trial) quantizes() {
	stats := r.last.Stats
	r.want("some results sent and some held back", 5*stats.Cells < stats.Outputs && stats.Outputs < stats.Evaluations*9/10)
	for _, name := range []string{"fixed", "hysteresis", "dynamic1", "dynamic2"} {
		other := run(r.T, load(r.T, workload.Named(name), tinyCells), sim.Options{})
		r.want("sends unlike those of other quantizers", (other.Stats.Outputs == stats.Outputs) == (name == r.Workload.Name))
	}
}

func (r trial) want(what string, holds bool) {
	r.Helper()
	if !holds {
		r.Fatalf("want %s; the run had %+v", what, r.last.Stats)
	}
}

func (r trial) until(stop time.Duration) *sim.Result {
	return run(r.T, r.model, sim.Options{Until: &stop})
}

func (r trial) values(result *sim.Result, name string) []float64 {
	grid, err := result.Grid(sim.Quantity{Name: name})
	if err != nil {
		r.Fatal(err)
	}
	return grid.Values()
}

func distinct(values []float64) int { return len(slices.Compact(slices.Sorted(slices.Values(values)))) }

func mean(values []float64) (m float64) {
	for _, v := range values {
		m += v / float64(len(values))
	}
	return m
}
