package reference_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/rules"
	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
	"github.com/celldevs/celldevs/sim/internal/verifying/reference/generate"
)

var (
	models   = flag.Uint64("models", defaultModels(), "how many random models to compare")
	first    = flag.Uint64("first", 0, "the seed of the first random model")
	failures = flag.Int("failures", 1, "how many failing models of each family to report")
	shrink   = flag.Duration("shrink", 10*time.Second, "how long to shrink each failing model")
	seeds    = flag.Bool("seeds", false, "print each seed before its run, to find one that crashes")
)

func TestMain(m *testing.M) {
	// The heap is small and short-lived, so by default a third of the time goes to collecting it.
	debug.SetGCPercent(400)
	m.Run()
}

func defaultModels() uint64 {
	if underRace() {
		return 60
	}
	return 210
}

func underRace() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// settings returns one traced run for each kernel set, and an untraced one. One of them is saved
// and resumed, and another is stepped, at the time of a send or just before it.
func settings(seed uint64, want *ref.Outcome) []setting {
	dice := rand.New(rand.NewPCG(seed, 1))
	sets := rules.KernelSets()
	all := []setting{{kernels: sets[dice.IntN(len(sets))]}}
	for _, kernels := range sets {
		all = append(all, setting{kernels: kernels, traced: true})
	}
	for i := range all {
		// Few tiles are tall, and have long lookahead; many are thinner than a neighbourhood.
		all[i].tiles = 1 + dice.IntN([]int{4, 16}[dice.IntN(2)])
		all[i].cpus = 1 + dice.IntN(8)
		if dice.IntN(20) == 0 {
			all[i].tiles = 0 // the engine's own choice
		}
		all[i].profiled = dice.IntN(10) == 0
		all[i].breakAt = max(want.Trace[dice.IntN(len(want.Trace))].At.Time-time.Duration(dice.IntN(2)), 0)
	}
	saved := dice.IntN(len(all))
	all[saved].resumedTiles = 1 + dice.IntN(8)
	all[(saved+1)%len(all)].stepped = true
	slices.Reverse(all)
	return all
}

// compare holds runs against the reference, and their warnings against each other.
// It returns the settings that show the first difference.
func (p *product) compare(want *ref.Outcome, all []setting) ([]setting, error) {
	var warnings []string
	for i, s := range all {
		got, _, err := p.run(s, len(want.Trace))
		if err == nil {
			err = difference(got, want, s.traced)
		}
		if err != nil {
			return []setting{s}, err
		}
		if i == 0 {
			warnings = got.Warnings
		}
		if !slices.Equal(got.Warnings, warnings) {
			return []setting{all[0], s}, fmt.Errorf("got the warnings\n%s\nand then\n%s", strings.Join(warnings, "\n"), strings.Join(got.Warnings, "\n"))
		}
	}
	return nil, nil
}

// TestRandomModels takes flags for long runs: go test -run RandomModels -models 100000 -first 0 -timeout 0
func TestRandomModels(t *testing.T) {
	for family := range generate.Families {
		t.Run(family.String(), func(t *testing.T) {
			t.Parallel()
			failed := 0
			for seed := *first; seed < *first+*models && failed < *failures; seed++ {
				if generate.FamilyOf(seed) != family {
					continue
				}
				if *seeds {
					fmt.Println("seed", seed)
				}
				if err := check(seed); err != nil {
					t.Errorf("seed %d (repeat with -first %[1]d -models 1): %v", seed, err)
					failed++
				}
			}
		})
	}
}

func check(seed uint64) error {
	m, want := generate.Model(seed)
	p, err := load(m)
	if err != nil {
		return fmt.Errorf("the model does not load: %w\n%v", err, m)
	}
	if failing, err := p.compare(want, settings(seed, want)); err != nil {
		err = shrunk(m, failing, err)
		return fmt.Errorf("the engine differs with %+v: %w\n%v", failing, err, m)
	}
	return nil
}

// shrunk shrinks a failing model where it is, and returns the difference that remains.
func shrunk(m *ref.Model, failing []setting, failure error) error {
	deadline := time.Now().Add(*shrink)
	generate.Shrink(m, func() bool {
		if time.Now().After(deadline) {
			return false
		}
		p, err := load(m)
		if err != nil {
			return false
		}
		trial := *m
		want := trial.Fit(4 * generate.Budget(m))
		if trial.Until != m.Until || trial.MaxRounds != m.MaxRounds {
			return false
		}
		_, err = p.compare(want, failing)
		if err != nil {
			failure = err
		}
		return err != nil
	})
	return failure
}

func TestALatePromiseIsCaught(t *testing.T) {
	if testing.Short() || underRace() {
		t.Skip("it builds the engine a second time")
	}
	t.Parallel()
	out, err := exec.Command("go", "test", "-tags", "latepromise", "-count", "1", "-run", "RandomModels/single", ".", "-shrink", "0").CombinedOutput()
	if err == nil || !strings.Contains(string(out), "the engine differs") {
		t.Errorf("with promises one tick too late: got %v, want a model that differs\n%s", err, out)
	}
}
