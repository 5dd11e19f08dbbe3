package validation

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
)

// A row is a model of one row of cells, in exact arithmetic unless top says otherwise.
type row struct {
	top, keys, rules string
	cells            int
	files            fstest.MapFS
}

func (r row) load(t *testing.T) *sim.Model {
	t.Helper()
	if !strings.Contains(r.top, "arithmetic") {
		r.top = "arithmetic : exact\n" + r.top
	}
	if !strings.Contains(r.keys, "initialValue") {
		r.keys = "initialValue : 0\n" + r.keys
	}
	text := fmt.Sprintf("[top]\ncomponents : g\n%s\n[g]\ntype : cell\ndim : (1,%d)\nborder : nowrapped\ndelay : transport\n"+
		"defaultDelayTime : 1\nneighbors : (0,-1) (0,0) (0,1)\nlocalTransition : r\n%s\n[r]\n%s\n", r.top, max(r.cells, 1), r.keys, r.rules)
	files := fstest.MapFS{"m.ma": {Data: []byte(text)}}
	for name, file := range r.files {
		files[name] = file
	}
	m, err := sim.Load("m.ma", sim.FromFS(files))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// warningsOf runs a model that may warn.
func warningsOf(t *testing.T, m *sim.Model, o sim.Options) (*sim.Result, string) {
	t.Helper()
	var warnings []string
	o.Warn = func(message string) { warnings = append(warnings, message) }
	result, err := sim.Run(t.Context(), m, o)
	if err != nil {
		t.Fatal(err)
	}
	return result, strings.Join(warnings, "\n")
}

var units = []float64{1, 1e-3, 1e-6, 1e-12, 1e-30}

// Each model starts a value of one unit in another way, and lets it relax to a tenth of that.
func TestRelaxationIsRightInAnyUnit(t *testing.T) {
	const relax = "rule : { (0,0) + 0.002 * (0.1 * unit - (0,0)) } 1 { (0,0) != 0 }\nrule : 0 1 { t }"
	want := 0.1 + 0.9*math.Pow(0.998, 3000)
	for _, unit := range units {
		listed := fstest.MapFS{
			"v.val": {Data: fmt.Appendf(nil, "(0,0) = 5\n(0,0) = %g\n", unit)},
			"v.csv": {Data: fmt.Appendf(nil, "%g\n", unit)},
		}
		for _, start := range []string{
			"initialValue : unit",
			"initialValue : 1\ninitial : out { unit * cos(cellPos(1)) }",
			"initialValue : 1\ninitialCellsValue : v.val",
			"initial : out v.csv",
			"stimulus : 0 unit (0,0)..(0,0)",
			// Other ports and variables of an ordinary size must not matter.
			"initialValue : 1\nneighborPorts : gate\nstateVariables : v\nstateValues : -83\ninitial : out { unit }",
		} {
			m := row{top: fmt.Sprint("parameter : unit = ", unit), keys: start, rules: relax, files: listed}.load(t)
			got := grid(t, run(t, m, 3*time.Second), "").At(0, 0) / unit
			if !(math.Abs(got/want-1) < 1e-9) {
				t.Errorf("unit %g, %q: got %v units, want %v", unit, start, got, want)
			}
		}
	}
}

func TestEventsSetTheScale(t *testing.T) {
	for _, unit := range units {
		m := row{top: "in : dose\nlink : dose dose@g", keys: "in : dose\nlink : dose dose@g(0,0)", rules: "rule : { (0,0) / 2 } 1 { t }"}.load(t)
		result := runWith(t, m, sim.Options{Until: new(20 * time.Millisecond), Events: []sim.Event{{Time: 9 * time.Millisecond, Port: "dose", Value: rules.Number(unit)}}})
		wantNear(t, fmt.Sprint("ten halvings of ", unit), grid(t, result, "").At(0, 0)/unit, 1.0/1024, 1e-15)
	}
}

// Between an inlet and a sink, diffusion ends in a straight line.
func TestAnInletSetsTheScale(t *testing.T) {
	for _, unit := range units {
		m := row{
			top: fmt.Sprint("parameter : unit = ", unit), cells: 5,
			rules: "rule : 0 1 { cellPos(1) = 4 }\nrule : { if(cellPos(1) = 0, unit, ((0,-1) + (0,0) + (0,1)) / 3) } 1 { t }",
		}.load(t)
		wantNear(t, fmt.Sprint("a quarter of the way from ", unit), grid(t, run(t, m, time.Second), "").At(0, 1)/unit, 0.75, 1e-6)
	}
}

// In a + b -> p with equal amounts, p is t / (1 + t) of them. It starts at 0, and the gate at 0 too.
func TestAProductTakesTheScaleOfWhatMakesIt(t *testing.T) {
	for _, unit := range units {
		m := row{
			top:  fmt.Sprint("parameter : unit = ", unit),
			keys: "neighborPorts : p open\ninitial : out { unit }",
			rules: "let : made = (0,0)~open * 0.001 / unit * (0,0) * (0,0)\n" +
				"rule : { ~out := (0,0) - made; ~p := (0,0)~p + made; ~open := 1; } 1 { t }",
		}.load(t)
		wantNear(t, fmt.Sprint("the product of ", unit), grid(t, run(t, m, 3001*time.Millisecond), "p").At(0, 0)/unit, 0.75, 2e-4)
	}
}

// The cells hold 1, 3 and 5 units.
func TestComparisonsAreRightInAnyUnit(t *testing.T) {
	for condition, want := range map[string]string{
		"(0,0) >= 4 * unit":                  "[0 0 1]",
		"(0,0) <= 3 * unit":                  "[1 1 0]",
		"(0,0) = unit + 2 * unit":            "[0 1 0]",
		"(0,0) != 0":                         "[1 1 1]",
		"(0,0) - 3 * unit = 0":               "[0 1 0]",
		"$one * (0,0) >= 4 * unit":           "[0 0 1]",
		"(0,0) * (0,0) >= 10 * unit * unit":  "[0 0 1]",
		"power((0,0), 3) <= power(unit, 3)":  "[1 0 0]",
		"sqrt((0,0)) >= 2 * sqrt(unit)":      "[0 0 1]",
		"min((0,0), 1000) = 5 * unit":        "[0 0 1]",
		"(0,0) / (2 * unit) >= 1.5":          "[0 1 1]",
		"stateCount(5 * unit) = 1":           "[0 1 1]",
		"cellPos(1) * unit >= 2 * unit":      "[0 0 1]",
		"unit = 0 or folded = 1":             "[0 0 0]",
		"time + 0.1 + 0.2 = time + 0.3":      "[1 1 1]",
		"(0,0) * (0.1 + 0.2) <= (0,0) * 0.3": "[1 1 1]",
	} {
		for _, unit := range units {
			m := row{
				top:   fmt.Sprintf("parameter : unit = %g\nparameter : folded = if(unit >= 2 * unit, 1, 0)", unit),
				keys:  "neighborPorts : holds\nstateVariables : one\nstateValues : 1\ninitial : out { (1 + 2 * cellPos(1)) * unit }",
				rules: "rule : { ~holds := if(" + condition + ", 1, 0); } 1 { t }", cells: 3,
			}.load(t)
			if got := fmt.Sprint(grid(t, run(t, m, time.Millisecond), "holds").Values()); got != want {
				t.Errorf("%s in a unit of %g: got %s, want %s", condition, unit, got, want)
			}
		}
	}
}

func TestOnlyZeroIsNoDivisorInExactArithmetic(t *testing.T) {
	for _, quotient := range []string{"third", "1e-20 / 3e-20", "(0,0) / (3 * (0,0))", "tan(rectToPolar_angle(3 * (0,0), (0,0)))"} {
		m := row{
			top: "parameter : third = 1e-20 / 3e-20", keys: "initialValue : 1e-20\nneighborPorts : q",
			rules: "rule : { ~q := " + quotient + "; } 1 { t }",
		}.load(t)
		wantNear(t, quotient, grid(t, run(t, m, time.Millisecond), "q").At(0, 0), 1.0/3, 1e-15)
	}
	m := row{top: "arithmetic : cd++", rules: "rule : { 1 / 1e-9 } 1 { t }"}.load(t)
	result, warnings := warningsOf(t, m, sim.Options{})
	if got := grid(t, result, "").At(0, 0); !math.IsNaN(got) || !strings.Contains(warnings, "divisor within the tolerance") {
		t.Errorf("CD++'s arithmetic gave %v and %q, want ? and the reason", got, warnings)
	}
}

func TestSmallValuesComeToRest(t *testing.T) {
	for rule, want := range map[string]float64{
		"(0,0) / 2": 0,
		// This overshoots its limit at every step, and would end by flipping its last bit for ever.
		"2.9 * (0,0) * (1 - (0,0))": 1 - 1/2.9,
	} {
		m := row{keys: "initialValue : 1e-12", rules: "rule : { " + rule + " } 1 { t }"}.load(t)
		result := run(t, m, time.Minute)
		wantNear(t, rule, grid(t, result, "").At(0, 0), want, 1e-7*max(want, 1e-12))
		if result.Stats.End > time.Second {
			t.Errorf("%s: got events until %v, want rest", rule, result.Stats.End)
		}
	}
}

func TestFIAIsLinearInItsSample(t *testing.T) {
	curve := func(sample float64) (readings []float64) {
		runWith(t, load(t, "fia", parameters{"size": 8, "sample": sample}), sim.Options{Output: func(e sim.Event) error {
			readings = append(readings, e.Value.Float()/sample)
			return nil
		}})
		return readings
	}
	want := curve(1)
	for _, sample := range []float64{8e-6, 8e-11} {
		got := curve(sample)
		if len(got) != len(want) {
			t.Fatalf("a sample of %g gives %d readings, want %d", sample, len(got), len(want))
		}
		for i := range want {
			if !(math.Abs(got[i]-want[i]) < 1e-6) {
				t.Errorf("reading %d of a sample of %g is %v of it, want %v", i, sample, got[i], want[i])
			}
		}
	}
}

func TestARunSaysWhereTheToleranceMayHaveMattered(t *testing.T) {
	const dropped, compared = "port out drops a change as within the tolerance", "decides this comparison"
	const unseen = "port seen drops a change"
	detector := func(reading string) row {
		return row{
			keys: "neighborPorts : seen\ninitial : out { if(cellPos(1) = 0, 1, 1e-9) }", cells: 2,
			rules: "rule : { ~seen := " + reading + "; } 1 { t }",
		}
	}
	const amounts = "stateVariables : a b\nstateValues : 0 0"
	for _, c := range []struct {
		row
		want string
	}{
		{row{rules: "rule : { (0,0) + 1e-10 } 1 { t }"}, dropped},
		{row{keys: "initialValue : 1", rules: "rule : { (0,0) + 1e-10 } 1 { t }"}, dropped},
		{row{keys: "stateVariables : a\nstateValues : 1", rules: "rule : 1e-12 1 { t }"}, dropped},
		{row{top: "arithmetic : cd++", keys: "initialValue : 0.000001", rules: "rule : { (0,0) * 0.9 } 1 { t }"}, dropped},
		{row{keys: "initialValue : 1", rules: "rule : { (0,0) / 2 } 1 { (0,0) * 1e-12 >= 1e-13 }\nrule : 0 1 { t }"}, compared},
		// A pulse far below the scale that was assumed would never decay.
		{row{keys: "neighborPorts : n", rules: "rule : { ~out := 0.9999 * (0,0) + if(time = 5, 1e-4, 0); ~n := time + 1; } 1 { t }"}, dropped},
		{row{keys: "initialValue : 1", rules: "rule : { if((0,0) * 1e-12 = 0, 1, 2) } 1 { t }"}, compared},
		{row{keys: "initialValue : 1", rules: "rule : { if((0,0) * 1e-12 >= (0,0) * 2e-12, 1, 2) } 1 { t }"}, compared},
		{row{keys: amounts, rules: "rule : { (0,0) + 1 } { $a := $a + 1e-12; } 1 { $a = 0 }\nrule : 0 1 { t }"}, compared},
		{row{keys: amounts, rules: "rule : { (0,0) + 1 } { $a := $a + 1e-12; $b := $b + 2e-12; } 1 { $a >= $b }\nrule : 0 1 { t }"}, compared},
		// One comparison of ordinary numbers does not excuse another.
		{row{keys: amounts, rules: "rule : 0 1 { $b = 0 and time > 5 }\n" +
			"rule : { (0,0) + 1 } { $a := $a + 1e-12; $b := 0.5; } 1 { $a = 0 }\nrule : 0 1 { t }"}, compared},
		{row{keys: amounts, rules: "rule : { time + 1 } { $a := if((0,0) = 0, 1, $a / 2); } 1 { $a != 0 or (0,0) = 0 }\nrule : { (0,0) } 1 { t }"}, ""},
		{row{keys: amounts, rules: "rule : { time + 1 } { $a := $a + 0.1 + 0.2 - 0.3; } 1 { $a = 0 }"}, ""},
		{detector("(0,0)~seen + 1e-10 * (0,0)"), unseen},
		{detector("(0,0)~seen + exp(-30 - (0,0))"), unseen},
		{detector("(0,0)~seen + (0,0) * (1 - 0.9999999999)"), unseen},
		{detector("if(cellPos(1) = 0, (0,0)~seen + 1e-10, (0,0))"), unseen},
		// Only the foot of an ordinary sample has reached these.
		{detector("if(cellPos(1) = 1, (0,0), 0)"), ""},
		{detector("if(cellPos(1) = 1, (0,0)~seen + 0.01 * (0,0), 0)"), ""},
		// The tolerance only ends these, or was chosen.
		{row{keys: "initialValue : 1", rules: "rule : { (0,0) / 2 } 1 { t }"}, ""},
		{row{keys: "initialValue : 0.3", rules: "rule : { (0,0) + 0.1 + 0.2 - 0.3 } 1 { t }"}, ""},
		{row{keys: "initial : out { if(cellPos(1) = 0, 1, 1e-9) }", cells: 400, rules: "rule : { (0,0) / 2 } 1 { t }"}, ""},
		{row{top: "tolerance : 1e-8", rules: "rule : { (0,0) + 1e-10 } 1 { t }"}, ""},
	} {
		for _, tiles := range []int{1, 4} {
			_, got := warningsOf(t, c.load(t), sim.Options{Until: new(100 * time.Millisecond), Tiles: tiles})
			if !strings.Contains(got, c.want) || c.want == "" && got != "" {
				t.Errorf("%v on %d tiles: got warnings %q, want %q", c.row, tiles, got, c.want)
			}
		}
	}
}

func TestAChosenToleranceIsAbsolute(t *testing.T) {
	const gain = "rule : { (0,0) + 1e-10 } 1 { t }"
	for _, c := range []struct {
		key    string
		option *float64
		want   float64
	}{
		{"tolerance : 0", nil, 1e-8}, {"", new(1e-11), 1e-8}, {"tolerance : 1", new(0.0), 1e-8}, {"tolerance : 0", new(1e-9), 0},
	} {
		result := runWith(t, row{top: c.key, rules: gain}.load(t), sim.Options{Until: new(100 * time.Millisecond), Tolerance: c.option})
		wantNear(t, fmt.Sprint(c), grid(t, result, "").At(0, 0), c.want, 1e-20)
	}
}
