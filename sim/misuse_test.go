package sim_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/cdpp"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/petri"
	"github.com/celldevs/celldevs/sim/scaling"
	"github.com/celldevs/celldevs/sim/study"
	"github.com/celldevs/celldevs/sim/sweep"
)

func errorOf[T any](_ T, err error) error { return err }

func wantErrors(t *testing.T, want string, errs map[string]error) {
	t.Helper()
	for name, err := range errs {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", name, err, want)
		}
	}
}

func loadRelay(...sim.LoadOption) (*sim.Model, error) { return loadText(relay) }

func runRelay(t *testing.T, o sim.Options) error {
	m, _ := loadRelay()
	return errorOf(sim.Run(t.Context(), m, o))
}

func recordRelay(t *testing.T, r sim.Recorder) error {
	return runRelay(t, sim.Options{Recorders: []sim.Recorder{r}})
}

func loadWith(text string, option sim.LoadOption) (*sim.Model, error) {
	return sim.Load("m.ma", sim.FromFS(fstest.MapFS{"m.ma": {Data: []byte(text)}}), option)
}

func TestAMissingModelIsAnError(t *testing.T) {
	for _, m := range []*sim.Model{nil, {}} {
		load := func(...sim.LoadOption) (*sim.Model, error) { return m, nil }
		var top sim.Coupled
		top.AddModel("part", m)
		wantErrors(t, "model", map[string]error{
			"Run":        errorOf(sim.Run(t.Context(), m, sim.Options{})),
			"LoadEvents": errorOf(m.LoadEvents("in.ev")),
			"SpaceOf":    errorOf(m.SpaceOf(sim.Quantity{})),
			"Quantize":   errorOf(m.Quantize(func(_ sim.Quantity, q lattice.Quantizer) lattice.Quantizer { return q })),
			"AddModel":   errorOf(top.Build()),
			"study":      errorOf(study.Run(t.Context(), m, study.Options{})),
			"scaling":    errorOf(scaling.Run(t.Context(), load, scaling.Options{})),
			"weak":       errorOf(scaling.Run(t.Context(), load, scaling.Options{Weak: "size"})),
			"sweep":      errorOf(sweep.Run(t.Context(), sweep.Plan{Load: load}, t.TempDir())),
		})
	}
	wantErrors(t, "got no", map[string]error{
		"petri":       errorOf(petri.Run(t.Context(), nil, petri.Options{})),
		"nil result":  errorOf((*sim.Result)(nil).Grid(sim.Quantity{})),
		"zero result": errorOf(new(sim.Result).Grid(sim.Quantity{})),
	})
}

func TestAMissingFunctionIsAnError(t *testing.T) {
	m, _ := loadRelay()
	wantErrors(t, "got nil", map[string]error{
		"Quantize":        errorOf(m.Quantize(nil)),
		"WatchFrames":     recordRelay(t, sim.WatchFrames(sim.Sampling{Every: time.Second}, nil)),
		"WatchProbes":     recordRelay(t, sim.WatchProbes([]sim.Probe{{Low: []int{0, 0}}}, nil)),
		"WatchActivation": recordRelay(t, sim.WatchActivation(sim.Quantity{}, 1, nil)),
		"WithClass":       errorOf(loadWith("[top]\ncomponents : a@mine", sim.WithClass("mine", nil))),
		"scaling":         errorOf(scaling.Run(t.Context(), nil, scaling.Options{})),
	})
}

func TestTheZeroEnvironmentDiscardsText(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFiles(t, map[string]string{"m.ma": relay})
	if err := cdpp.Simulate(t.Context(), cdpp.Environment{}, []string{"-mm.ma", "-l-"}); err != nil {
		t.Error(err)
	}
	// An empty log may be refused, but is no reason to panic.
	_ = cdpp.Drawlog(t.Context(), cdpp.Environment{}, []string{"-mm.ma", "-ccells"})
}

type brokenPort struct{}

func (brokenPort) Describe() (string, reflect.Type, bool) { panic("oops") }

