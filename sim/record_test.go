package sim_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
)

// counting returns a model in which a cell's digits are its coordinates, and grow by 1000 in each
// of the first five milliseconds. The last cell is undefined.
func counting(size ...int) *sim.Model {
	self := "(0," + strings.Join(slices.Repeat([]string{"0"}, len(size)-1), ",") + ")"
	var top sim.Coupled
	top.AddSpace("cells", sim.Cells{
		Size: size, Neighbourhood: sim.VonNeumann(len(size), 1),
		Rules: "{ " + self + " + if(time < 5, 1000, 0) } 1 { t }",
		Initial: map[string]func([]int) float64{"out": func(cell []int) (digits float64) {
			if slices.EqualFunc(cell, size, func(x, size int) bool { return x == size-1 }) {
				return math.NaN()
			}
			for _, x := range cell {
				digits = 10*digits + float64(x)
			}
			return digits
		}},
	})
	return must(top.Build())
}

func TestNumPyAndVTKFindEachValueInItsPlace(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import numpy, vtkmodules").Run() != nil {
		t.Skip("needs the Debian packages python3-numpy and python3-vtk9")
	}
	arguments := []string{"testdata/read_outputs.py"}
	for _, size := range [][]int{{7, 10}, {5, 7, 3}, {9, 4, 10}, {7}} {
		folder := filepath.Join(t.TempDir(), strings.Trim(fmt.Sprint(size), "[]"))
		if err := os.Mkdir(folder, 0o700); err != nil {
			t.Fatal(err)
		}
		in := func(name string) string { return filepath.Join(folder, name) }
		var out sim.Quantity
		must(sim.Run(t.Context(), counting(size...), sim.Options{Tiles: 6, Recorders: []sim.Recorder{
			sim.RecordFinal(in("final.npy"), out), sim.RecordFinal(in("final.csv"), out), sim.RecordFinal(in("final.vti"), out),
			sim.RecordFrames(in("frames.npy"), out, 1500*time.Microsecond), sim.RecordFrames(in("a&b <é>.pvd"), out, 1500*time.Microsecond),
			sim.RecordActivation(in("activation.vti"), out, 2004),
		}}))
		arguments = append(arguments, folder)
	}
	said, err := exec.Command(python, arguments...).CombinedOutput()
	if err != nil || strings.Count(string(said), "right\n") != len(arguments)-1 {
		t.Fatalf("%v\n%s", err, said)
	}
}

func TestASheetIsWrittenAsATable(t *testing.T) {
	for want, size := range map[string][]int{"0,10,20\n100,110,NaN\n": {2, 3, 1}, "0\n10\nNaN\n": {3, 1}} {
		path := filepath.Join(t.TempDir(), "final.csv")
		must(sim.Run(t.Context(), counting(size...), sim.Options{Until: new(time.Duration(0)), Recorders: []sim.Recorder{sim.RecordFinal(path, sim.Quantity{})}}))
		if got := string(must(os.ReadFile(path))); got != want {
			t.Errorf("size %v: got %q, want %q", size, got, want)
		}
	}
}

