package sim_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
)

// In relay, cell (0,1) takes the input after 10 ms, and its value leaves the model.
const relay = `
[top]
components : cells
in : go
out : done
link : go in@cells
link : out@cells done
stopTime : 1s
[cells]
type : cell
dim : (2,3)
delay : transport
defaultDelayTime : 10
border : wrapped
neighbors : (0,0)
initialValue : 0
in : in
out : out
link : in in@cells(0,1)
link : out@cells(0,1) out
localTransition : hold
[hold]
rule : { (0,0) } 1 { t }`

func loadText(text string) (*sim.Model, error) {
	return sim.Load("m.ma", sim.FromFS(fstest.MapFS{"m.ma": {Data: []byte(text)}}))
}

// must is for steps whose failure is not what a test is about.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestEventsArriveInTimeOrderUpToTheStopTime(t *testing.T) {
	m := must(loadText(relay))
	events := []sim.Event{
		{Time: 2 * time.Second, Port: "go", Value: rules.Number(3)},
		{Time: 990 * time.Millisecond, Port: "GO", Value: rules.Number(2)},
		{Time: 0, Port: "go", Value: rules.Number(1)},
	}
	for _, c := range []struct {
		until *time.Duration
		want  string
	}{
		{nil, "0s=0 10ms=1 1s=2"},
		{new(time.Duration(0)), "0s=0"},
		{new(sim.Forever), "0s=0 10ms=1 1s=2 2.01s=3"},
	} {
		var got []string
		result := must(sim.Run(t.Context(), m, sim.Options{Until: c.until, Events: events, Output: func(e sim.Event) error {
			got = append(got, e.Time.String()+"="+e.Value.String())
			return nil
		}}))
		if strings.Join(got, " ") != c.want {
			t.Errorf("got %v, want %s", got, c.want)
		}
		grid := must(result.Grid(sim.Quantity{Space: "Cells", Name: "OUT"}))
		if last := float64(len(got) - 1); grid.At(0, 1) != last || !slices.Equal(grid.Values(), []float64{0, last, 0, 0, 0, 0}) {
			t.Errorf("got %v, want %v in cell (0,1) alone", grid.Values(), last)
		}
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	m := must(loadText(relay))
	for want, o := range map[string]sim.Options{
		"got stop time -1s":                     {Until: new(-time.Second)},
		"got -1 CPUs":                           {CPUs: -1},
		`got input port "stop", want one of go`: {Events: []sim.Event{{Port: "stop"}}},
		"event 1: got time -1ns":                {Events: []sim.Event{{Port: "go"}, {Time: -1, Port: "go"}}},
	} {
		if _, err := sim.Run(t.Context(), m, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestErrorsCanBeToldApart(t *testing.T) {
	if _, err := sim.Load("no-such-model"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing model: got %v", err)
	}

	_, err := loadText(relay + "\nrule : { 1 + } 1 { t }")
	if faulty, ok := errors.AsType[*sim.LoadError](err); !ok || faulty.Diagnostics[0].Pos.Line != 24 {
		t.Errorf("a faulty model: got %v, want a LoadError at line 24", err)
	}

	_, err = sim.Run(t.Context(), must(loadText(strings.Replace(relay, "{ t }", "{ (0,0) = 5 }", 1))), sim.Options{})
	if fault, ok := errors.AsType[*lattice.Fault](err); !ok || !slices.Equal(fault.Cell, []int{0, 0}) {
		t.Errorf("no true rule: got %v, want a Fault of cell (0,0)", err)
	}

	enough := errors.New("enough")
	_, err = sim.Run(t.Context(), must(loadText(relay)), sim.Options{Output: func(sim.Event) error { return enough }})
	if !errors.Is(err, enough) {
		t.Errorf("an error of Output: got %v", err)
	}
}

func TestCancellingEndsARunAndWritesNothing(t *testing.T) {
	folder := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	// A glider on a torus never stops.
	_, err := sim.Run(ctx, must(sim.Load("life", sim.Set("density", 0))), sim.Options{
		Until:     new(sim.Forever),
		Progress:  func(time.Duration) { cancel() },
		Recorders: []sim.Recorder{sim.RecordFinal(filepath.Join(folder, "f.npy"), sim.Quantity{})},
	})
	if left := must(os.ReadDir(folder)); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("got %v and the files %v, want a cancelled run and none", err, left)
	}
}

func TestRunsShareAModelAndQuantizeCopiesIt(t *testing.T) {
	m := must(sim.Load("fire", sim.Set("size", 12)))
	options := sim.Options{Until: new(100 * time.Millisecond)}
	alone := must(sim.Run(t.Context(), m, options)).Stats.Outputs
	quantized := must(m.Quantize(func(sim.Quantity, lattice.Quantizer) lattice.Quantizer { return lattice.Quantizer{Quantum: 20} }))
	if (*load.Model)(quantized).Checked().Fingerprint == (*load.Model)(m).Checked().Fingerprint {
		t.Error("the quantized model has the fingerprint of the original")
	}
	var outputs [3]int64
	var runs sync.WaitGroup
	for i, model := range []*sim.Model{m, m, quantized} {
		runs.Go(func() { outputs[i] = must(sim.Run(t.Context(), model, options)).Stats.Outputs })
	}
	runs.Wait()
	if outputs[0] != alone || outputs[1] != alone || outputs[2] > alone/5 {
		t.Errorf("got %v outputs, want %d twice and then far fewer", outputs, alone)
	}
}

func TestACellOutsideTheGridIsNotReadAsAnother(t *testing.T) {
	grid := must(must(sim.Run(t.Context(), must(loadText(relay)), sim.Options{})).Grid(sim.Quantity{}))
	for _, cell := range [][]int{{0, 3}, {1, -1}, {0}, {0, 0, 0}} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("cell %v: got a value, want a panic", cell)
				}
			}()
			grid.At(cell...)
		}()
	}
}

func writeFiles(t *testing.T, files map[string]string) {
	t.Helper()
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
