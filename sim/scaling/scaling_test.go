package scaling

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
)

func loaderOf(text string, own ...sim.LoadOption) loader {
	files := sim.FromFS(fstest.MapFS{"m.ma": {Data: []byte(text)}})
	return func(more ...sim.LoadOption) (*sim.Model, error) {
		return sim.Load("m.ma", slices.Concat(own, more, []sim.LoadOption{files})...)
	}
}

// plate has a rule that is evaluated four times in each cell.
func plate(dim, rule string) string {
	return `[top]
components : plate
in : poke
out : seen
link : poke in@plate
link : out@plate seen
stopTime : 3ms
parameter : size = 10
parameter : rate = 1
[plate]
type : cell
dim : ` + dim + `
in : in
out : out
link : in in@plate(0,0)
link : out@plate(0,0) out
delay : transport
defaultDelayTime : 1
border : wrapped
neighborhood : vonNeumann 1
initialValue : 0
stateVariables : v
stateValues : 0
localTransition : step
[step]
rule : ` + rule + ` 1 { t }`
}

const counting = "{ (0,1) + rate }"

func study(t *testing.T, load loader, o Options) *Result {
	t.Helper()
	s, err := Run(t.Context(), load, o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAStrongStudyProjectsWithTheTilesOfThatManyCores(t *testing.T) {
	load, procs := loaderOf(plate("(size,size)", counting), sim.Set("size", 256)), runtime.GOMAXPROCS(0)
	var steps, total int
	s := study(t, load, Options{CPUs: []int{3, 2, 2}, Repeats: 2, Project: 6, Progress: func(done, of int) { steps, total = done+1, of }})
	if steps != total || runtime.GOMAXPROCS(0) != procs {
		t.Errorf("got %d of %d steps and GOMAXPROCS %d, want all steps and %d", steps, total, runtime.GOMAXPROCS(0), procs)
	}
	var timed, projected []int
	for _, p := range s.Points {
		timed = append(timed, p.CPUs)
		if p.Evaluations != 4*256*256 || p.Fastest > p.Wall || p.Wall > p.Slowest || !near(p.Speedup, ratio(s.Points[0].Wall, p.Wall)) {
			t.Errorf("got %+v after %+v", p, s.Points[0])
		}
	}
	model, _ := load()
	for _, p := range s.Projections {
		projected = append(projected, p.CPUs)
		real, err := sim.Run(t.Context(), model, sim.Options{CPUs: p.CPUs})
		if err != nil || p.Tiles != real.Stats.Tiles || p.Span > p.Work || p.Low > p.High {
			t.Errorf("got %+v, for a run with %+v and error %v", p, real, err)
		}
	}
	if !slices.Equal(timed, []int{1, 2, 3}) || !slices.Equal(projected, []int{1, 2, 3, 4, 6}) {
		t.Errorf("got %v timed and %v projected", timed, projected)
	}
}

func TestAWeakStudyKeepsTheCellsOfEachCore(t *testing.T) {
	for dim, want := range map[string][]float64{"(size,size)": {10, 14, 20}, "(size,7)": {10, 20, 40}} {
		s := study(t, loaderOf(plate(dim, counting)), Options{CPUs: []int{2, 4}, Weak: "Size", Repeats: 1})
		base := s.Points[0]
		for i, p := range s.Points {
			if speedup := ratio(p.Cells, base.Cells) * ratio(base.Wall, p.Wall); p.Size != want[i] || !near(p.Speedup, speedup) {
				t.Errorf("%s: got size %v and speedup %v on %d cores, want %v and %v", dim, p.Size, p.Speedup, p.CPUs, want[i], speedup)
			}
		}
		if last := s.Projections[len(s.Projections)-1]; last.CPUs != 16 {
			t.Errorf("%s: got a projection up to %d cores, want 16", dim, last.CPUs)
		}
	}
}

func TestRunsThatDisagreeAreRefused(t *testing.T) {
	for rule, want := range map[string]string{
		"{ (0,0) + 1 } { $v := calls(time); }":                            "last values",
		"{ if(time = 0, calls(time), time) }":                             "what left the top model",
		"{ if(time = 0 and cellPos(0) = 5 and calls(time) > 500, 7, 0) }": "their events",
	} {
		// The function breaks its contract: it tells one run from the next.
		var calls atomic.Int64
		impure := sim.WithFunction("calls", rules.Function{Arity: 1, Apply: func([]float64) float64 { return float64(calls.Load()) }})
		path := filepath.Join(t.TempDir(), "s.csv")
		_, err := Run(t.Context(), loaderOf(plate("(size,size)", rule), impure), Options{
			CPUs: []int{2}, CSV: path, Progress: func(int, int) { calls.Add(400) },
		})
		if !errors.Is(err, ErrDisagree) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a disagreement in %s", rule, err, want)
		}
		if left, _ := os.ReadDir(filepath.Dir(path)); len(left) > 0 {
			t.Errorf("%s: got the files %v, want none", rule, left)
		}
	}
}

func TestEventsAndTheStopTimeReachEachRun(t *testing.T) {
	events := []sim.Event{{Time: 20 * time.Millisecond, Port: "POKE", Value: rules.Number(2)}, {Time: 5 * time.Millisecond, Port: "poke", Value: rules.Number(1)}}
	s := study(t, loaderOf(plate("(size,size)", "{ (0,0) }")), Options{Run: sim.Options{Events: events, Until: new(time.Second)}, Project: -1})
	if got := s.Points[0]; got.End != 21*time.Millisecond || got.Outputs != 102 || s.Projections != nil {
		t.Errorf("got %+v and %v, want two sends after the start, the last at 21 ms, and no projection", got, s.Projections)
	}
}

func TestBadOptions(t *testing.T) {
	dir := t.TempDir()
	same := filepath.Join(dir, "same")
	for want, o := range map[string]Options{
		"got 0 cores":                 {CPUs: []int{0}},
		"got 5000 cores":              {Project: 5000},
		"got -1 repeats":              {Repeats: -1},
		"got stop time -1s":           {Run: sim.Options{Until: new(-time.Second)}},
		"got Run.CPUs 2":              {Run: sim.Options{CPUs: 2}},
		"take no recorders":           {Run: sim.Options{Checkpoint: "saved"}},
		"-1 Tiles":                    {Run: sim.Options{Tiles: -1}},
		"want one of size, rate":      {Weak: "side"},
		"a parameter that adds cells": {Weak: "rate"},
		`got input port "prod"`:       {Run: sim.Options{Events: []sim.Event{{Port: "prod"}}}},
		"two outputs":                 {CSV: same, Chart: same},
		"want .svg":                   {Chart: same + ".png"},
		"missing":                     {CSV: same, Chart: filepath.Join(dir, "missing", "c.svg")},
	} {
		if _, err := Run(t.Context(), loaderOf(plate("(size,size)", counting)), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("got the files %v, want none", left)
	}
}

func TestACancelledProjectionKeepsWhatWasMeasured(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	path := filepath.Join(t.TempDir(), "s.csv")
	s, err := Run(ctx, loaderOf(plate("(size,size)", counting)), Options{CPUs: []int{1}, Repeats: 1, CSV: path, Progress: func(done, _ int) {
		if done == 1 {
			cancel()
		}
	}})
	csv, _ := os.ReadFile(path)
	if !errors.Is(err, context.Canceled) || s == nil || len(s.Projections) > 0 || !strings.Contains(string(csv), "measured") {
		t.Errorf("got %v, %v and the file %q, want the context's error and the measured point", err, s, csv)
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) }
