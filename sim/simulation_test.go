package sim_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
)

// In workshop, inputs reach a space directly and through a queue and a server. All comes to rest
// some time after each, so that promises have run far ahead when the next one is sent.
const workshop = `
[top]
components : line@queue server@cpu pond
arithmetic : exact
in : job drop
out : done ripple
link : job in@line
link : out@line in@server
link : out@server done@line
link : out@server done
link : out@server in@pond
link : drop in@pond
link : out@pond ripple
stopTime : 400ms
[line]
preparation : 00:00:00:002
[server]
distribution : exponential
mean : 0.01
[pond]
type : cell
dim : (4,9)
delay : %s
defaultDelayTime : 1
border : wrapped
neighborhood : vonNeumann 1
initialValue : 0
in : in
out : out
link : in in@pond(1,1)
link : out@pond(2,5) out
localTransition : fade
[fade]
rule : { trunc(((0,1) + (0,-1) + (1,0) + (-1,0)) / 4.5) } { 1 + randInt(2) } { t }`

const ms = time.Millisecond

func randomInputs(r *rand.Rand) (events []sim.Event) {
	for range 1 + r.IntN(12) {
		e := sim.Event{Time: time.Duration(r.IntN(9)) * 50 * ms, Port: "job", Value: rules.Number(float64(1 + r.IntN(1e6)))}
		if r.IntN(2) == 0 {
			e.Port = "drop"
		}
		events = append(events, e)
	}
	slices.SortStableFunc(events, func(a, b sim.Event) int { return int(a.Time - b.Time) })
	return events
}

// A witness keeps all that can be seen of a simulation.
type witness struct {
	folder  string
	outputs []sim.Event
}

func (w *witness) options(r *rand.Rand, seed uint64) sim.Options {
	in, q := func(name string) string { return filepath.Join(w.folder, name) }, sim.Quantity{}
	return sim.Options{
		Seed: seed, CPUs: 1 + r.IntN(3), Tiles: 1 + r.IntN(6),
		Output: func(e sim.Event) error {
			w.outputs = append(w.outputs, e)
			return nil
		},
		Recorders: []sim.Recorder{
			sim.RecordFinal(in("final.npy"), q), sim.RecordFrames(in("frames.npy"), q, 7*ms), sim.RecordActivation(in("map.npy"), q, 10),
			sim.RecordProbes(in("probes.csv"), sim.Probe{Low: []int{0, 0}, High: []int{2, 4}}), sim.RecordPage(in("page.html"), sim.Page{}),
		},
	}
}

var pageMovies = regexp.MustCompile(`"movies":.*"curves":`)

