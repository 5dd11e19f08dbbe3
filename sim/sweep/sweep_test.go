package sweep

import (
	"context"
	"crypto/sha256"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
)

// Each of six cells adds b to a every 10 ms. A negative a gives a negative delay, which fails.
const adder = `[top]
components : box
arithmetic : exact
parameter : a = 0
parameter : b = 1
stopTime : 30ms
[box]
type : cell
dim : (2,3)
neighborhood : moore 1
border : wrapped
delay : transport
defaultDelayTime : 10
initialValue : 0
initial : out { a }
stateVariables : luck
stateValues : 0
localTransition : add
[add]
rule : { (0,0) + b } { $luck := random; } { if((0,0) < 0, -1, 10) } { t }
`

func loader(source *string) func(...sim.LoadOption) (*sim.Model, error) {
	return func(set ...sim.LoadOption) (*sim.Model, error) {
		return sim.Load("adder.ma", append(set, sim.FromFS(fstest.MapFS{"adder.ma": {Data: []byte(*source)}}))...)
	}
}

func plan() Plan {
	return Plan{Load: loader(new(adder)), Axes: []Axis{{"A", []float64{1, 2, 3}}, {"b", []float64{0.5, 10}}}, Seeds: 2}
}

func mustRun(t *testing.T, p Plan, folder string) Tally {
	t.Helper()
	tally, err := Run(t.Context(), p, folder)
	if err != nil {
		t.Fatal(err)
	}
	return tally
}

func table(t *testing.T, folder string) (text string, rows []map[string]string) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(folder, TableName))
	if err != nil {
		t.Fatal(err)
	}
	lines, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, column := range lines[0] {
			row[column] = line[i]
		}
		rows = append(rows, row)
	}
	return string(data), rows
}

func TestEveryCombinationHasItsRow(t *testing.T) {
	p, folder := plan(), t.TempDir()
	p.Run.Seed, p.Probes = 7, []sim.Probe{{Low: []int{1, 1}}}
	mustRun(t, p, folder)
	_, rows := table(t, folder)
	if len(rows) != 12 {
		t.Fatalf("got %d rows, want 12", len(rows))
	}
	for i, row := range rows {
		a, b := float64(1+i/4), []float64{0.5, 10}[i/2%2]
		for column, want := range map[string]float64{
			"a": a, "b": b, "seed": float64(7 + i%2), "end_ms": 30, "out_mean": a + 3*b, "out_sum": 6 * (a + 3*b),
			"out_nonzero": 6, "out_undefined": 0, "(1,1)_min": a, "(1,1)_max": a + 3*b, "(1,1)_max_ms": 30,
		} {
			if row[column] != spell(want) {
				t.Errorf("row %d, %s: got %q, want %v", i, column, row[column], want)
			}
		}
	}

	model, _ := p.Load()
	alone, err := sim.Run(t.Context(), model, sim.Options{Seed: 8})
	if err != nil {
		t.Fatal(err)
	}
	luck, _ := alone.Grid(sim.Quantity{Name: "luck"})
	if got, _ := strconv.ParseFloat(rows[1]["luck_max"], 64); got != slices.Max(luck.Values()) || rows[0]["luck_max"] == rows[1]["luck_max"] {
		t.Errorf("got the draws %s and %v for the seeds 7 and 8, want the second alone to be %v", rows[0]["luck_max"], got, slices.Max(luck.Values()))
	}
}

func TestOnlyWhatIsMissingIsDone(t *testing.T) {
	p, folder := plan(), t.TempDir()
	mustRun(t, p, folder)
	whole, _ := table(t, folder)
	os.Remove(filepath.Join(folder, "runs", "a=1,b=10,seed=0.json"))
	os.WriteFile(filepath.Join(folder, "runs", "a=2,b=0.5,seed=1.json"), []byte(`{"version": 1, "sett`), 0o666)
	got := mustRun(t, p, folder)
	if again, _ := table(t, folder); got != (Tally{Runs: 12, Rows: 12, Kept: 10, Missing: 2, Succeeded: 2}) || again != whole {
		t.Errorf("got %+v and\n%s\nwant two runs and\n%s", got, again, whole)
	}
	p.Seeds, p.Axes = 3, []Axis{p.Axes[1], p.Axes[0]}
	if got := mustRun(t, p, folder); got.Kept != 12 || got.Succeeded != 6 {
		t.Errorf("with a seed more: got %+v, want six runs", got)
	}
	p.Seeds, p.Keep = 1, []string{"npy"}
	if first, second := mustRun(t, p, folder), mustRun(t, p, folder); first.Succeeded != 6 || second.Kept != 6 {
		t.Errorf("with files to keep: got %+v and %+v, want six runs and then none", first, second)
	}
}

