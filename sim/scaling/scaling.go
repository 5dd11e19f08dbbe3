// Package scaling measures how a model's run speeds up with more cores, and projects that to more
// cores than the machine has. docs/scaling.md gives the method.
package scaling

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/celldevs/celldevs/sim"
)

const (
	mostCPUs       = 4096
	mostRepeats    = 1000
	defaultRepeats = 3
	defaultReach   = 256
	// A weak projection runs the grown model, so by default it stays near the measured sizes.
	defaultWeakReach = 4
)

// ErrDisagree is wrapped by the error of a study in which two runs of one model had different results.
var ErrDisagree = errors.New("the results disagree")

// Options say what to study. The zero value is a strong study on this machine's cores.
type Options struct {
	// Run holds for every run. It may have no CPUs, recorders, checkpoints or callbacks
	// but Warn, which gets the warnings of the first run.
	Run sim.Options

	// CPUs lists the numbers of cores to time; 1 is always among them. By default they double up to all.
	CPUs []int
	// Repeats is the number of runs for each, by default 3.
	Repeats int
	// Weak names a parameter, which is raised so that the number of cells grows with the cores.
	Weak string
	// Project is the most cores to project to, or negative for no projection. By default it is 256,
	// and in a weak study no more than four times the most that are timed.
	Project int

	// CSV and Chart, an SVG, are the paths of files to write, if not empty. They are checked before the first run.
	CSV, Chart string
	// Progress is called before each timed run and each projection.
	Progress func(done, total int)
}

// A Result is what was measured and projected, by rising number of cores.
type Result struct {
	// Weak is the parameter that grew, or "" in a strong study.
	Weak string
	// Available is the number of cores that the process could use. A point with more had to share them.
	Available   int
	Points      []Point
	Projections []Projection
}

// A Point holds the figures of the median run on one number of cores.
type Point struct {
	// Stats has a Wall that includes loading.
	sim.Stats
	// Size is the value of the parameter that grew.
	Size float64
	// Fastest and Slowest are the wall times of all repeats.
	Fastest, Slowest time.Duration
	// Blocked is the share of the cores' time, after the set-up, that they spent waiting for each other.
	Blocked float64
	// Speedup is the rate of evaluations and atomic transitions, over that on one core.
	Speedup float64
}

// Efficiency returns the speedup for each core.
func (p Point) Efficiency() float64 { return p.Speedup / float64(p.CPUs) }

// Run times the model on each number of cores, checks that all runs agree, and projects.
// Each run begins with a call of load, which reads the model with further options as [sim.Load] does.
// Run sets GOMAXPROCS while it works, so nothing else should be running in the program.
//
// Once all points are timed, only a disagreement loses them. After any other error, such as a cancelled
// projection, Run writes and returns the study so far as well.
func Run(ctx context.Context, load func(options ...sim.LoadOption) (*sim.Model, error), o Options) (*Result, error) {
	available := runtime.GOMAXPROCS(0)
	defer runtime.GOMAXPROCS(available)
	if err := o.complete(available); err != nil {
		return nil, err
	}
	files, err := createFiles(o)
	defer files.discard()
	if err != nil {
		return nil, err
	}
	projected := o.projected()
	b := &bench{
		load: checked(load), options: o, available: available, first: map[float64]trial{}, profiles: map[cut]profile{},
		total: len(o.CPUs)*o.Repeats + len(projected),
	}
	b.growth, err = findGrowth(b.load, o.Weak)
	if err != nil {
		return nil, err
	}
	timed, err := b.timeAll(ctx)
	if err != nil {
		return nil, err
	}
	study := &Result{Weak: b.growth.parameter, Available: available}
	base := median(timed[0])
	for _, repeats := range timed {
		study.Points = append(study.Points, pointOf(repeats, base))
	}
	for _, cpus := range projected {
		p, err := b.project(ctx, cpus, base)
		if errors.Is(err, ErrDisagree) {
			return nil, err
		} else if err != nil {
			return study, errors.Join(err, files.write(study))
		}
		study.Projections = append(study.Projections, p)
	}
	return study, files.write(study)
}

// complete checks the options and fills in the defaults.
func (o *Options) complete(available int) error {
	if len(o.CPUs) == 0 {
		o.CPUs = doublings(available)
	}
	o.CPUs = union(o.CPUs, []int{1})
	least, most := o.CPUs[0], o.CPUs[len(o.CPUs)-1]
	switch run := o.Run; {
	case least < 1:
		return fmt.Errorf("got %d cores, want 1 to %d", least, mostCPUs)
	case max(most, o.Project) > mostCPUs:
		return fmt.Errorf("got %d cores, want 1 to %d", max(most, o.Project), mostCPUs)
	case o.Repeats < 0 || o.Repeats > mostRepeats:
		return fmt.Errorf("got %d repeats, want 1 to %d", o.Repeats, mostRepeats)
	case run.CPUs != 0:
		return fmt.Errorf("got Run.CPUs %d, want the numbers of cores in CPUs", run.CPUs)
	case len(run.Recorders) > 0 || run.Checkpoint != "" || run.Resume != "" || run.Output != nil || run.Progress != nil:
		return errors.New("timed runs take no recorders, checkpoints or callbacks but Warn")
	}
	o.Repeats = cmp.Or(o.Repeats, defaultRepeats)
	if o.Weak != "" {
		o.Project = cmp.Or(o.Project, min(defaultWeakReach*most, defaultReach))
	}
	o.Project = cmp.Or(o.Project, defaultReach)
	return nil
}

// projected lists the numbers of cores to project to. Those that are timed serve as a check.
func (o *Options) projected() []int {
	if o.Project < 0 {
		return nil
	}
	return slices.DeleteFunc(union(doublings(o.Project), o.CPUs), func(cpus int) bool { return cpus > o.Project })
}

// doublings returns the powers of two below most, and most.
func doublings(most int) (counts []int) {
	for n := 1; n < most; n *= 2 {
		counts = append(counts, n)
	}
	return append(counts, most)
}

func union(a, b []int) []int {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}

// timeAll returns the repeats of each point, fastest first. The points take turns, so that a slow
// spell of the machine does not fall on one of them.
func (b *bench) timeAll(ctx context.Context) ([][]trial, error) {
	timed := make([][]trial, len(b.options.CPUs))
	for range b.options.Repeats {
		for i, cpus := range b.options.CPUs {
			if err := b.advance(); err != nil {
				return nil, err
			}
			t, err := b.run(ctx, cpus, parallel)
			if err != nil {
				return nil, err
			}
			timed[i] = append(timed[i], t)
		}
	}
	for _, repeats := range timed {
		slices.SortFunc(repeats, func(a, b trial) int { return cmp.Compare(a.stats.Wall, b.stats.Wall) })
	}
	return timed, nil
}

func median(sorted []trial) trial { return sorted[(len(sorted)-1)/2] }

func pointOf(repeats []trial, base trial) Point {
	t := median(repeats)
	return Point{
		Stats: t.stats, Size: t.size, Fastest: repeats[0].stats.Wall, Slowest: repeats[len(repeats)-1].stats.Wall,
		Blocked: min(ratio(t.protocol.Blocked, t.network)/float64(t.stats.CPUs), 1), Speedup: t.speedupAt(t.stats.Wall, base),
	}
}

// ratio takes a divisor of 0, such as a time too short for the clock, as 1.
func ratio[N ~int64](a, b N) float64 { return float64(a) / float64(max(b, 1)) }
