package reference_test

import (
	"testing"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// The expected values are worked out from the manual's steps, in a space whose main port has the scale 1e-6.
// A cell sends 1 if the expression less itself equals a difference, which is so up to the tolerance.
func TestTheToleranceFollowsTheScaleOfAnExpression(t *testing.T) {
	own, times := at(0, 0), func(e *ref.Expr, x float64) *ref.Expr { return ref.Op(e, "*", ref.Num(x)) }
	for _, c := range []struct {
		e         *ref.Expr
		tolerance float64
	}{
		{own, 1e-14},
		{ref.Op(own, "*", own), 1e-20},
		{ref.Fn("sqrt", own), 1e-11},
		{ref.Fn("min", own, ref.Num(5)), 1e-14},
		{ref.Fn("max", own, ref.Num(5)), 1e-8},
		{ref.Fn("sin", own), 1e-8},
		{times(variable("ordinary"), 1e-6), 1e-8},
		{variable("product"), 1e-17},
		{ref.Op(own, "*", variable("grown")), 1e-14}, // A scale of 1000 counts as 1.
	} {
		for factor, want := range map[float64]string{0.9: "1:1", 1.1: ""} {
			near := is(ref.Op(c.e, "-", c.e), factor*c.tolerance)
			never := &ref.Rule{Delay: after(1), Condition: is(now(), -1), Assignments: []ref.Assignment{
				{Target: "$product", Value: times(own, 1e-3)}, {Target: "$grown", Value: times(own, 1e9)},
			}}
			m, s := grid(16, 4, rule(ref.Num(1), after(1), near), never)
			s.Initial = ref.Number(1e-6)
			s.Variables = []string{"ordinary", "product", "grown"}
			s.StateValues = []ref.Value{ref.Number(0.5), ref.Number(0), ref.Number(0)}
			onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, []int{8, 1}, want) })
		}
	}
}
