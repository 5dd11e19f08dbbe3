package sim_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/sim"
)

func TestAnEndlessChainNamesTheSameCellsOnAnyTiling(t *testing.T) {
	const model = `
[top]
components : s
[s]
type : cell
dim : (40,150)
delay : transport
defaultDelayTime : 1
border : wrapped
neighborhood : moore 1
neighborPorts : twin
initialValue : 0
localTransition : flip
[flip]
rule : 1 5 { time = 0 }
rule : { ~out := 3 - (0,0); ~twin := (0,0); } 0 { %s }
rule : { } 1 { t }`
	for condition, want := range map[string]string{
		"t": "cells that keep it going: (0,0) (0,1) (0,2) (0,3) (0,4) (0,5) (0,6) (0,7) and 5992 more",
		"cellpos(0) > 2 and remainder(cellpos(1), 70) = 1":                  "cells that keep it going: (3,1) (3,71) (3,141) (4,1) (4,71) (4,141) (5,1) (5,71) and 103 more",
		"cellpos(0) * cellpos(1) = 39 * 149 or cellpos(0) + cellpos(1) = 1": "cells that keep it going: (0,1) (1,0) (39,149)",
		"cellpos(0) + cellpos(1) = 0":                                       "its neighbourhood:",
	} {
		m, err := loadText(fmt.Sprintf(model, condition))
		if err != nil {
			t.Fatal(err)
		}
		var first string
		for _, tiles := range []int{1, 2, 7, 64} {
			_, err := sim.Run(t.Context(), m, sim.Options{Tiles: tiles, CPUs: min(tiles, 4), MaxRounds: 20})
			got := fmt.Sprint(err)
			if tiles == 1 {
				first = got
			}
			lines := strings.Split(got+"\n", "\n")
			if !strings.HasPrefix(got, "m.ma:16:") || !strings.Contains(lines[0], "at time 5ms, round 19") || lines[1] != want || got != first {
				t.Errorf("%s on %d tiles: got\n%s\nwant the rule, the time and %q, as in\n%s", condition, tiles, got, want, first)
			}
		}
	}
}