func TestFramesCanBeThinned(t *testing.T) {
	var got []string
	sampling := sim.Sampling{Every: 4 * time.Millisecond, Stride: []int{4, 3}}
	must(sim.Run(t.Context(), counting(6, 5), sim.Options{Until: new(9 * time.Millisecond), Tiles: 12, Recorders: []sim.Recorder{
		sim.WatchFrames(sampling, func(f sim.Frame) error {
			got = append(got, fmt.Sprint(f.Time, f.Grids[0].Size(), f.Grids[0].Values(), f.Grids[0].At(1, 0)))
			return nil
		}),
	}}))
	want := []string{
		"0s [2 2] [0 3 40 43] 40", "4ms [2 2] [4000 4003 4040 4043] 4040",
		"8ms [2 2] [5000 5003 5040 5043] 5040", "9ms [2 2] [5000 5003 5040 5043] 5040",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBadRecordersAreRefused(t *testing.T) {
	noFrames := func(s sim.Sampling) sim.Recorder { return sim.WatchFrames(s, nil) }
	for want, recorder := range map[string]sim.Recorder{
		"want a time above 0":                    noFrames(sim.Sampling{}),
		"got stride [2], want 4 numbers":         noFrames(sim.Sampling{Every: 1, Stride: []int{2}}),
		"got stride [1 1 0 1]":                   noFrames(sim.Sampling{Every: 1, Stride: []int{1, 1, 0, 1}}),
		"got no probe":                           sim.WatchProbes(nil, nil),
		"got the threshold NaN":                  sim.WatchActivation(sim.Quantity{}, math.NaN(), nil),
		"has 4 dimensions, and VTK takes at mos": sim.RecordFinal(filepath.Join(t.TempDir(), "a.vti"), sim.Quantity{}),
		"VTK takes at most 3":                    sim.RecordFrames(filepath.Join(t.TempDir(), "a.pvd"), sim.Quantity{}, 1),
	} {
		_, err := sim.Run(t.Context(), counting(2, 2, 2, 2), sim.Options{Recorders: []sim.Recorder{recorder}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEndlessFramesOfAQuietModelCanBeCancelled(t *testing.T) {
	for _, checkpoint := range []string{"", filepath.Join(t.TempDir(), "saved")} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := sim.Run(ctx, counting(2, 2), sim.Options{Until: new(sim.Forever - 1), Checkpoint: checkpoint, Recorders: []sim.Recorder{
			sim.WatchFrames(sim.Sampling{Every: time.Millisecond}, func(f sim.Frame) error {
				if f.Time == time.Second {
					cancel()
				}
				return nil
			}),
		}})
		cancel()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want a cancelled run", err)
		}
	}
}

func TestACancelledRunIsSavedSoonThoughAnEventIsFarAhead(t *testing.T) {
	var top sim.Coupled
	top.AddModel("life", must(sim.Load("life", sim.Set("size", 8))))
	top.Link(top.Input("in"), top.Output("out"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := sim.Run(ctx, must(top.Build()), sim.Options{
		Until: new(sim.Forever), Checkpoint: filepath.Join(t.TempDir(), "saved"),
		Events: []sim.Event{{Time: 1000 * time.Hour, Port: "in", Value: rules.Number(1)}},
		Output: func(sim.Event) error { return errors.New("the run went on to the event") },
		Recorders: []sim.Recorder{sim.WatchFrames(sim.Sampling{Every: time.Millisecond}, func(sim.Frame) error {
			cancel()
			return nil
		})},
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancelled run", err)
	}
}

// forgetful cannot be saved, and must not get to its first event.
type forgetful struct{}

func (forgetful) TimeAdvance() time.Duration         { return 0 }
func (forgetful) Output(*devs.Step)                  { panic("the run has started") }
func (forgetful) Internal(*devs.Step)                {}
func (forgetful) External(*devs.Step, time.Duration) {}

func TestAModelThatCannotBeSavedSaysSoAtTheStart(t *testing.T) {
	var top sim.Coupled
	top.Add("goldfish", &devs.Atomic{New: func(*devs.Step) devs.Model { return forgetful{} }})
	_, err := sim.Run(t.Context(), must(top.Build()), sim.Options{Checkpoint: filepath.Join(t.TempDir(), "saved")})
	if err == nil || !strings.Contains(err.Error(), "goldfish cannot be saved") {
		t.Errorf("got %v, want a refusal that names the model", err)
	}
}

const heat = `
[top]
components : plate
arithmetic : exact
stopTime : 1s
[plate]
type : cell
dim : (1024,1024)
delay : transport
defaultDelayTime : 1
border : wrapped
neighborhood : vonNeumann 1
initialValue : 0
initial : out { 100 * random }
localTransition : spread
[spread]
rule : { 0.2 * ((0,0) + (-1,0) + (1,0) + (0,-1) + (0,1)) } 1 { t }`

// BenchmarkRecording runs 1,000 steps of heat on a million cells, with each kind of recording.
// Each run follows one with none, and the figure x-plain is the ratio of their best times.
func BenchmarkRecording(b *testing.B) {
	m := must(loadText(heat))
	var out sim.Quantity
	const every = 10 * time.Millisecond
	for _, c := range []struct {
		name    string
		options func(path string) sim.Options
	}{
		{"frames-watched", func(string) sim.Options {
			return recording(sim.WatchFrames(sim.Sampling{Every: every}, func(sim.Frame) error { return nil }))
		}},
		{"frames-written", func(path string) sim.Options { return recording(sim.RecordFrames(path, out, every)) }},
		{"probe", func(path string) sim.Options { return recording(sim.RecordProbes(path, sim.Probe{Low: []int{9, 9}})) }},
		{"activation", func(path string) sim.Options { return recording(sim.RecordActivation(path, out, 60)) }},
		{"checkpoint", func(path string) sim.Options { return sim.Options{Checkpoint: path} }},
	} {
		b.Run(c.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "file")
			timed := func(o sim.Options) time.Duration {
				start := time.Now()
				must(sim.Run(b.Context(), m, o))
				return time.Since(start)
			}
			plain, recorded := sim.Forever, sim.Forever
			for b.Loop() {
				b.StopTimer()
				os.Remove(path)
				plain = min(plain, timed(sim.Options{}))
				b.StartTimer()
				recorded = min(recorded, timed(c.options(path)))
			}
			b.ReportMetric(recorded.Seconds()/plain.Seconds(), "x-plain")
		})
	}
}

func recording(r sim.Recorder) sim.Options { return sim.Options{Recorders: []sim.Recorder{r}} }
