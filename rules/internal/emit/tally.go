package emit

import (
	"github.com/celldevs/celldevs/internal/vm/kernel"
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
	if t.Rule = e.rulePos; e.image.layout.Tallied {
		e.call(Call{Tally: &t}, nil)
	}
}

// cycles are roughly those of the AVX-512 kernels on a batch; an instruction that is not listed takes plainCycles.
var cycles = map[kernel.Op]int{
	kernel.Add: 5, kernel.Subtract: 5, kernel.SubtractFrom: 5, kernel.Multiply: 5,
	kernel.Divide: 33, kernel.DivideInto: 33, kernel.Sqrt: 60, kernel.Exponential: 57, kernel.Remainder: 80,
	kernel.Near: 25, kernel.NearTo: 25, kernel.StoreWhere: 14, kernel.Call: 40,
	kernel.LoadSmall: 2, kernel.StoreSmall: 2, kernel.AddSmall: 2, kernel.SubtractSmall: 2, kernel.CountSmall: 2, kernel.SmallWithin: 3,
	kernel.And: 2, kernel.AndNot: 2, kernel.Or: 2, kernel.Xor: 2, kernel.Not: 2, kernel.AndSkip: 4, kernel.AndNotSkip: 4, kernel.Return: 0,
}

const (
	plainCycles = 9
	// What Go code does for a program costs so much for each lane.
	simpleDrawCycles = 20
	goCycles         = 150
)

// priceTallies gives each tally the cost of the code up to the next.
func (p *Program) priceTallies() {
	open := &Tally{}
	for _, in := range p.Code {
		cost, listed := cycles[in.Op]
		if !listed {
			cost = plainCycles
		}
		if in.Op != kernel.Call {
			open.PerBatch += cost
			continue
		}
		switch call := p.Calls[in.Target]; {
		case call.Tally != nil:
			open = call.Tally
		case call.Term != nil && call.Term.Op == graph.Draw && call.Term.Distribution <= random.RoundedInt:
			open.PerBatch, open.PerLane = open.PerBatch+cost, open.PerLane+simpleDrawCycles
		default:
			open.PerBatch, open.PerLane = open.PerBatch+cost, open.PerLane+goCycles
		}
	}
}
