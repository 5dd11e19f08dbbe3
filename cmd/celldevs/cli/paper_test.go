package cli

import (
	"compress/gzip"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// TestPaperModelsEndWithTheRecordedValues runs the Life and fire models of López's paper, which
// are kept beside the repository with what CD++ makes of them.
func TestPaperModelsEndWithTheRecordedValues(t *testing.T) {
	cases, _ := filepath.Glob("../../../../shared/conformance/paper/*/case.json")
	if len(cases) == 0 {
		t.Skip("there are no recorded cases in ../shared")
	}
	for _, path := range cases {
		folder := filepath.Dir(path)
		t.Run(filepath.Base(folder), func(t *testing.T) {
			var spec struct{ Model, Stop string }
			must(t, json.Unmarshal(readFile(t, path), &spec))
			final := filepath.Join(t.TempDir(), "final.npy")
			for port, want := range lastRecorded(t, filepath.Join(folder, "expected.csv.gz")) {
				code, _, messages := call(t, "run", filepath.Join(folder, spec.Model), "-until", spec.Stop, "-port", port, "-final", final)
				if code != 0 {
					t.Fatal(messages)
				}
				shape, got, err := decodeNPY(readFile(t, final))
				must(t, err)
				compareCells(t, port, shape, got, want)
			}
		})
	}
}

// lastRecorded returns the last value of each port and cell, whose coordinates stand between spaces.
func lastRecorded(t *testing.T, path string) map[string]map[string]float64 {
	file, err := os.Open(path)
	must(t, err)
	defer file.Close()
	text, err := gzip.NewReader(file)
	must(t, err)
	rows, err := csv.NewReader(text).ReadAll()
	must(t, err)
	last := map[string]map[string]float64{}
	for _, row := range rows {
		cell, port := row[2], strings.TrimPrefix(row[3], "out_")
		if last[port] == nil {
			last[port] = map[string]float64{}
		}
		last[port][cell], err = strconv.ParseFloat(strings.Replace(row[4], "?", "NaN", 1), 64)
		must(t, err)
	}
	if len(last) == 0 {
		t.Fatal("nothing is recorded")
	}
	return last
}

func compareCells(t *testing.T, port string, shape []int, got []float64, want map[string]float64) {
	if len(got) != len(want) {
		t.Fatalf("port %s: got %d cells, want %d", port, len(got), len(want))
	}
	for cell, recorded := range want {
		index := 0
		for axis, word := range strings.Fields(cell) {
			coordinate, err := strconv.Atoi(word)
			must(t, err)
			index = index*shape[axis] + coordinate
		}
		// The record has ten decimals.
		if x := got[index]; math.IsNaN(x) != math.IsNaN(recorded) || math.Abs(x-recorded) > 1e-6 {
			t.Errorf("port %s of cell (%s): got %v, want %v", port, cell, x, recorded)
		}
	}
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	contents, err := os.ReadFile(path)
	must(t, err)
	return contents
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
