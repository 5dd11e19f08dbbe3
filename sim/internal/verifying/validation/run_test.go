package validation

import (
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/models"
	"github.com/celldevs/celldevs/sim"
)

type parameters = map[string]float64

func loadOptions(p parameters) []sim.LoadOption {
	var options []sim.LoadOption
	for name, value := range p {
		options = append(options, sim.Set(name, value))
	}
	return options
}

func load(t *testing.T, name string, p parameters) *sim.Model {
	t.Helper()
	m, err := sim.Load(name, loadOptions(p)...)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// loadEdited loads a copy of a bundled model, as a user would edit it: without the lines that
// begin with drop, and with some more in its space.
func loadEdited(t *testing.T, name, drop string, add []string, p parameters, files fstest.MapFS) *sim.Model {
	t.Helper()
	source, err := models.FS.ReadFile(name + ".ma")
	if err != nil {
		t.Fatal(err)
	}
	lines := slices.DeleteFunc(strings.Split(string(source), "\n"), func(line string) bool {
		return drop != "" && strings.HasPrefix(line, drop)
	})
	inSpace := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "localTransition") })
	if files == nil {
		files = fstest.MapFS{}
	}
	files["edited.ma"] = &fstest.MapFile{Data: []byte(strings.Join(slices.Insert(lines, inSpace, add...), "\n"))}
	m, err := sim.Load("edited.ma", append(loadOptions(p), sim.FromFS(files))...)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func run(t *testing.T, m *sim.Model, until time.Duration, recorders ...sim.Recorder) *sim.Result {
	t.Helper()
	return runWith(t, m, sim.Options{Until: &until, Recorders: recorders})
}

func runWith(t *testing.T, m *sim.Model, o sim.Options) *sim.Result {
	t.Helper()
	o.Warn = func(message string) { t.Error(message) }
	result, err := sim.Run(t.Context(), m, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func grid(t *testing.T, r *sim.Result, name string) sim.Grid {
	t.Helper()
	g, err := r.Grid(sim.Quantity{Name: name})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// A sample is a value, and the time in milliseconds from which a cell had it.
type sample struct{ ms, value float64 }

type trace []sample

// of returns a recorder that fills the trace with the changes of a cell.
func (tr *trace) of(cell ...int) sim.Recorder {
	return sim.WatchProbes([]sim.Probe{{Low: cell}}, func(at time.Duration, values []float64) error {
		*tr = append(*tr, sample{float64(at) / 1e6, values[0]})
		return nil
	})
}

// rises returns the times at which the trace passes a level upwards.
func (tr trace) rises(level float64) []float64 {
	var times []float64
	for i := 1; i < len(tr); i++ {
		if tr[i-1].value < level && tr[i].value >= level {
			times = append(times, tr[i].ms)
		}
	}
	return times
}

func (tr trace) extremes() (lowest, highest sample) {
	lowest, highest = tr[0], tr[0]
	for _, s := range tr {
		if s.value < lowest.value {
			lowest = s
		}
		if s.value > highest.value {
			highest = s
		}
	}
	return lowest, highest
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	t.Logf("%s: %.7g, against %.7g", what, got, want)
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %v, want %v within %v", what, got, want, tolerance)
	}
}

// wantWithin also refuses an undefined value.
func wantWithin(t *testing.T, what string, values []float64, low, high float64) {
	t.Helper()
	if least, most := slices.Min(values), slices.Max(values); !(least >= low && most <= high) {
		t.Errorf("%s: got values from %v to %v, want from %v to %v", what, least, most, low, high)
	}
}

func TestEveryModelRunsAtOddSizesWithTheSameBitsOnAnyTiles(t *testing.T) {
	for name, until := range map[string]time.Duration{
		"heart": 6 * time.Millisecond, "tissue": 70 * time.Millisecond, "fia": 500 * time.Millisecond,
		"watershed": time.Minute, "ecosystem": 20 * time.Second, "traffic": time.Minute,
	} {
		t.Run(name, func(t *testing.T) {
			for _, size := range []float64{3, 17} {
				m := load(t, name, parameters{"size": size})
				one, warnings := warningsOf(t, m, sim.Options{Until: &until, Tiles: 1})
				many, again := warningsOf(t, m, sim.Options{Until: &until, Tiles: 5})
				// A small meadow soon dies out, and a run that falls asleep early says so.
				diedOut := name == "ecosystem" && strings.Contains(warnings, "nothing happens after") && !strings.Contains(warnings, "\n")
				if again != warnings || warnings != "" && !diedOut {
					t.Errorf("size %v: got the warnings %q on 1 tile and %q on several", size, warnings, again)
				}
				sameBits := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
				if !slices.EqualFunc(grid(t, one, "").Values(), grid(t, many, "").Values(), sameBits) || one.Stats.Outputs != many.Stats.Outputs {
					t.Errorf("size %v: 1 tile and %d differ", size, many.Stats.Tiles)
				}
			}
		})
	}
}
