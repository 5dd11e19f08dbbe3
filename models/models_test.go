package models_test

import (
	"io/fs"
	"math"
	"path"
	"testing"
	"time"

	"github.com/celldevs/celldevs/models"
	"github.com/celldevs/celldevs/sim"
)

func TestEveryFileBelongsToAModel(t *testing.T) {
	owned := map[string]bool{}
	for _, m := range models.All() {
		owned[m.File] = true
		for _, data := range m.Data {
			owned[data] = true
		}
		if source, _ := models.FS.ReadFile(m.File); source[0] != '%' && source[0] != '#' || m.Summary == "" {
			t.Errorf("%s does not begin with a comment that says what it is", m.File)
		}
	}
	files, _ := fs.Glob(models.FS, "*")
	for _, file := range files {
		if !owned[file] {
			t.Errorf("%s is embedded, but named after no model", file)
		}
	}
}

func TestEveryModelIsCleanAndStopsByItself(t *testing.T) {
	for _, bundled := range models.All() {
		if path.Ext(bundled.File) != ".ma" {
			continue
		}
		m, err := sim.Load(bundled.Name)
		if err != nil {
			t.Fatal(err)
		}
		for _, d := range m.Diagnostics() {
			t.Error(d.Text)
		}
		if m.StopTime() == sim.Forever {
			t.Errorf("%s has no stop time", bundled.Name)
		}
	}
}

// valuesAt runs a bundled model and returns what its cells last sent.
func valuesAt(t *testing.T, until time.Duration, name string, options ...sim.LoadOption) []float64 {
	t.Helper()
	m, err := sim.Load(name, options...)
	if err != nil {
		t.Fatal(err)
	}
	result, err := sim.Run(t.Context(), m, sim.Options{Until: &until})
	if err != nil {
		t.Fatal(err)
	}
	grid, err := result.Grid(sim.Quantity{})
	if err != nil {
		t.Fatal(err)
	}
	return grid.Values()
}

func wantSquare(t *testing.T, size int, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != size*size {
		t.Fatalf("got %d cells, want %d", len(got), size*size)
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance) {
			t.Fatalf("cell (%d,%d): got %v, want %v", i/size, i%size, got[i], want[i])
		}
	}
}
