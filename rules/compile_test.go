package rules

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/internal/compiler"
	"github.com/celldevs/celldevs/internal/vm"
)

// compiled returns a compiler for rules on a wrapped 100 × 100 space, with one port whose cells
// start as the given values, and one variable that starts as 5.
func compiled(t *testing.T, text string, initial ...float64) (*compilation, vm.Program) {
	t.Helper()
	pos := Position{File: "test.ma", Line: 1, Column: 1}
	var lines []Fragment
	for line := range strings.Lines(text) {
		lines = append(lines, Fragment{Text: line, Pos: pos})
		pos.Line++
	}
	section, faults := Parse("r", pos, nil, lines, Dialect{Arithmetic: Exact})
	if len(faults) > 0 {
		t.Fatal(faults)
	}
	c := newCompilation(target{
		Scope: Scope{
			Size: []int{100, 100}, Neighbourhood: [][]int{{0, -1}, {0, 0}, {0, 1}},
			Ports: []string{MainPort}, Variables: []string{"v"}, Arithmetic: Exact,
		},
		InnerAxis: 1, Tolerance: 1e-8, Bands: compiler.Quantizer{Stay: 1, Leave: 1}, Quantizers: make([]compiler.Quantizer, 1),
	})
	c.Admit([]int{0}, initial...)
	c.Admit([]int{1}, 5)
	return c, c.Local(section, pos)
}