func TestAFailureLosesNothing(t *testing.T) {
	p, folder := plan(), t.TempDir()
	p.Axes, p.Seeds = []Axis{{"a", []float64{1, -1, 2}}}, 1
	first, second := mustRun(t, p, folder), mustRun(t, p, folder)
	_, rows := table(t, folder)
	if first.Succeeded != 2 || first.Failed != 1 || second.Kept != 2 || second.Failed != 1 {
		t.Errorf("got %+v and %+v, want one run to fail both times", first, second)
	}
	if rows[1]["status"] != "failed" || !strings.Contains(rows[1]["error"], "delay") || rows[2]["out_max"] != "5" {
		t.Errorf("got %v", rows)
	}
}

func TestShardsAtOnceGiveTheSameTable(t *testing.T) {
	whole := t.TempDir()
	mustRun(t, plan(), whole)
	want, _ := table(t, whole)
	for first := range 2 {
		folder, tallies := t.TempDir(), make([]Tally, 5)
		var shards sync.WaitGroup
		for i := range tallies {
			shards.Go(func() {
				p := plan()
				p.Shard, p.Shards = first+i, len(tallies)
				var err error
				if tallies[i], err = Run(t.Context(), p, folder); err != nil || tallies[i].Kept > 0 || tallies[i].Succeeded > 3 {
					t.Errorf("shard %d: got %+v and %v, want two or three runs of its own", p.Shard, tallies[i], err)
				}
			})
		}
		shards.Wait()
		if got, _ := table(t, folder); got != want {
			t.Errorf("counting from %d: got\n%s\nwant\n%s", first, got, want)
		}
	}
}

func TestAnInterruptionKeepsWhatHasEnded(t *testing.T) {
	p, folder := plan(), t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p.Jobs, p.Finished = 1, func(_ string, _ error, sofar Tally) {
		if sofar.Succeeded == 3 {
			cancel()
		}
	}
	cut, err := Run(ctx, p, folder)
	if rest := mustRun(t, plan(), folder); !errors.Is(err, context.Canceled) || cut.Rows != 3 || cut.Failed > 0 || rest.Succeeded != 9 {
		t.Errorf("got %+v and %v, then %+v; want three runs, then nine", cut, err, rest)
	}
}

func TestRunsOfTwoModelsNeverMix(t *testing.T) {
	source, folder := adder, t.TempDir()
	p := plan()
	p.Load, p.Jobs = loader(&source), 1
	p.Finished = func(string, error, Tally) { source = strings.Replace(adder, "+ b", "- b", 1) }
	if tally, err := Run(t.Context(), p, folder); err == nil || !strings.Contains(err.Error(), "has changed") || tally.Rows != p.Seeds {
		t.Errorf("edited meanwhile: got %+v and %v", tally, err)
	}
	if _, err := Run(t.Context(), p, folder); err == nil || !strings.Contains(err.Error(), "another model") {
		t.Errorf("edited since: got %v", err)
	}
	p = plan()
	p.Run.Until = new(time.Second)
	if _, err := Run(t.Context(), p, folder); err == nil || !strings.Contains(err.Error(), "another stop time") {
		t.Errorf("got %v", err)
	}
}

func TestAFaultyPlanMakesNoFolder(t *testing.T) {
	for want, spoil := range map[string]func(*Plan){
		`"c", want one of a, b`: func(p *Plan) { p.Axes[0].Name = "c" },
		"parameter b twice":     func(p *Plan) { p.Axes[0].Name = "B" },
		"a=1 twice":             func(p *Plan) { p.Axes[0].Values = []float64{1, 2, 1} },
		"one or more numbers":   func(p *Plan) { p.Axes[0].Values = nil },
		"the limit on a sweep":  func(p *Plan) { p.Seeds = math.MaxInt32 },
		"64 bits":               func(p *Plan) { p.Run.Seed = math.MaxUint64 },
		"shard 4 of 3":          func(p *Plan) { p.Shard, p.Shards = 4, 3 },
		"want one of luck, out": func(p *Plan) { p.Quantity.Name = "lock" },
		`"json" to keep`:        func(p *Plan) { p.Keep = []string{"json"} },
		"cannot share":          func(p *Plan) { p.Run.Checkpoint = "c" },
	} {
		p, folder := plan(), filepath.Join(t.TempDir(), "out")
		spoil(&p)
		_, err := Run(t.Context(), p, folder)
		if _, absent := os.Stat(folder); err == nil || !strings.Contains(err.Error(), want) || absent == nil {
			t.Errorf("got %v, want %q and no folder", err, want)
		}
	}
}

