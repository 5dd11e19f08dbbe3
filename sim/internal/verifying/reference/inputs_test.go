package reference_test

import (
	"errors"
	"math"
	"testing"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// Tests of the values that come from outside the rules, with expected values from the manual.

// A port with no rules takes its first input, but portValue is its last, in a confluent rule too.
func TestAConfluentRuleReadsTheLastInputOfAPortWithoutRules(t *testing.T) {
	for last, want := range map[float64]string{3: "11:[3,30]", 4: "11:[1,10]"} {
		m, s := grid(16, 4)
		cell, x := []int{8, 1}, portValue("x")
		feed(m, "x", cell...)
		for _, n := range []float64{1, 2, last} {
			m.Events = append(m.Events, ref.Event{Time: 10 * ms, Port: "x", Value: ref.Tuple(n, 10*n)})
		}
		s.Confluent = section("together", &ref.Rule{Results: []ref.Assignment{{Input: x, Value: x}}, Condition: is(ref.Node(ref.Bag, "bagMax", x), 3)})
		onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, cell, want) })
	}
}

func TestABagSeesTheFirstElementOfATuple(t *testing.T) {
	for statistic, want := range map[string]string{"bagFirst": "2", "bagLast": "3", "bagSum": "5", "bagMin": "2", "bagMax": "3"} {
		m, s := grid(16, 4)
		cell := []int{8, 1}
		feed(m, "x", cell...)
		m.Events = []ref.Event{{Time: 10 * ms, Port: "x", Value: ref.Tuple(2, 90)}, {Time: 10 * ms, Port: "x", Value: ref.Tuple(3, -90)}}
		take := rule(ref.Node(ref.Bag, statistic, portValue("x")), after(1), ref.True())
		s.PortRules = []ref.PortRules{{Cell: cell, Port: "x", Rules: section("arrival", take)}}
		onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, cell, "11:"+want) })
	}
}

// Such a tuple looks like the header of a section, which would take the keys after it.
func TestAnInitialTupleMayHaveOneElement(t *testing.T) {
	m, s := grid(16, 4)
	s.Variables, s.StateValues = []string{"u", "v"}, []ref.Value{ref.Number(1), ref.Tuple(2)}
	s.Fields = []ref.Field{{Target: ref.Main, Fill: ref.Tuple(3)}, {Target: "$u", Fill: ref.Number(4)}}
	onBoth(t, m, func(o *ref.Outcome) error {
		return errors.Join(ends(o, s, "$v", everywhere(2)), ends(o, s, ref.Main, everywhere(3)), ends(o, s, "$u", everywhere(4)))
	})
}

// In CD++'s arithmetic a stimulus is rounded as a literal is, so that rules can compare with it. A parameter is not.
func TestAStimulusIsRoundedAndAParameterIsNot(t *testing.T) {
	gain := ref.Node(ref.Named, "gain", ref.Num(0.3))
	m, s := grid(16, 4, rule(gain, after(1), is(at(0, 0), 7.7)))
	cell := []int{8, 1}
	m.Exact = false
	m.Parameters = []*ref.Expr{gain}
	s.Initial = ref.Number(math.NaN())
	s.Stimuli = []ref.Stimulus{{Box: ref.Box{Low: cell, High: cell}, Port: ref.Main, Value: 7.7, At: 5 * ms, Times: 1}}
	onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, cell, "5:7.699999809265137 6:0.3") })
}