func (w *witness) saw(result *sim.Result) map[string]string {
	all := map[string]string{
		"outputs": fmt.Sprint(w.outputs),
		"counts":  fmt.Sprint(result.Stats.Evaluations, result.Stats.Outputs, result.Stats.End),
	}
	for _, name := range []string{"final.npy", "frames.npy", "map.npy", "probes.csv", "page.html"} {
		all[name] = string(must(os.ReadFile(filepath.Join(w.folder, name))))
	}
	all["page.html"] = pageMovies.FindString(all["page.html"])
	return all
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestStepsAndInputsGiveWhatOneRunGives(t *testing.T) {
	for seed := range uint64(12) {
		r := rand.New(rand.NewPCG(seed, 1))
		m := must(loadText(fmt.Sprintf(workshop, []string{"transport", "inertial"}[seed%2])))
		events, until := randomInputs(r), time.Duration(250+r.IntN(150))*ms

		whole := &witness{folder: t.TempDir()}
		o := whole.options(r, seed)
		o.Events, o.Until = events, &until
		want := whole.saw(must(sim.Run(t.Context(), m, o)))

		stepped := &witness{folder: t.TempDir()}
		for what, got := range stepped.saw(takeSteps(t, r, m, stepped, seed, events, until)) {
			if got != want[what] {
				t.Errorf("seed %d: the %s differ from those of one run", seed, what)
			}
		}
	}
}

// takeSteps gives the first events at the start and sends the others, early or just in time. With two
// seeds in three it saves now and then, and goes on from the checkpoint. It closes before the stop time.
func takeSteps(t *testing.T, r *rand.Rand, m *sim.Model, w *witness, seed uint64, events []sim.Event, until time.Duration) *sim.Result {
	given := events[:r.IntN(len(events))]
	events = events[len(given):]
	saves, saved := seed%3 > 0, filepath.Join(w.folder, "saved")
	start := func(resume string) *sim.Simulation {
		o := w.options(r, seed)
		o.Events, o.Resume = given, resume
		if saves {
			o.Checkpoint = filepath.Join(w.folder, "periodic")
		}
		return must(sim.Start(t.Context(), m, o))
	}
	s := start("")
	for s.Now() < until {
		to := min(s.Now()+time.Duration(r.IntN(40))*ms-time.Duration(r.IntN(2)), until)
		to = max(to, s.Now())
		for len(events) > 0 && (events[0].Time <= to || r.IntN(4) == 0) {
			check(t, s.Send(events[0]))
			events = events[1:]
		}
		check(t, s.Advance(to))
		if saves && r.IntN(4) == 0 {
			check(t, s.Save(saved))
			must(s.Close())
			s = start(saved)
		}
		if s.Now() != to {
			t.Fatalf("seed %d: got the time %v, want %v", seed, s.Now(), to)
		}
	}
	return must(s.Close())
}

func TestAGridIsThatOfARunToTheSameTime(t *testing.T) {
	m, saved := must(sim.Load("fire", sim.Set("size", 12))), filepath.Join(t.TempDir(), "saved")
	s := must(sim.Start(t.Context(), m, sim.Options{Tiles: 3}))
	defer s.Close()
	grids := map[time.Duration]sim.Grid{0: must(s.Grid(sim.Quantity{}))}
	for _, at := range []time.Duration{10 * ms, 200 * ms} {
		check(t, s.Advance(at))
		grids[at] = must(s.Grid(sim.Quantity{}))
	}
	check(t, s.Advance(300*ms))
	check(t, s.Save(saved))
	resumed := must(sim.Start(t.Context(), m, sim.Options{Resume: saved}))
	defer resumed.Close()
	grids[resumed.Now()] = must(resumed.Grid(sim.Quantity{}))

	seen := map[string]bool{}
	for at, grid := range grids {
		got := fmt.Sprint(grid.Values())
		if want := must(must(sim.Run(t.Context(), m, sim.Options{Until: &at})).Grid(sim.Quantity{})); got != fmt.Sprint(want.Values()) {
			t.Errorf("the grid that was read at %v is not that of a run to that time", at)
		}
		seen[got] = true
	}
	if len(seen) != 4 {
		t.Errorf("got %d different grids, want 4", len(seen))
	}
}

func TestAllYieldsEveryCellInOrder(t *testing.T) {
	var top sim.Coupled
	top.AddSpace("cells", sim.Cells{
		Size: []int{3, 3001}, Neighbourhood: sim.Moore(2, 0), Rules: "{ (0,0) } 1 { t }",
		Initial: map[string]func([]int) float64{"out": func(cell []int) float64 { return float64(3001*cell[0] + cell[1]) }},
	})
	next := 0.0
	for x := range must(must(sim.Run(t.Context(), must(top.Build()), sim.Options{})).Grid(sim.Quantity{})).All() {
		if x != next {
			t.Fatalf("got %v, want %v", x, next)
		}
		next++
	}
	if next != 3*3001 {
		t.Errorf("got %v values, want 9003", next)
	}
}

func TestWaitingInputsKeepTheirBitsAndOrderInACheckpoint(t *testing.T) {
	var top sim.Coupled
	top.Link(top.Input("in"), top.Output("out"))
	m, saved := must(top.Build()), filepath.Join(t.TempDir(), "saved")
	at := func(t time.Duration, v rules.Value) sim.Event { return sim.Event{Time: t, Port: "IN", Value: v} }
	o := sim.Options{Events: []sim.Event{at(5, rules.Number(1))}}
	s := must(sim.Start(t.Context(), m, o))
	defer s.Close()
	check(t, s.Send(at(9, rules.Tuple(7)), at(5, rules.Number(math.NaN())), at(1, rules.Number(2))))
	check(t, s.Send(at(5, rules.Tuple(0.1, math.Copysign(0, -1)))))
	check(t, s.Advance(2))
	check(t, s.Save(saved))

	// The sample is such a checkpoint, of version 2.
	for _, o.Resume = range []string{saved, "testdata/waiting.ckpt"} {
		var got []string
		o.Output = func(e sim.Event) error {
			got = append(got, fmt.Sprint(e.Time, e.Value.Len(), e.Value.Float()))
			if e.Value.Len() == 2 {
				got = append(got, fmt.Sprint(e.Value.At(1)))
			}
			return nil
		}
		must(sim.Run(t.Context(), m, o))
		if want := []string{"5ns 0 1", "5ns 0 NaN", "5ns 2 0.1", "-0", "9ns 1 7"}; !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", o.Resume, got, want)
		}
	}
}