func TestTheStoredFormat(t *testing.T) {
	f := &folder{"testdata/v1", settings{Model: "0123", Until: "2s", Quantity: "."}, []string{"out_mean", "end_ms"}}
	if o, err := f.load("a=1,seed=0"); err != nil || o == nil || !math.IsNaN(o.figures[0]) || o.figures[1] != 2000 {
		t.Errorf("got %+v and %v", o, err)
	}
	if _, err := f.parse("r.json", []byte(`{"version": 3, "figures": []}`)); err == nil || !strings.Contains(err.Error(), "newer") {
		t.Errorf("got %v, want a later version to be refused", err)
	}
}

func TestSumsDoNotDrift(t *testing.T) {
	for _, c := range []struct {
		values    []float64
		sum, mean float64
	}{
		{slices.Repeat([]float64{2.002}, 60), 60 * float64(2.002), 2.002},
		{[]float64{1, 1e100, 1, -1e100}, 2, 0.5},
		{[]float64{1e308, 1e308}, math.Inf(1), math.Inf(1)},
	} {
		m := newMoments("out", sim.Quantity{})
		for _, v := range c.values {
			m.add(0, v)
		}
		if m.total() != c.sum || m.mean() != c.mean {
			t.Errorf("%v: got the sum %v and the mean %v, want %v and %v", c.values, m.total(), m.mean(), c.sum, c.mean)
		}
	}
}

func TestParseAxis(t *testing.T) {
	for s, want := range map[string][]float64{
		"a=1, 2,-3": {1, 2, -3}, "a=0.1:0.5:0.1": {0.1, 0.2, 0.3, 0.4, 0.5}, "a=1:3,10": {1, 2, 3, 10},
		"a=1:0:-0.4": {1, 0.6, 0.2}, "a=1e-9:3e-9:1e-9": {1e-9, 2e-9, 3e-9}, "a=2:2:-1": {2},
		"a=1e-30:3.5e-30:1e-30": {1e-30, 2e-30, 3e-30}, "a=0.7:1e3:333.1": {0.7, 333.8, 666.9, 1000},
		"a": nil, "=1": nil, "a=1,,2": nil, "a=1:2:0": nil, "a=2:1": nil, "a=1:2:3:4": nil, "a=inf": nil, "a=0:1e300:1e-300": nil, "a=0:0.1:1": nil,
	} {
		if got, err := ParseAxis(s); !slices.Equal(got.Values, want) || (err != nil) != (want == nil) {
			t.Errorf("%s: got %v and %v, want %v", s, got.Values, err, want)
		}
	}
}

func FuzzParseAxis(f *testing.F) {
	f.Add("a=1,2:9,0.1:0.5:0.1")
	f.Add("b=-1e308:1e308:0x1p1020")
	f.Fuzz(func(t *testing.T, s string) {
		if axis, err := ParseAxis(s); err == nil && (len(axis.Values) == 0 || len(axis.Values) > maxRuns) {
			t.Errorf("got %d values", len(axis.Values))
		}
	})
}

