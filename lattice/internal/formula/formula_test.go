package formula

import (
	"maps"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/rules"
)

func compile(t *testing.T, text string, size ...int) *Formula {
	t.Helper()
	e, faults := rules.ParseExpression([]rules.Fragment{{Text: text}}, rules.Dialect{Arithmetic: rules.Exact})
	if e == nil {
		t.Fatal(faults)
	}
	grid := geometry.NewGrid(size, geometry.Open, [][]int{make([]int, len(size))})
	return New(rules.Scope{Size: size, Arithmetic: rules.Exact}, grid, e, 0, true)
}

// The shapes have rows along either axis, and rows longer than one piece.
func TestValuesGivesEachCellItsOwn(t *testing.T) {
	kernels, err := vm.KernelsNamed("")
	if err != nil {
		t.Fatal(err)
	}
	for _, size := range [][]int{{3, 70}, {70, 3}, {2, pieceCells + 5}} {
		for text, want := range map[string]func(row, column int) float64{
			"cellPos(0) + cellPos(1) / 8192":        func(row, column int) float64 { return float64(row) + float64(column)/8192 },
			"remainder(cellPos(0) + cellPos(1), 5)": func(row, column int) float64 { return float64((row + column) % 5) },
		} {
			values := maps.Collect(compile(t, text, size...).Values(kernels, 0))
			if len(values) != size[0]*size[1] {
				t.Errorf("%s on %v: got %d cells", text, size, len(values))
			}
			for cell, got := range values {
				if row, column := int(cell)/size[1], int(cell)%size[1]; got != want(row, column) {
					t.Fatalf("%s on %v: cell (%d,%d) is %v, want %v", text, size, row, column, got, want(row, column))
				}
			}
		}
	}
}

func TestIsWhole(t *testing.T) {
	for text, want := range map[string]bool{"if(cellPos(0) = 2, 1000, 0)": true, "trunc(random * 9)": true, "cellPos(0) / 3": false, "1e-12": false} {
		if got := compile(t, text, 10).IsWhole(); got != want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}
