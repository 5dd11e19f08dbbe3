package rules

import (
	"testing"

	"github.com/celldevs/celldevs/internal/compiler"
)

func TestRunsOfOneModelCompileOnce(t *testing.T) {
	pos := Position{File: "test.ma", Line: 1, Column: 1}
	section, faults := Parse("r", pos, nil, []Fragment{{Text: "{ if((0,) = 1, ?, 2) } 1 { t }", Pos: pos}}, Dialect{Arithmetic: Exact})
	if section == nil {
		t.Fatal(faults)
	}
	run := func(tolerance, initial float64) *compilation {
		c := newCompilation(target{
			Scope:     Scope{Size: []int{64}, Neighbourhood: [][]int{{0}}, Ports: []string{MainPort}, Arithmetic: Exact},
			Tolerance: tolerance, Quantizers: make([]compiler.Quantizer, 1),
		})
		c.Admit([]int{0}, initial)
		c.Local(section, pos)
		return c
	}
	first := run(1e-8, 1)
	image := first.emit([]int{0}, 64, false)
	if again := run(1e-8, 1); again.analysis() != first.analysis() || again.emit([]int{0}, 64, false) != image {
		t.Error("the same run was compiled again")
	}
	if run(1e-8, 1).emit([]int{0}, 128, false) == image {
		t.Error("planes of another length got the same programs")
	}
	if run(0, 1).analysis() == first.analysis() || run(1e-8, 0.5).analysis() == first.analysis() {
		t.Error("another tolerance or other initial values got the same programs")
	}
}