func FuzzRecord(f *testing.F) {
	f.Add([]byte(`{"version": 1, "figures": {"x": "NaN"}}`))
	f.Add([]byte(`{"version": 1, "error": "bad"}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		if o, _ := (&folder{columns: []string{"x"}}).parse("r.json", data); o != nil && (o.failure == "") != (len(o.figures) == 1) {
			t.Errorf("got %+v, want either a failure or the figure", o)
		}
	})
}

func TestSeedsShareOneModel(t *testing.T) {
	p, loads := plan(), atomic.Int64{}
	p.Seeds, p.Load = 9, func(set ...sim.LoadOption) (*sim.Model, error) {
		if len(set) > 0 {
			loads.Add(1)
		}
		return loader(new(adder))(set...)
	}
	if tally := mustRun(t, p, t.TempDir()); tally.Succeeded != 54 || loads.Load() != 6 {
		t.Errorf("got %d loads for %+v, want one for each of six combinations", loads.Load(), tally)
	}
}

func TestTheToleranceReachesTheRunsAndTheirRecords(t *testing.T) {
	p, folder := plan(), t.TempDir()
	p.Run.Tolerance = new(0.6)
	mustRun(t, p, folder)
	if _, rows := table(t, folder); rows[0]["out_max"] != "1" || rows[2]["out_max"] != "31" {
		t.Errorf("got %v, want steps of 0.5 to be no change, and those of 10 to be", rows)
	}
	_, err := Run(t.Context(), plan(), folder)
	if err == nil || !strings.Contains(err.Error(), "another tolerance (0.6, not scaled to the values)") {
		t.Errorf("got %v, want the folder to be refused", err)
	}
}

func TestWarningsAreSummedUp(t *testing.T) {
	p, warnings := plan(), []string{}
	p.Load = loader(new(strings.Replace(adder, "(0,0) + b", "(0,0) + b / (a - 2)", 1)))
	p.Axes[0].Values = []float64{3, 2}
	p.Warn = func(message string) { warnings = append(warnings, message) }
	mustRun(t, p, t.TempDir())
	if len(warnings) != 1 || !strings.Contains(warnings[0], "4 of the runs had warnings") || !strings.Contains(warnings[0], "a=2,b=0.5,seed=0: ") {
		t.Errorf("got %q, want one about the four runs that divide by zero", warnings)
	}
}

// idle is an atomic model that does nothing.
type idle struct{}

func (idle) TimeAdvance() time.Duration         { return devs.Forever }
func (idle) Output(*devs.Step)                  {}
func (idle) Internal(*devs.Step)                {}
func (idle) External(*devs.Step, time.Duration) {}

func TestARunThatIsShortOfMemoryIsTriedOnceMore(t *testing.T) {
	for shortages, failed := range map[int64]int{1: 0, math.MaxInt64: 2} {
		var starts atomic.Int64
		var top sim.Coupled
		top.Add("large", &devs.Atomic{New: func(s *devs.Step) devs.Model {
			if starts.Add(1) <= shortages {
				s.Fail(new(memory.Shortage))
			}
			return idle{}
		}})
		p := Plan{Load: func(...sim.LoadOption) (*sim.Model, error) { return top.Build() }, Seeds: 2, Jobs: 2}
		if tally := mustRun(t, p, t.TempDir()); tally.Failed != failed || starts.Load() != 2+min(shortages, 2) {
			t.Errorf("with %d shortages: got %+v after %d starts", shortages, tally, starts.Load())
		}
	}
}

func TestAMillionRunsCanBeCancelled(t *testing.T) {
	p, folder := plan(), t.TempDir()
	p.Axes, p.Seeds, p.Jobs = nil, maxRuns, 1
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p.Finished = func(string, error, Tally) { cancel() }
	// The table would be given up if it took long.
	tally, err := Run(ctx, p, folder)
	if !errors.Is(err, context.Canceled) || tally != (Tally{Runs: maxRuns, Missing: maxRuns, Succeeded: 1, Rows: 1}) {
		t.Errorf("got %+v and %v, want one run and its row", tally, err)
	}
	if tally, err := Run(ctx, p, folder); !errors.Is(err, context.Canceled) || tally != (Tally{}) {
		t.Errorf("cancelled before: got %+v and %v, want no work at all", tally, err)
	}
}

func TestTheNamesOfRuns(t *testing.T) {
	long := strings.Repeat("x", 200)
	all := newPoints(&Plan{Axes: []Axis{{"a", []float64{1e6, 0.5}}, {"A1", []float64{-2}}}, Seeds: 2, Run: sim.Options{Seed: 7}})
	hashed := newPoints(&Plan{Axes: []Axis{{long, []float64{1}}}})
	got := []string{all.name(0), all.name(3), hashed.name(0)}
	want := []string{"a1=-2,a=1e+06,seed=7", "a1=-2,a=0.5,seed=8", fmt.Sprintf("%x", sha256.Sum256([]byte(long+"=1,seed=0")))}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
