package study_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/study"
)

var fixed = []lattice.QuantizerKind{lattice.Fixed}

// pair loads two cells that follow the rules once a second for 100 s.
func pair(t *testing.T, keys string, rules ...string) *sim.Model {
	t.Helper()
	source := `[top]
components : pair
stopTime : 100s
[pair]
type : cell
dim : (1,2)
neighbors : (0,0) (0,-1)
border : nowrapped
delay : transport
defaultDelayTime : 1000
initialValue : 0
localTransition : rules
` + keys + "\n[rules]\nrule : " + strings.Join(rules, "\nrule : ")
	m, err := sim.Load("pair.ma", sim.FromFS(fstest.MapFS{"pair.ma": {Data: []byte(source)}}))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

const count = "{ (0,0) + 1 } 1000 { t }"

func run(t *testing.T, m *sim.Model, o study.Options) *study.Result {
	t.Helper()
	r, err := study.Run(t.Context(), m, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// A count that is sent at every Qth second lags by 0, 1, … Q-1 in turn.
func TestTheErrorOfARampIsItsSawtooth(t *testing.T) {
	// The model's own quantum must not reach the unquantized run.
	r := run(t, pair(t, "quantum : 7", count), study.Options{Kinds: fixed, Quanta: []float64{20, 5, 20}, Every: time.Second})
	if got := r.Unquantized.Stats.Outputs; got != 2*101 || len(r.Trials) != 2 {
		t.Fatalf("got %d values sent without quantization and %d trials, want 202 and 2", got, len(r.Trials))
	}
	for i, q := range []float64{5, 20} {
		got := r.Trials[i]
		if got.CumulativeError != 100*(q-1)/2 || got.MaxError != q-1 || got.Stats.Outputs != 2*int64(1+100/q) || got.Stats.Evaluations != 2*101 {
			t.Errorf("quantum %v: got %+v", q, got)
		}
	}
}

func TestTheLastFrameCountsForItsOwnTime(t *testing.T) {
	o := study.Options{Run: sim.Options{Until: new(25 * time.Second)}, Kinds: fixed, Quanta: []float64{1000}, Every: 10 * time.Second}
	if got, want := run(t, pair(t, "", count), o).Trials[0].CumulativeError, 10.0*10+20*10+25*5; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheDefaultGridSuitsHowFarTheValuesMove(t *testing.T) {
	r := run(t, pair(t, "units : mm\ninitial : out { 1e6 * cellPos(1) }", "{ (0,0) - 3.1 } 1000 { t }"), study.Options{})
	var got []string
	for _, trial := range r.Trials {
		if trial.Quantizer.Kind == lattice.Dynamic1 {
			got = append(got, fmt.Sprint(trial.Quantizer.Quantum, "/", trial.Quantizer.Ratio))
		}
	}
	want := strings.Fields("0.3/0.05 3/0.05 30/0.05 0.3/0.5 3/0.5 30/0.5 0.3/0.9 3/0.9 30/0.9")
	if !slices.Equal(got, want) || len(r.Trials) != 24 || r.Every != 500*time.Millisecond || r.Units != "mm" {
		t.Errorf("got %v among %d trials, compared every %v in %q", got, len(r.Trials), r.Every, r.Units)
	}
}

func TestOnlyTheChosenPortsAreQuantized(t *testing.T) {
	m := pair(t, "neighborPorts : twin\nquantum : twin 50\nstateVariables : seen\nstateValues : 0",
		"{ ~out := (0,0) + 1; ~twin := (0,0) + 1; } { $seen := if(cellPos(1) = 1, (0,-1), 0); } 1000 { t }")
	for _, c := range []struct {
		quantity string
		ports    []string
		error    float64
		outputs  int64
	}{
		{"", nil, 450, 2 * (11 + 3)},
		{"TWIN", nil, 450, 2 * (101 + 11)},
		{"out", []string{"Twin"}, 0, 2 * (101 + 11)},
		{"$seen", nil, 450 / 2, 2 * (11 + 3)},
	} {
		o := study.Options{Quantity: sim.Quantity{Name: c.quantity}, Ports: c.ports, Kinds: fixed, Quanta: []float64{10}, Every: time.Second}
		if got := run(t, m, o).Trials[0]; got.CumulativeError != c.error || got.Stats.Outputs != c.outputs {
			t.Errorf("%+v: got an error of %v and %d values sent", c, got.CumulativeError, got.Stats.Outputs)
		}
	}
}

func TestValuesUndefinedInOneRunAreCountedApart(t *testing.T) {
	// The second cell turns undefined a second after it sees 15, which is at 15 s or, quantized, at 20 s.
	m := pair(t, "", "{ (0,0) + 1 } 1000 { cellPos(1) = 0 }", "{ if((0,-1) >= 15, ?, 0) } 1000 { t }")
	got := run(t, m, study.Options{Kinds: fixed, Quanta: []float64{10}, Every: time.Second}).Trials[0]
	if got.Undefined != 5 || got.CumulativeError != 450/2 {
		t.Errorf("got %+v, want 5 undefined and the error of the first cell alone", got)
	}
}

func TestAFailedRunLosesNoOther(t *testing.T) {
	m := pair(t, "", "{ (0,0) + 1 } 1000 { cellPos(1) = 0 or (0,0) - (0,-1) < 10 }")
	o := study.Options{Kinds: fixed, Quanta: []float64{2, 50}, CSV: filepath.Join(t.TempDir(), "study.csv")}
	r, err := study.Run(t.Context(), m, o)
	if _, isFault := errors.AsType[*lattice.Fault](err); !isFault || r == nil || r.Trials[0].Err != nil || r.Trials[1].Err == nil {
		t.Fatalf("got %+v and %v, want a result in which the second trial has the fault", r, err)
	}
	if table, _ := os.ReadFile(o.CSV); !strings.HasSuffix(string(table), "\nfixed,50,0,NaN,NaN,NaN,NaN,NaN,NaN\n") {
		t.Errorf("got the table\n%s", table)
	}
}

func TestAnInterruptedStudyLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	for _, variable := range []string{"TMPDIR", "TMP"} {
		t.Setenv(variable, folder)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o := study.Options{CSV: filepath.Join(folder, "study.csv"), Progress: func(int, int) { cancel() }}
	r, err := study.Run(ctx, pair(t, "", count), o)
	if left, _ := os.ReadDir(folder); r != nil || !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("got %v, %v and the files %v", r, err, left)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	m := pair(t, "stateVariables : v\nstateValues : 0", count)
	for want, o := range map[string]study.Options{
		"got quantum NaN":       {Quanta: []float64{math.NaN()}},
		"got ratio 1":           {Ratios: []float64{1}},
		"no dynamic quantizer":  {Kinds: fixed, Ratios: []float64{0.5}},
		"got quantizer kind 9":  {Kinds: []lattice.QuantizerKind{9}},
		`got port "v"`:          {Ports: []string{"v"}},
		"want one of out, v":    {Quantity: sim.Quantity{Name: "w"}},
		`got space "other"`:     {Quantity: sim.Quantity{Space: "other"}},
		"needs quanta":          {Quantity: sim.Quantity{Name: "v"}},
		"needs a stop time":     {Run: sim.Options{Until: new(sim.Forever)}},
		"want one above 0":      {Run: sim.Options{Until: new(time.Duration(0))}},
		"want a time above 0":   {Every: -1},
		"want at most 1000000":  {Every: 1},
		"takes no recorder and": {Run: sim.Options{Checkpoint: "run.checkpoint"}},
	} {
		if _, err := study.Run(t.Context(), m, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func Example() {
	model, err := sim.Load("heart", sim.Set("size", 5))
	if err != nil {
		panic(err)
	}
	result, err := study.Run(context.Background(), model, study.Options{
		Kinds:  []lattice.QuantizerKind{lattice.Fixed},
		Quanta: []float64{1, 20},
	})
	if err != nil {
		panic(err)
	}
	for _, trial := range result.Trials {
		share := float64(trial.Stats.Outputs) / float64(result.Unquantized.Stats.Outputs)
		fmt.Printf("quantum %v mV: %.1f%% of the values, at most %.0f mV off\n", trial.Quantizer.Quantum, 100*share, trial.MaxError)
	}
	// Output:
	// quantum 1 mV: 6.3% of the values, at most 1 mV off
	// quantum 20 mV: 0.4% of the values, at most 20 mV off
}
