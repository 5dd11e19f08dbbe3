package engine_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
	"github.com/celldevs/celldevs/sim/internal/reporting/record"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

var newSample = flag.Bool("new-sample", false, "write the sample of a new version of the checkpoint")

const (
	savedAt = 105 * time.Millisecond
	stopAt  = 300 * time.Millisecond
	// wave is the first cell space of the model.
	wave model.ComponentID = 4
)

func sampleOf(version int) string { return fmt.Sprintf("testdata/version%d.ckpt", version) }

var sample = sampleOf(checkpoint.Version)

// everything returns the model as a version of the checkpoint had it.
func everything(t testing.TB, version int) *model.Model {
	m, report := modelfile.Load("testdata/everything.ma", modelfile.Options{AbsoluteTolerance: version == 1})
	if err := report.Err(); err != nil {
		t.Fatal(err)
	}
	return m
}

// show runs the model, and returns its recordings, what it sends after savedAt, and its counts.
func show(ctx context.Context, m *model.Model, change func(*engine.Options)) (string, error) {
	var frames, probes, trace strings.Builder
	cells := m.Components[wave].Space.Cells()
	values, activation := make([]float64, cells), &record.Activation{Space: wave, Cells: cells, Threshold: 0.05}
	o := engine.Options{
		Until: stopAt, Seed: 7, CheckpointEvery: time.Hour,
		Events: []model.Event{{Time: savedAt, Value: rules.Number(50)}, {Time: savedAt + 1, Value: rules.Number(90)}},
		Trace: func(at lookahead.Instant, sent []engine.Sent) error {
			if at.Time > savedAt {
				fmt.Fprintln(&trace, at, sent)
			}
			return nil
		},
		Recorders: []engine.Recorder{
			activation,
			&record.Frames{
				Space: wave, Quantities: []lattice.Quantity{1}, Stride: []int{1, 1}, Schedule: record.Every(50 * time.Millisecond),
				Take: func(f record.Snapshot) error {
					f.Read(0, 0, values)
					fmt.Fprintln(&frames, f.Time, values)
					return nil
				},
			},
			&record.Probes{
				Probes: []record.Probe{{Space: wave, Box: lattice.Box{Low: []int{0, 0}, High: []int{4, 5}}}},
				Take: func(at time.Duration, values []float64) error {
					fmt.Fprintln(&probes, at, values)
					return nil
				},
			},
		},
	}
	change(&o)
	result, err := engine.Run(ctx, m, o)
	if err != nil {
		return "", err
	}
	activation.Read(0, values)
	return fmt.Sprint(&frames, &probes, &trace, values, result.Stats.Evaluations, result.Stats.Outputs, result.Stats.End), nil
}

func TestTheSampleOfEachVersionResumes(t *testing.T) {
	if *newSample {
		m := everything(t, checkpoint.Version)
		if _, err := show(t.Context(), m, func(o *engine.Options) { o.Until, o.Checkpoint, o.Tiles = savedAt, sample, 2 }); err != nil {
			t.Fatal(err)
		}
	}
	for version := 1; version <= checkpoint.Version; version++ {
		t.Run(sampleOf(version), func(t *testing.T) { checkResumes(t, everything(t, version), sampleOf(version)) })
	}
}

func checkResumes(t *testing.T, m *model.Model, sample string) {
	want, err := show(t.Context(), m, func(*engine.Options) {})
	if err != nil {
		t.Fatal(err)
	}
	for _, tiles := range []int{1, 3, 12} {
		got, err := show(t.Context(), m, func(o *engine.Options) {
			o.Resume, o.Tiles, o.Warn = sample, tiles, func(warning string) {
				if strings.Contains(warning, "begins at") {
					t.Error(warning)
				}
			}
		})
		if err != nil || got != want {
			t.Errorf("%d tiles: got error %v and\n%s\nwant\n%s", tiles, err, got, want)
		}
	}
}

func readSample(t testing.TB) []byte {
	file, err := os.ReadFile(sample)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestAnyDamageIsFound(t *testing.T) {
	file := readSample(t)
	for i := range file {
		flipped := slices.Clone(file)
		flipped[i] ^= 1 << (i % 8)
		for _, damaged := range [][]byte{flipped, file[:i]} {
			if _, err := checkpoint.NewReader(bytes.NewReader(damaged), int64(len(damaged))); err == nil {
				t.Fatalf("got no error for %d of %d bytes, damaged at %d", len(damaged), len(file), i)
			}
		}
	}
}

func TestOtherOptionsAreRefused(t *testing.T) {
	m := everything(t, checkpoint.Version)
	for want, change := range map[string]func(*engine.Options){
		"made with the seed 7, and this run has 8":            func(o *engine.Options) { o.Seed++ },
		"tolerance scaled to the values, and this run has 0":  func(o *engine.Options) { o.Tolerance = new(0.0) },
		"no quantum, and this run has quantum 2":              func(o *engine.Options) { o.Bands.Quantum = 2 },
		"and this run has (none)":                             func(o *engine.Options) { o.Events = nil },
		"and this run has (2, with checksum":                  func(o *engine.Options) { o.Events[1].Value = rules.Number(91) },
		"got the stop time 104ms, want 105ms, which it has r": func(o *engine.Options) { o.Until = savedAt - time.Millisecond },
	} {
		_, err := show(t.Context(), m, func(o *engine.Options) {
			o.Resume = sample
			change(o)
		})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// FuzzResume changes one section of the sample behind a right checksum or, past their number, the whole file.
func FuzzResume(f *testing.F) {
	m, file := everything(f, checkpoint.Version), readSample(f)
	r, err := checkpoint.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		f.Fatal(err)
	}
	var sections [][]byte
	for r.Section(func(r io.Reader) error {
		section, err := io.ReadAll(r)
		if err == nil {
			f.Add(uint8(len(sections)), section)
			f.Add(uint8(len(sections)), section[:len(section)/2])
			sections = append(sections, section)
		}
		return err
	}) == nil {
	}
	f.Add(uint8(len(sections)), file)
	path := filepath.Join(f.TempDir(), "changed")
	f.Fuzz(func(t *testing.T, index uint8, data []byte) {
		if int(index) < len(sections) {
			changed := slices.Clone(sections)
			changed[index] = data
			data = encode(t, changed)
		}
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		// A valid state can still be one with an event in every nanosecond.
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, err := show(ctx, m, func(o *engine.Options) { o.Resume, o.Tiles, o.CPUs = path, 2, 1 })
		if err != nil && strings.Contains(err.Error(), "panicked") {
			t.Fatalf("%+v", err)
		}
	})
}

func encode(t *testing.T, sections [][]byte) []byte {
	var writers []func(io.Writer) error
	for _, section := range sections {
		writers = append(writers, func(w io.Writer) error {
			_, err := w.Write(section)
			return err
		})
	}
	var file bytes.Buffer
	if err := checkpoint.Encode(&file, writers...); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}
