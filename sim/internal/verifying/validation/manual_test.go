package validation

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/study"
)

// The manual's tables are measurements, not expected values: this test keeps them current.
func TestTheManualShowsTodaysStudies(t *testing.T) {
	page, err := os.ReadFile("../../../../docs/quantization.md")
	if err != nil {
		t.Fatal(err)
	}
	names := map[lattice.QuantizerKind]string{
		lattice.Fixed: "fixed", lattice.Hysteresis: "hysteresis", lattice.Dynamic1: "dynamic1", lattice.Dynamic2: "dynamic2",
	}
	for _, c := range []struct {
		model  *sim.Model
		quanta []float64
	}{
		{load(t, "heart", parameters{"size": 20}), []float64{1, 20}},
		{load(t, "watershed", nil), []float64{0.001, 0.01, 0.05}},
		{load(t, "fia", nil), []float64{0.001, 0.01, 0.1}},
	} {
		result, err := study.Run(t.Context(), c.model, study.Options{Quanta: c.quanta, Ratios: []float64{0.05, 0.9}})
		if err != nil {
			t.Fatal(err)
		}
		table, all := "", result.Unquantized.Stats
		for i, trial := range result.Trials {
			if q := trial.Quantizer; i%len(c.quanta) == 0 {
				table += "| " + strings.TrimSuffix(fmt.Sprintf("%s, %g", names[q.Kind], q.Ratio), ", 0") + " |"
			}
			table += fmt.Sprintf(" %.3g | %.2f%% | %.0f%% |", trial.CumulativeError,
				100*float64(trial.Stats.Outputs)/float64(all.Outputs), 100*float64(trial.Stats.Evaluations)/float64(all.Evaluations))
			if (i+1)%len(c.quanta) == 0 {
				table += "\n"
			}
		}
		if !strings.Contains(strings.ReplaceAll(string(page), "\r\n", "\n"), table) {
			t.Errorf("the page lacks these rows for %s:\n%s", result.Quantity.Space, table)
		}
	}
}
