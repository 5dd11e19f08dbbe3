package reference_test

import (
	"fmt"
	"math"
	"testing"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// Tests of the checks that a run can ask for, with expected values from the manual.

func tuple(elements ...*ref.Expr) *ref.Expr { return ref.Node(ref.MakeTuple, "", elements...) }

func TestStopOnUndefinedSeesEveryElementOfATuple(t *testing.T) {
	for _, lost := range []*ref.Expr{ref.Num(math.NaN()), ref.Const("-inf")} {
		m, s := grid(16, 4, rule(tuple(now(), ref.Fn("if", is(now(), 2), lost, now())), after(1), ref.True()))
		s.Initial = ref.Tuple(7, 7)
		m.Until = 5 * ms
		m.StopOnUndefined = true
		onBoth(t, m, func(o *ref.Outcome) error { return faults(o, ref.Instant{Time: 2 * ms}, 0, 0) })
	}
}

// The section that else names is tried only if no rule is true, so its rules cannot disagree with one that is.
func TestCheckingRulesLeavesOutTheFallback(t *testing.T) {
	m, s := grid(16, 4)
	cell, arrival := []int{8, 1}, section("arrival", rule(ref.Num(1), after(1), is(portValue("x"), 1)))
	arrival.Else = section("fallback", rule(ref.Num(2), after(1), ref.True()), rule(ref.Num(3), after(1), is(portValue("x"), 3)))
	s.PortRules = []ref.PortRules{{Cell: cell, Port: "x", Rules: arrival}}
	m.CheckRules = true
	feed(m, "x", cell...)
	event(m, 10*ms, "x", 1)
	event(m, 20*ms, "x", 2)
	onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, cell, "11:1 21:2") })

	event(m, 30*ms, "x", 3)
	onBoth(t, m, func(o *ref.Outcome) error { return faults(o, ref.Instant{Time: 30 * ms}, cell...) })
}

func TestCheckingRulesComparesBothDelaysOfRiseFall(t *testing.T) {
	for fall, agree := range map[float64]bool{2: true, 3: false} {
		m, s := grid(16, 4)
		s.Delay = ref.Combined
		m.CheckRules = true
		s.Local = section("local",
			rule(ref.Num(-1), ref.Delay{Kind: ref.RiseFall, Length: ref.Num(1), Fall: ref.Num(2)}, ref.True()),
			rule(ref.Num(-1), ref.Delay{Kind: ref.RiseFall, Length: ref.Num(1), Fall: ref.Num(fall)}, ref.True()))
		onBoth(t, m, func(o *ref.Outcome) error {
			if agree != (o.Fault == nil) {
				return fmt.Errorf("with falls of 2 and %v ms: got fault %v", fall, o.Fault)
			}
			return nil
		})
	}
}

// Every cell loses a port at first and a variable one step later, and counts once.
func TestACellThatLosesTwoNumbersCountsOnce(t *testing.T) {
	lose := &ref.Rule{
		Results:     []ref.Assignment{{Target: ref.Main, Value: ref.Fn("sqrt", ref.Num(-1))}},
		Assignments: []ref.Assignment{{Target: "$u", Value: plus(at(0, 0), 1)}},
		Delay:       after(1), Condition: ref.True(),
	}
	m, s := grid(16, 130, lose)
	s.Variables = []string{"u"}
	if got := m.Run().Losses["c"]; got.Cells != s.Count() {
		t.Fatalf("got %+v, want all %d cells", got, s.Count())
	}
	onBoth(t, m, func(o *ref.Outcome) error { return ends(o, s, "$u", everywhere(math.NaN())) })
}

// The formula fails in one late cell, and a rule in the first, so on several tiles both are met.
func TestAFaultInAFormulaComesBeforeAnyInARule(t *testing.T) {
	m, s := grid(16, 4, rule(ref.Num(math.NaN()), after(1), ref.True()))
	row := ref.Node(ref.CellPos, "", ref.Num(0))
	s.Fields = []ref.Field{{Target: ref.Main, Formula: ref.Op(ref.Num(1), "/", plus(row, -14))}}
	m.StopOnUndefined = true
	onBoth(t, m, func(o *ref.Outcome) error {
		if len(o.Trace) != s.Count() {
			return fmt.Errorf("got %d initial values, want all %d", len(o.Trace), s.Count())
		}
		return faults(o, ref.Instant{}, 14, 0)
	})
}
