package validation

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
)

// counting gives the cells of a row the values 0, 1, 2 and so on.
const counting = "initial : out { cellPos(1) }\n"

func TestLostNumbersAreCountedAndExplained(t *testing.T) {
	for _, c := range []struct {
		keys, rules  string
		cells, cause string
	}{
		{counting, "rule : { (0,0) * (0,0) / (0,0) } 1 { t }", "1 cell", "turns port out from 0 into ?, by 0 / 0 at m.ma:"},
		{counting, "rule : { if(time = 0, 2 + sqrt((0,0) - 2), 7) } 1 { t }", "2 cells", "from 0 into ?, by sqrt(-2) at"},
		{counting, "rule : { 1 / 0 } 1 { t }", "200 cells", "by 1 / 0 at"},
		{counting, "rule : { (0,0) + 0 * (0,1) } 1 { t }", "11 cells", "by 0 * ? at m.ma:17:20 (the neighbour (0,1) is undefined, or beyond the border)"},
		{counting, "rule : { 0.5 * power(10, 111 + (0,0)) } 1 { time = 0 }\nrule : { (0,0) } 1 { t }", "2 cells", "overflow from 198, by power(10, 309) at"},
		{counting, "rule : { uniform(3, (0,0)) } 1 { time = 0 }\nrule : 5 1 { t }", "3 cells", "by a draw with the parameters 3 and 0 at"},
		{counting + "stateVariables : a b\nstateValues : 1 1", "rule : { (0,0) } { $a := ln((0,0)); $b := $a + 1; $a := 1; } 1 { t }", "1 cell", "turns $b from 1 into ?, by ln(0) at"},
		{"initialValue : [1,2]", "rule : { [1, 1 / (cellPos(1) - 7)] } 1 { t }", "1 cell", "turns element 1 of port out from 2 into ?, by 1 / 0 at"},
		{"initial : out { ln(cellPos(1) - 4) }", "rule : { (0,0) } 1 { t }", "5 cells", "this formula makes port out undefined, by ln(-4) at"},
	} {
		m := row{keys: c.keys, rules: c.rules, cells: 200}.load(t)
		until := new(10 * time.Millisecond)
		_, want := warningsOf(t, m, sim.Options{Until: until, Tiles: 1})
		if !strings.Contains(want, "overflow in "+c.cells) || !strings.Contains(want, c.cause) {
			t.Errorf("%s: got %q, want %s and %q", c.rules, want, c.cells, c.cause)
		}
		saved := filepath.Join(t.TempDir(), "saved")
		warningsOf(t, m, sim.Options{Until: new(3 * time.Millisecond), Tiles: 3, Checkpoint: saved})
		if _, got := warningsOf(t, m, sim.Options{Until: until, Tiles: 5, Resume: saved}); got != want {
			t.Errorf("%s: a resumed run on other tiles says %q, want %q", c.rules, got, want)
		}
		if _, err := sim.Run(t.Context(), m, sim.Options{Until: until, StopOnUndefined: true}); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: stopped with %v, want %q", c.rules, err, c.cause)
		}
	}
}

func TestMarksAreNoLosses(t *testing.T) {
	for _, c := range []struct {
		result string
		stops  bool
	}{
		{"?", true}, {"inf", true}, {"(0,1)", true}, {"if((0,0) > 2, ?, (0,0) / 3)", true}, {"(0,0) * if((0,0) > 2, ?, 1)", true},
		{"if((0,0) = 0, 1, 1 / (0,0))", false}, {"1 / (1 + exp(800 + (0,0)))", false}, {"1e300 + (0,0)", false},
	} {
		m := row{keys: counting, rules: "rule : { " + c.result + " } 1 { time = 0 }\nrule : { (0,0) } 1 { t }", cells: 5}.load(t)
		if _, warnings := warningsOf(t, m, sim.Options{}); warnings != "" {
			t.Errorf("%s: got %q, want no warning", c.result, warnings)
		}
		if _, err := sim.Run(t.Context(), m, sim.Options{StopOnUndefined: true}); (err != nil) != c.stops {
			t.Errorf("%s: stopping on undefined gave %v", c.result, err)
		}
	}
}