func TestARefusedCallChangesNothing(t *testing.T) {
	var s *sim.Simulation
	var inCallback error
	s = must(sim.Start(t.Context(), must(loadText(relay)), sim.Options{
		Recorders: []sim.Recorder{sim.WatchActivation(sim.Quantity{}, 1, func(sim.Grid) error { return nil })},
		Output: func(sim.Event) error {
			inCallback = s.Send(sim.Event{Time: s.Now() + time.Second, Port: "go"})
			return nil
		},
	}))
	check(t, s.Advance(20*ms))
	good := sim.Event{Time: 30 * ms, Port: "go", Value: rules.Number(5)}
	for want, err := range map[string]error{
		"in another call": inCallback,
		"got the time 19ms to advance to, want 20ms":   s.Advance(19 * ms),
		"got the time Forever to advance to, want at ": s.Advance(sim.Forever),
		"event 1: got time 20ms, want one after 20ms":  s.Send(good, sim.Event{Time: 20 * ms, Port: "go"}),
		`event 1: got input port "stop", want one of `: s.Send(good, sim.Event{Time: 30 * ms, Port: "stop"}),
		"got a tuple of 2 elements, want at most 0":    s.Send(good, sim.Event{Time: 30 * ms, Port: "go", Value: rules.Tuple(1, 2)}),
		`got port or variable "v"`:                     errorOf(s.Grid(sim.Quantity{Name: "v"})),
		"only if Options.Checkpoint is set":            s.Save(filepath.Join(t.TempDir(), "saved")),
	} {
		wantErrors(t, want, map[string]error{want: err})
	}
	check(t, s.Advance(time.Second))
	if got := must(must(s.Close()).Grid(sim.Quantity{})).At(0, 1); got != 0 {
		t.Errorf("got %v from an event that was refused", got)
	}
}

func TestACheckpointTakesNoOtherOutputsPath(t *testing.T) {
	folder := t.TempDir()
	final, saved := filepath.Join(folder, "final.npy"), filepath.Join(folder, "saved")
	s := must(sim.Start(t.Context(), must(loadText(relay)), recording(sim.RecordFinal(final, sim.Quantity{}))))
	defer s.Close()
	wantErrors(t, "cannot write", map[string]error{"an output": s.Save(final), "a device": s.Save(os.DevNull), "a folder": s.Save(folder)})
	check(t, s.Save(saved))
	check(t, s.Save(saved))
}

