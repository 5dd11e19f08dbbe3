package reference

import (
	"math"
	"slices"
)

// The checks that a run can ask for. Each only adds faults.

// limitRounds is Model.MaxRounds, for something that is due in the next round.
func (v *evaluation) limitRounds() {
	if v.run.MaxRounds > 0 && v.at.Round+1 >= v.run.MaxRounds {
		v.fail("too many rounds")
	}
}

// checkAgreement is Model.CheckRules. Like the choice of a rule, it ends with the first section that has a true one.
func (v *evaluation) checkAgreement(section *Section, followElse bool) {
	var first []Value
	draws := v.run.drawsOf(section, 0)
	for ; section != nil && first == nil; section = choose(followElse, section.Else, nil) {
		for _, rule := range section.Rules {
			values, delays, holds := v.preview(rule, draws)
			if !holds {
				continue
			}
			given := slices.Concat(delays[:], values)
			if first == nil {
				first = given
			}
			for i := range given {
				tolerance := absolute(0)
				if port := i - len(delays); port >= 0 {
					tolerance = v.changeTolerance(port)
				}
				if !equal(first[i], given[i], tolerance) {
					v.fail("two true rules disagree")
				}
			}
		}
	}
}

// preview evaluates a rule on a copy of the cell, so that it sends nothing and cannot fault.
// It returns the value of every port and, if the rule has a result, its delays for a rise and a fall.
func (v *evaluation) preview(rule *Rule, draws drawIndices) (values []Value, delays [2]Value, holds bool) {
	copied := *v.cell
	copied.variables = slices.Clone(copied.variables)
	trial := *v
	trial.cell = &copied
	trial.draws = draws
	trial.previewing = true
	if trial.condition(rule.Condition) != yes {
		return nil, delays, false
	}
	var written [2]Value
	for i, e := range []*Expr{rule.Delay.Length, choose(rule.Delay.Fall != nil, rule.Delay.Fall, rule.Delay.Length)} {
		if e != nil {
			ms := trial.number(e)
			written[i] = Number(choose(v.run.Exact, ms, math.Trunc(ms)))
		}
	}
	trial.assign(rule)
	values = slices.Clone(copied.view[copied.self])
	for _, a := range rule.Results {
		if i := slices.Index(v.space.Ports, a.Target); i >= 0 {
			values[i] = trial.value(a.Value)
			delays = written
		}
	}
	return values, delays, true
}