func TestAPanicInAUsersFunctionIsAnError(t *testing.T) {
	m, _ := loadRelay()
	var cells, ports sim.Coupled
	cells.AddSpace("s", sim.Cells{Size: []int{2, 3}, Neighbourhood: sim.Moore(2, 1), Rules: "1 1 { t }", Initial: map[string]func([]int) float64{
		"out": func(at []int) float64 {
			if at[0] == 1 {
				panic("oops")
			}
			return 0
		},
	}})
	ports.Add("a", &devs.Atomic{Ports: []devs.Port{brokenPort{}}, New: func(*devs.Step) devs.Model { return nil }})
	endless, _ := loadText(strings.Replace(relay, "{ (0,0) }", "{ 1 - (0,0) }", 1))
	net, _ := petri.Parse("n", "tr a [1,1]")
	twice := []sim.Event{{Port: "go"}, {Port: "go"}}
	loads := 0
	loadOnce := func(...sim.LoadOption) (*sim.Model, error) {
		if loads++; loads > 1 {
			panic("oops")
		}
		return loadRelay()
	}
	errs := map[string]error{
		"Initial":  errorOf(cells.Build()),
		"Describe": errorOf(ports.Build()),
		"Quantize": errorOf(m.Quantize(func(sim.Quantity, lattice.Quantizer) lattice.Quantizer { panic("oops") })),
		"Output":   runRelay(t, sim.Options{Output: func(sim.Event) error { panic("oops") }}),
		"Warn":     runRelay(t, sim.Options{Events: twice, Warn: func(string) { panic("oops") }}),
		"Progress": errorOf(sim.Run(t.Context(), endless, sim.Options{Until: new(sim.Forever), Progress: func(time.Duration) { panic("oops") }})),
		"the last frame": recordRelay(t, sim.WatchFrames(sim.Sampling{Every: time.Second}, func(f sim.Frame) error {
			if f.Time > 0 {
				panic("oops")
			}
			return nil
		})),
		"WatchProbes":      recordRelay(t, sim.WatchProbes([]sim.Probe{{Low: []int{0, 0}}}, func(time.Duration, []float64) error { panic("oops") })),
		"WatchActivation":  recordRelay(t, sim.WatchActivation(sim.Quantity{}, 1, func(sim.Grid) error { panic("oops") })),
		"Fired":            errorOf(petri.Run(t.Context(), net, petri.Options{Until: time.Second, Fired: func(time.Duration, string) error { panic("oops") }})),
		"study's Progress": errorOf(study.Run(t.Context(), m, study.Options{Progress: func(int, int) { panic("oops") }})),
		"scale's Progress": errorOf(scaling.Run(t.Context(), loadRelay, scaling.Options{Progress: func(int, int) { panic("oops") }})),
		"sweep's Load":     errorOf(sweep.Run(t.Context(), sweep.Plan{Load: loadOnce}, t.TempDir())),
		"Finished":         errorOf(sweep.Run(t.Context(), sweep.Plan{Load: loadRelay, Finished: func(string, error, sweep.Tally) { panic("oops") }}, t.TempDir())),
	}
	wantErrors(t, "oops", errs)
	wantErrors(t, "panic at misuse_test.go:", errs)
	wantErrors(t, `s: in Initial for "out", at cell [1 0]`, map[string]error{"Initial": errs["Initial"]})
}

// The argument decides whether the function is called while loading, once a round, once a row or for each cell.
func TestAPanicInARuleFunctionIsAnError(t *testing.T) {
	broken := sim.WithFunction("broken", rules.Function{Arity: 1, Apply: func([]float64) float64 { panic("oops") }})
	for _, argument := range []string{"1", "time", "cellpos(0)", "(0,0)"} {
		m, err := loadWith(strings.Replace(relay, "{ (0,0) }", fmt.Sprintf("{ broken(%s) }", argument), 1), broken)
		if err == nil {
			_, err = sim.Run(t.Context(), m, sim.Options{})
		}
		wantErrors(t, "oops", map[string]error{argument: err})
	}
}
