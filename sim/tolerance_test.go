package sim_test

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/sim"
)

// In halving, a cell goes from 1 to a half, a quarter and so on, until the step is within the tolerance.
func halving(keys string) *sim.Model {
	return must(loadText(`[top]
components : cells
arithmetic : exact
stopTime : 40ms
` + keys + `
[cells]
type : cell
dim : (1,2)
delay : transport
defaultDelayTime : 1
border : wrapped
neighbors : (0,0)
initialValue : 1
localTransition : halve
[halve]
rule : { (0,0) / 2 } 1 { t }`))
}

func halvings(result *sim.Result, space string) float64 {
	return -math.Log2(must(result.Grid(sim.Quantity{Space: space})).At(0, 0))
}

func TestTheOptionComesBeforeTheModelsTolerance(t *testing.T) {
	// The step to 2^-n is 2^-n, and 2^-26 is the last above 1e-8.
	for _, c := range []struct {
		keys   string
		option *float64
		want   float64
	}{
		{"", nil, 26}, {"tolerance : 0.01", nil, 6}, {"tolerance : 0.01", new(0.1), 3}, {"tolerance : 0.01", new(0.0), 40},
	} {
		if got := halvings(must(sim.Run(t.Context(), halving(c.keys), sim.Options{Tolerance: c.option})), ""); got != c.want {
			t.Errorf("%+v: got %v halvings", c, got)
		}
	}
	for _, bad := range []float64{-1e-300, math.NaN(), math.Inf(1)} {
		wantErrors(t, "want a finite number, 0 or more", map[string]error{fmt.Sprint(bad): runRelay(t, sim.Options{Tolerance: &bad})})
	}
}

func TestEachPartKeepsItsTolerance(t *testing.T) {
	var top sim.Coupled
	top.AddModel("coarse", halving("tolerance : 0.01"))
	top.AddModel("fine", halving(""))
	m, saved := must(top.Build()), filepath.Join(t.TempDir(), "saved")
	result := must(sim.Run(t.Context(), m, sim.Options{Checkpoint: saved}))
	if coarse, fine := halvings(result, "coarse.cells"), halvings(result, "fine.cells"); coarse != 6 || fine != 26 {
		t.Errorf("got %v and %v halvings, want 6 and 26", coarse, fine)
	}
	_, err := sim.Run(t.Context(), m, sim.Options{Resume: saved, Tolerance: new(0.01)})
	if err == nil || !strings.Contains(err.Error(), "made with the tolerance 0.01 and scaled to the values, and this run has 0.01") {
		t.Errorf("got %v, want another tolerance to be refused", err)
	}
}

func TestARunThatFallsAsleepSaysSoOnce(t *testing.T) {
	for rule, want := range map[string]int{
		"1 1 { time > 500 }\nrule : 0 1 { t }":    1,
		"{ (0,0) + 1 } 2000 { time < 9000 or t }": 0,
		"{ (0,0) + 1 } 800 { time < 9000 or t }":  0,
	} {
		got := 0
		s := must(sim.Start(t.Context(), must(loadText(strings.Replace(relay, "{ (0,0) } 1 { t }", rule, 1))), sim.Options{
			Warn: func(message string) { got += strings.Count(message, "nothing happens after") },
		}))
		check(t, s.Advance(s.StopTime()/2))
		check(t, s.Advance(s.StopTime()))
		must(s.Close())
		if got != want {
			t.Errorf("%s: got %d warnings, want %d", rule, got, want)
		}
	}
}
