package sim_test

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/petri"
)

func TestACheckpointKnowsAModelBuiltInGo(t *testing.T) {
	type design struct {
		rules, net string
		first      float64
		unit       time.Duration
	}
	build := func(d design) *sim.Model {
		var top sim.Coupled
		top.AddSpace("cells", sim.Cells{
			Size: []int{3, 3}, Neighbourhood: sim.Moore(2, 1), Rules: d.rules,
			Initial: map[string]func([]int) float64{"out": func(cell []int) float64 { return d.first * float64(cell[0]) }},
		})
		top.AddNet("net", must(petri.Parse("clock.net", d.net)), petri.Timing{Unit: d.unit})
		return must(top.Build())
	}
	const rule, net = "{1} 1 {t}", "tr tick [1,2] p -> p\npl p (1)\n"
	path, until := filepath.Join(t.TempDir(), "saved"), new(3*time.Second)
	must(sim.Run(t.Context(), build(design{rule, net, 1, time.Second}), sim.Options{Until: until, Checkpoint: path}))
	must(sim.Run(t.Context(), build(design{rule, net, 1, time.Second}), sim.Options{Until: until, Resume: path}))
	for change, d := range map[string]design{
		"rule":          {"{2} 1 {t}", net, 1, time.Second},
		"initial value": {rule, net, 2, time.Second},
		"interval":      {rule, strings.Replace(net, "2]", "3]", 1), 1, time.Second},
		"arc":           {rule, strings.Replace(net, "-> p", "-> p*2", 1), 1, time.Second},
		"unit":          {rule, net, 1, time.Minute},
	} {
		_, err := sim.Run(t.Context(), build(d), sim.Options{Until: until, Resume: path})
		if err == nil || !strings.Contains(err.Error(), "another model") {
			t.Errorf("with another %s: got %v, want a refusal", change, err)
		}
	}
}
