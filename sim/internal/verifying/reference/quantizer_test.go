package reference_test

import (
	"testing"
	"time"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// The expected values are worked out from each quantizer's definition, with a quantum of 1.
func TestQuantizers(t *testing.T) {
	for _, c := range []struct {
		name  string
		kind  ref.QuantizerKind
		ratio float64
		bands bool
		want  string
	}{
		{"fixed", ref.Fixed, 0, false, "31:1.1 41:0.95 61:-0.1"},
		{"hysteresis", ref.Hysteresis, 0, false, "31:1.1 51:0.05 61:-0.1"},
		{"dynamic1", ref.Dynamic1, 0.5, false, "21:0.9 51:0.05 61:-0.1"}, // quanta 1, 0.5, 0.75, 0.375, 0.1875, 0.28125
		{"dynamic2", ref.Dynamic2, 0.5, false, "61:-0.1"},
		{"bands", ref.Fixed, 0, true, "31:1.1 41:0.95"}, // the band around 0 is twice as wide
		{"dynamic bands", ref.Dynamic1, 0.5, true, "21:0.9 51:0.05"},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, s := grid(16, 4)
			cell, q := []int{8, 1}, ref.Quantizer{Kind: c.kind, Quantum: 1, Ratio: c.ratio}
			if c.bands {
				m.Bands = q
			} else {
				s.Quantizers = []ref.PortQuantizer{{Port: ref.Main, Quantizer: q}}
			}
			feed(m, "x", cell...)
			for i, x := range []float64{0.4, 0.9, 1.1, 0.95, 0.05, -0.1} {
				event(m, time.Duration(i+1)*10*ms, "x", x)
			}
			onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, cell, c.want) })
		})
	}
}

// Steps of a quarter add up inside the cell, and every fourth is sent.
func TestChangesBelowTheQuantumAddUp(t *testing.T) {
	m, s := grid(16, 4, rule(plus(at(0, 0), 0.25), after(1), ref.True()))
	m.Until, s.Quantizers = 10*ms, []ref.PortQuantizer{{Port: ref.Main, Quantizer: ref.Quantizer{Kind: ref.Fixed, Quantum: 1}}}
	onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, []int{8, 1}, "4:1 8:2") })
}

// The cell falls to 2.3 and the stimulus lifts it to 2.75, so its next fall turns back, by less than the quantum.
func TestAStimulusSetsTheDirectionOfHysteresis(t *testing.T) {
	m, s := grid(16, 4, rule(ref.Num(2.3), after(1), ref.True()))
	cell := []int{8, 1}
	s.Initial = ref.Number(4)
	s.Quantizers = []ref.PortQuantizer{{Port: ref.Main, Quantizer: ref.Quantizer{Kind: ref.Hysteresis, Quantum: 0.5}}}
	s.Stimuli = []ref.Stimulus{{Box: ref.Box{Low: cell, High: cell}, Port: ref.Main, Value: 2.75, At: 5 * ms, Times: 1}}
	onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, cell, "1:2.3 5:2.75") })
}
