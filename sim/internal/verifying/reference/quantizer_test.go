package reference_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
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
	m.Until = 10 * ms
	s.Quantizers = []ref.PortQuantizer{{Port: ref.Main, Quantizer: ref.Quantizer{Kind: ref.Fixed, Quantum: 1}}}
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

// Each case feeds values to one port of a cell, 10 ms apart. What is sent is worked out from the manual, with a quantum of 1.
func TestATupleIsQuantizedByItsFirstElementAndItsLength(t *testing.T) {
	number, tuple := ref.Number, ref.Tuple
	for _, c := range []struct {
		name      string
		quantizer ref.Quantizer
		values    []ref.Value
		want      []int // the values that are sent
	}{
		{"fixed", ref.Quantizer{Kind: ref.Fixed},
			[]ref.Value{tuple(0.1, 0.1), tuple(0.9, 50), tuple(1.1, 60), tuple(1.2, math.NaN()), tuple(math.NaN(), 70)},
			[]int{0, 2, 4}},
		{"length", ref.Quantizer{Kind: ref.Fixed},
			[]ref.Value{tuple(0.1), tuple(0.2), tuple(0.2, math.NaN()), number(0.3), number(0.4)},
			[]int{0, 2, 3}},
		{"hysteresis", ref.Quantizer{Kind: ref.Hysteresis},
			[]ref.Value{tuple(0.5, 1), tuple(1.1, 2), tuple(0.9, 3), tuple(0.05, 4), tuple(0.1, 5, 6), tuple(-0.1, 7, 8)},
			[]int{0, 1, 3, 4}},
		{"dynamic1", ref.Quantizer{Kind: ref.Dynamic1, Ratio: 0.5}, // quanta 1, 1.5, 0.75, 1.125
			[]ref.Value{tuple(0, 1), tuple(1.25, 2), tuple(1, 3), tuple(0.5, 4)},
			[]int{0, 2}},
		{"dynamic2", ref.Quantizer{Kind: ref.Dynamic2, Ratio: 0.5}, // quanta 1, 0.5, 0.25, 0.375
			[]ref.Value{tuple(0, 1), tuple(0.6, 2), tuple(0.7, 3), tuple(0.8, 4)},
			[]int{0, 1, 3}},
	} {
		for _, delay := range []ref.DelayKind{ref.Transport, ref.Inertial, ref.Combined} {
			for _, port := range []string{ref.Main, "p", "q"} {
				t.Run(fmt.Sprint(c.name, "/", delay, "/", port), func(t *testing.T) {
					c.quantizer.Quantum = 1
					checkQuantized(t, delay, ref.PortQuantizer{Port: port, Quantizer: c.quantizer}, c.values, c.want)
				})
			}
		}
	}
}

// checkQuantized gives values to a quantized port, and wants those with some indices to be sent.
func checkQuantized(t *testing.T, delay ref.DelayKind, q ref.PortQuantizer, values []ref.Value, want []int) {
	t.Helper()
	m, s := grid(16, 4)
	cell := []int{8, 1}
	s.Delay = delay
	s.Ports = []string{ref.Main, "p", "q"}
	s.Quantizers = []ref.PortQuantizer{q}
	take := &ref.Rule{Results: []ref.Assignment{{Target: q.Port, Value: portValue("x")}}, Delay: after(1), Condition: ref.True()}
	s.PortRules = []ref.PortRules{{Cell: cell, Port: "x", Rules: section("arrival", take)}}
	feed(m, "x", cell...)
	for i, x := range values {
		m.Events = append(m.Events, ref.Event{Time: time.Duration(i+1) * 10 * ms, Port: "x", Value: x})
	}
	var sent []string
	for _, i := range want {
		sent = append(sent, fmt.Sprintf("%d:%v", 10*i+11, values[i]))
	}
	onBoth(t, m, func(o *ref.Outcome) error {
		onPort := *o
		onPort.Trace = slices.DeleteFunc(slices.Clone(o.Trace), func(x ref.Sent) bool { return x.Port != q.Port })
		return sends(&onPort, s, cell, strings.Join(sent, " "))
	})
}

// Nothing writes the main port, so no cell may ever see it change.
func TestAQuantizerBesideTuplesLeavesOtherPortsAlone(t *testing.T) {
	for _, quantized := range []string{ref.Main, "p", "q"} {
		write := &ref.Rule{Delay: after(1), Condition: ref.True(), Results: []ref.Assignment{
			{Target: "p", Value: ref.Fn("if", is(at(1, 0), 0), ref.Num(100), ref.Num(-1))},
			{Target: "q", Value: ref.Node(ref.MakeTuple, "", ref.Num(7), ref.Num(8))},
		}}
		m, s := grid(16, 4, write)
		s.Border = ref.Wrapped
		s.Ports = []string{ref.Main, "p", "q"}
		s.Quantizers = []ref.PortQuantizer{{Port: quantized, Quantizer: ref.Quantizer{Kind: ref.Fixed, Quantum: 0.5}}}
		onBoth(t, m, func(o *ref.Outcome) error {
			return errors.Join(ends(o, s, ref.Main, everywhere(0)), ends(o, s, "p", everywhere(100)), ends(o, s, "q", everywhere(7)))
		})
	}
}