func TestTheOptimizer(t *testing.T) {
	anything := []float64{-math.MaxFloat64, math.MaxFloat64, 0.5, math.NaN()}
	for _, c := range []struct {
		name, rules string
		initial     []float64
		want        string
	}{
		{"folds constants, and keeps the order of the rest", "{ (0,1) + (1 + 2) + 4 } 1 { 1 < 2 }", anything,
			"Load p0[1]; Add 3; Add 4; Store c0; NearTo p0[0] > m2; AndNot m0 m2 > m1; Return"},
		{"saturates what can overflow", "{ (0,1) + (0,-1) } 1 { t }", anything,
			"Load p0[1]; Add.saturate p0[-1]; Store c0; NearTo p0[0] > m2; AndNot m0 m2 > m1; Return"},
		{"does not saturate a mean of bounded values", "{ ((0,1) + (0,-1)) / 2 } 1 { t }", []float64{0, 8},
			"Load p0[1]; Add p0[-1]; Multiply 0.5; Store c0; NearTo p0[0] > m2; AndNot m0 m2 > m1; Return"},
		{"drops a rule that changes nothing", "{ (0,0) } 1 { t }", anything, "Return"},
		{"drops a rule that no value can reach", "1 1 { (0,0) = 7 } { } 1 { t }", []float64{0, 1}, "Return"},
		{"hoists what is the same along a row", "{ exp(cellpos(0) / 3) } 1 { t }", anything,
			"Load row; Store c0; NearTo p0[0] > m2; AndNot m0 m2 > m1; Return"},
		{"computes what depends on the time once", "{ (0,1) * sin(time) } 1 { t }", anything,
			"Load p0[1]; Multiply.saturate uniform; Store c0; NearTo p0[0] > m2; AndNot m0 m2 > m1; Return"},
		{"counts whole numbers without a tolerance", "{ truecount } 1 { t }", []float64{0, 1},
			"Load 0; CountExactly p0[-1] 1; CountExactly p0[0] 1; CountExactly p0[1] 1; Store c0; SubtractFrom p0[0]; Within 0..0 > m2; AndNot m0 m2 > m1; Return"},
		{"skips a costly branch that no cell takes", "{ if((0,1) > 0, sin((0,1)), 2) } 1 { t }", anything,
			"Load 0; Less p0[1] > m2; AndSkip m0 m2 > m3 else 6; Call m3; Load c2; Store c1; Load 2; LoadWhere c1 m2; Store c0; NearTo p0[0] > m3; AndNot m0 m3 > m1; Return"},
		{"shares a subexpression between rules", "{ } 1 { exp((0,1)) > 3 } { exp((0,1)) } 1 { t }", anything,
			"Or m0 m0 > m2; Load p0[1]; Exponential; Store c1; Greater 3 > m3; AndSkip m2 m3 > m4 else 7; AndNotSkip m2 m4 > m2 else 13; " +
				"Load p0[0]; Near c1 > m3; AndNot m2 m3 > m1; AndSkip m1 m1 > m4 else 13; Load c1; Store c0; Return"},
	} {
		compiler, p := compiled(t, c.rules, c.initial...)
		image := compiler.emit([]int{-1, 0, 1}, 1<<14, false)
		if got := strings.Join(image.Listing(image.Programs[p]), "; "); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestSmallWholeStatesAreKeptInBytesWhereThatPays(t *testing.T) {
	for _, c := range []struct {
		rules   string
		initial []float64
		bytes   bool
	}{
		{"1 1 { truecount = 2 } 0 1 { t }", []float64{0, 1, math.NaN()}, true},
		{"2 1 { (0,0) = 1 } 3 1 { (0,0) = 2 } -4 1 { (0,0) = 3 } { } 1 { t }", []float64{0, 1}, true},
		{"{ remainder((0,1) + (0,-1), 5) } 1 { t }", []float64{0, 1}, true},
		{"{ remainder((0,1) - (0,-1), 5) } 1 { t }", []float64{0, 5}, false}, // It can be -0.
		{"{ (0,0) + 1 } 1 { t }", []float64{0}, false},
		{"{ (0,0) + 1 } 1 { (0,0) < 50 and (0,1) > 0 } 0 1 { t }", []float64{0, 1}, true},
		{"{ (0,0) + 1 } 1 { (0,0) < 50 or (0,1) > 0 } 0 1 { t }", []float64{0, 1}, false},
		{"0.5 1 { (0,1) = 1 } { } 1 { t }", []float64{0, 1}, false},
		{"{ } { $v := $v / (0,1) / (0,-1) / (0,0); } 1 { t }", []float64{1, 2}, false},
	} {
		compiler, _ := compiled(t, c.rules, c.initial...)
		code := compiler.Link([]int{-1, 0, 1}, 1<<10, vm.Portable())
		m := code.NewMachine(make([]float64, code.Memory()), 0, nil)
		if numbers, bytes := m.Plane(vm.Visible, 0), m.BytePlane(vm.Visible, 0); (bytes != nil) != c.bytes || (numbers != nil) == c.bytes {
			t.Errorf("%q: got %d numbers and %d bytes, want bytes %t", c.rules, len(numbers), len(bytes), c.bytes)
		}
	}
}

func TestLookaheadIsTheLeastDelayThatCanSend(t *testing.T) {
	const ms = time.Millisecond
	for _, c := range []struct {
		rules string
		want  time.Duration
		line  int
	}{
		{"1 100 { (0,1) = 1 }\n0 30 { t }", 30 * ms, 2},
		{"1 100 { (0,1) = 1 }\n{ (0,0) } 0 { t }", 100 * ms, 1},
		{"1 100 { (0,1) = 1 }\n0 1 { (0,1) = 2 }\n{ } 0 { t }", 100 * ms, 1},
		{"{ (0,1) } { 10 + remainder(cellpos(0) * 31 + cellpos(1), 97) } { t }", 10 * ms, 1},
		{"{ (0,1) } { 8 / (1 + cellpos(0) / 99) } { t }", 4 * ms, 1},
		{"{ (0,1) } { uniform(2.5, 9) } { t }", 2500 * time.Microsecond, 1},
		{"{ (0,1) } { if((0,0) = 0, 7, 3) } { t }", 3 * ms, 1},
		{"{ (0,1) } { max(2, normal(5, 1)) } { t }", 2 * ms, 1},
		{"{ (0,1) } { $v := $v + 1; } { $v } { t }", 5 * ms, 1},
		{"{ (0,1) } { $v := $v - 1; } { $v } { t }", 0, 1},
		{"{ (0,1) } { exponential(5) } { t }", 0, 1},
		{"{ } 1 { t }", math.MaxInt64, 0},
	} {
		compiler, p := compiled(t, c.rules, 0, 1)
		if got, pos := compiler.Lookahead(p); got != c.want || pos.Line != c.line {
			t.Errorf("%q: got %v from line %d, want %v from line %d", c.rules, got, pos.Line, c.want, c.line)
		}
	}
}

// Each step uses the one before twice, so a compiler that follows every path would never finish.
func TestCodeGrowsWithTheTextAlone(t *testing.T) {
	const steps = 40
	chain := strings.Repeat("$v := if($v > (0,1), sin($v * $v), exp($v) + exp($v * 2) * exp($v * 3)) + $v * $v; ", steps)
	compiler, p := compiled(t, "1 { "+chain+"} 1 { (0,1) > 1 } 2 { "+chain+"} 1 { (0,-1) > 1 } { } 1 { t }", 0, 0.5, 3)
	image := compiler.emit([]int{-1, 0, 1}, 1<<14, false)
	if got := len(image.Programs[p].Code); got > 100*steps {
		t.Errorf("got %d instructions for twice %d steps", got, steps)
	}
}
