package rules

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/internal/vm/draw"
	"github.com/celldevs/celldevs/rules/internal/emit"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/lower"
)

// callees are what one program hands to Go code. All its machines share them.
type callees struct {
	space  *lower.Space
	shifts []int
	calls  []emit.Call
	planes []vm.PlaneID
	// flags is emit.Image.Flags.
	flags   int
	native  native
	chooser func(*Cell)
}

// A caller does, on one machine and cell by cell, the work for which a program has no instruction.
type caller struct {
	callees
	m       *vm.Machine
	cell    Cell
	notices notices
}

func (shared *callees) newCaller(m *vm.Machine) vm.Caller {
	c := &caller{callees: *shared, m: m}
	c.cell.caller = c
	c.notices = notices{cause: c.describe}
	return c
}

func (c *caller) Call(number int, lanes uint64) {
	call := &c.calls[number]
	switch effect := call.Effect; {
	case call.Tally != nil:
		c.tally(call.Tally, lanes)
	case effect == nil && call.Term.Op == graph.Draw:
		c.draw(call, lanes)
	case effect == nil:
		c.apply(call, lanes)
	case effect.Kind == lower.Send:
		c.send(call, lanes)
	case effect.Kind == lower.Native:
		for ; lanes != 0; lanes &= lanes - 1 {
			c.cell.evaluate(bits.TrailingZeros64(lanes))
		}
	default:
		c.notice(call, lanes)
	}
}

func (c *caller) arguments(call *emit.Call, lane int) []float64 {
	m := c.m
	args := m.Scratch(len(call.Args))
	for i, arg := range call.Args {
		args[i] = m.Read(arg, lane)
	}
	return args
}

func (c *caller) send(call *emit.Call, lanes uint64) {
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes)
		fields := c.arguments(call, lane)
		vm.Split(fields, joinFields(fields)) // The fields past a tuple's end may hold anything.
		c.m.Host().Send(lane, call.Effect.Port, fields, call.Effect.Pos)
	}
}

// joinFields is the inverse of vm.Split.
func joinFields(fields []float64) Value {
	if elements := vm.Tuple(fields); elements != nil {
		return Tuple(elements...)
	}
	return Number(fields[0])
}

func (c *caller) apply(call *emit.Call, lanes uint64) {
	result := c.m.Column(call.Result)
	f, tolerance := call.Term.Func.Apply, call.Term.Low
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes)
		result[lane&63] = f(tolerance, c.arguments(call, lane))
	}
}

func (c *caller) draw(call *emit.Call, lanes uint64) {
	m := c.m
	result := m.Column(call.Result)
	d := draw.Distribution(call.Term.Distribution)
	key := m.Key().With(uint64(call.Term.Index))
	cell, first, last := call.Args[0], call.Args[min(1, len(call.Args)-1)], call.Args[len(call.Args)-1]
	if cell.Kind == isa.Column && (len(call.Args) == 1 || first.Kind == isa.Scalar && last.Kind == isa.Scalar) {
		draw.Batch(result, m.Column(cell), lanes, d, key, m.Read(first, 0), m.Read(last, 0), !c.space.Exact)
		return
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes)
		result[lane&63] = c.drawOne(d, key.With(uint64(int64(m.Read(cell, lane)))), m.Read(first, lane), m.Read(last, lane))
	}
}

func (c *caller) drawOne(d draw.Distribution, key draw.Key, a, b float64) float64 {
	if c.space.Exact {
		return draw.Draw(d, key, a, b)
	}
	return draw.Single(d, key, a, b)
}

func (c *caller) tally(t *emit.Tally, lanes uint64) {
	cost := c.m.Cost(t.Rule)
	cells := int64(bits.OnesCount64(lanes))
	cost.Cycles += int64(t.PerBatch) + cells*int64(t.PerLane)
	switch {
	case t.Tests:
		cost.Tested += cells
	case t.Applies:
		cost.Applied += cells
	}
}