func everyCall(t *testing.T, s *sim.Simulation) map[string]error {
	return map[string]error{
		"Advance": s.Advance(time.Second), "Send": s.Send(sim.Event{Time: time.Hour, Port: "go"}),
		"Grid": errorOf(s.Grid(sim.Quantity{})), "Save": s.Save(filepath.Join(t.TempDir(), "saved")), "Close": errorOf(s.Close()),
	}
}

func TestASimulationThatHasEndedSaysSo(t *testing.T) {
	wantErrors(t, "want one from Start", everyCall(t, nil))
	wantErrors(t, "want one from Start", everyCall(t, new(sim.Simulation)))

	closed := must(sim.Start(t.Context(), must(loadText(relay)), sim.Options{}))
	must(closed.Close())
	wantErrors(t, "is closed", everyCall(t, closed))

	final := filepath.Join(t.TempDir(), "final.npy")
	faulty := must(loadText(strings.Replace(relay, "{ (0,0) } 1 { t }", "{ (0,0) + 1 } 1 { time < 5 }", 1)))
	faulted := must(sim.Start(t.Context(), faulty, sim.Options{Recorders: []sim.Recorder{sim.RecordFinal(final, sim.Quantity{})}}))
	check(t, faulted.Advance(4*ms))
	for name, err := range everyCall(t, faulted) {
		if fault, ok := errors.AsType[*lattice.Fault](err); !ok || fault.At.Time != 5*ms {
			t.Errorf("%s: got %v, want the fault at 5ms", name, err)
		}
	}
	if _, err := os.Stat(final); err == nil {
		t.Error("a simulation that failed has written its file")
	}
}

func TestACancellationBetweenStepsSaves(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m, saved := must(sim.Load("life", sim.Set("size", 8))), filepath.Join(t.TempDir(), "saved")
	s := must(sim.Start(ctx, m, sim.Options{Checkpoint: saved}))
	defer s.Close()
	check(t, s.Advance(time.Second))
	cancel()
	if err := s.Advance(10 * time.Second); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the cancellation", err)
	}
	resumed := must(sim.Start(t.Context(), m, sim.Options{Resume: saved}))
	defer resumed.Close()
	if resumed.Now() != s.Now() || s.Now() < time.Second {
		t.Errorf("got a checkpoint at %v of a simulation at %v, want both the same, from 1s on", resumed.Now(), s.Now())
	}
}

func TestCallbacksThatBlockDoNotHoldUpACheckpoint(t *testing.T) {
	var top sim.Coupled
	cells := top.AddSpace("cells", sim.Cells{Size: []int{1, 3}, Neighbourhood: sim.Moore(2, 0), Rules: "{ random } 1 { t }"})
	for i := range 3 {
		top.Link(cells.Cell(0, i).Port("out"), top.Output("out"))
	}
	m, saved := must(top.Build()), filepath.Join(t.TempDir(), "saved")
	run := func(ctx context.Context, o sim.Options, each func(count int)) (outputs []sim.Event, err error) {
		o.Until, o.Output = new(20*ms), func(e sim.Event) error {
			outputs = append(outputs, e)
			each(len(outputs))
			return nil
		}
		_, err = sim.Run(ctx, m, o)
		return outputs, err
	}
	want := must(run(t.Context(), sim.Options{}, func(int) {}))
	// The second blocks within the last time, when the run has nothing left to do but hand over its outputs.
	for _, last := range []int{8, len(want) - 1} {
		ctx, cancel := context.WithCancel(t.Context())
		before, err := run(ctx, sim.Options{Checkpoint: saved, Progress: func(time.Duration) { <-t.Context().Done() }}, func(count int) {
			if count == last {
				cancel()
				<-t.Context().Done()
			}
		})
		cancel()
		after := must(run(t.Context(), sim.Options{Resume: saved}, func(int) {}))
		if got := append(before, after...); !errors.Is(err, context.Canceled) || !slices.Equal(got, want) {
			t.Errorf("got %v, and %d and %d outputs, want a cancellation and each of these %d once", err, len(before), len(after), len(want))
		}
	}
}
