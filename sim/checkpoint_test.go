package sim_test

import (
	"os"
	"path/filepath"
	"regexp"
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

func TestACheckpointHoldsOnlyTheFramesThatThePageKeeps(t *testing.T) {
	var top sim.Coupled
	top.AddSpace("cells", sim.Cells{Size: []int{6, 6}, Neighbourhood: sim.Moore(2, 0), Rules: "{ random } 1 { t }"})
	m, folder := must(top.Build()), t.TempDir()
	saved, page := filepath.Join(folder, "saved"), filepath.Join(folder, "page.html")
	run := func(until time.Duration, o sim.Options) string {
		o.Until, o.Recorders = &until, []sim.Recorder{sim.RecordPage(page, sim.Page{})}
		must(sim.Run(t.Context(), m, o))
		return string(regexp.MustCompile(`"movies":.*"curves":`).FindSubmatch(must(os.ReadFile(page)))[0])
	}
	run(240*time.Millisecond, sim.Options{Checkpoint: saved})
	early := must(os.Stat(saved)).Size()
	for _, until := range []time.Duration{240 * time.Millisecond, 777 * time.Millisecond, 24 * time.Second} {
		if run(until, sim.Options{Resume: saved, Checkpoint: saved}) != run(until, sim.Options{}) {
			t.Errorf("the page of a run resumed until %v is not that of an unbroken one", until)
		}
	}
	if late := must(os.Stat(saved)).Size(); late > early*3/2 {
		t.Errorf("got a checkpoint of %d bytes, want about the %d of a run a hundredth as long", late, early)
	}
}

func TestALastCheckpointThatFailsLosesNoOtherFile(t *testing.T) {
	for _, until := range []time.Duration{2 * time.Millisecond, sim.Forever} {
		folder, final := filepath.Join(t.TempDir(), "gone"), filepath.Join(t.TempDir(), "final.npy")
		if err := os.Mkdir(folder, 0o700); err != nil {
			t.Fatal(err)
		}
		result, err := sim.Run(t.Context(), counting(2, 2), sim.Options{Until: &until, Checkpoint: filepath.Join(folder, "saved"), Recorders: []sim.Recorder{
			sim.RecordFinal(final, sim.Quantity{}),
			sim.WatchProbes([]sim.Probe{{Low: []int{0, 0}}}, func(time.Duration, []float64) error { return os.RemoveAll(folder) }),
		}})
		if _, missing := os.Stat(final); result == nil || missing != nil || err == nil || !strings.Contains(err.Error(), "cannot write "+folder) {
			t.Errorf("until %v: got %v, %v and %v, want a result, the last values, and the checkpoint's failure", until, result, missing, err)
		}
	}
}
