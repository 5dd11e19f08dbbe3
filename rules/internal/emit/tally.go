package emit

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
	"github.com/celldevs/celldevs/rules/random"
)

// A Tally is a Call that starts a stretch of code without skips, so that a profile can count how often it runs.
type Tally struct {
	Rule syntax.Position
	// Tests is set before a rule's condition, and Applies after it has held.
	Tests, Applies bool
	// PerBatch and PerLane estimate the stretch's cost in processor cycles.
	PerBatch, PerLane int
}

func (e *emitter) tally(t Tally) {
	if e.image.layout.Tallied {
		t.Rule = e.rulePos
		e.call(Call{Tally: &t}, nil)
	}
}

// What Go code does for a program costs so much for each lane.
const (
	simpleDrawCycles = 20
	goCycles         = 150
)

// simpleDraws take one uniform number, and little arithmetic.
var simpleDraws = []random.Distribution{random.Unit, random.Sign, random.Uniform, random.RoundedInt}

// priceTallies gives each tally the cost of the code up to the next.
func (p *Program) priceTallies() {
	open := &Tally{}
	for _, in := range p.Code {
		cost := in.Op.Row().Cycles
		if in.Op != isa.Call {
			open.PerBatch += cost
			continue
		}
		call := p.Calls[in.Target]
		if call.Tally != nil {
			open = call.Tally
			continue
		}
		open.PerBatch += cost
		if call.Term != nil && call.Term.Op == graph.Draw && slices.Contains(simpleDraws, call.Term.Distribution) {
			open.PerLane += simpleDrawCycles
		} else {
			open.PerLane += goCycles
		}
	}
}
