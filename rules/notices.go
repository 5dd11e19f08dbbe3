package rules

import (
	"math"
	"math/bits"
	"strings"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/internal/vm/draw"
	"github.com/celldevs/celldevs/rules/internal/emit"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/lower"
)

// notices is what a caller keeps to tell its host of faults and warnings.
type notices struct {
	// call is the one whose notice the host holds. cause describes it, and is made once, to allocate nothing.
	call  *emit.Call
	cause func(lane int) string
	// firstInstants has the key of the instant in which each warning that raises a flag was first met.
	firstInstants map[*emit.Call]draw.Key
	evaluator     graph.Evaluator
}

func (c *caller) notice(call *emit.Call, lanes uint64) {
	effect := call.Effect
	c.notices.call = call
	n := vm.Notice{Lanes: lanes, Pos: effect.Pos, Cause: c.notices.cause}
	switch {
	case effect.Kind == lower.Fault:
		n.Fatal = true
	case effect.Kind == lower.Loss && c.space.StopOnUndefined:
		n.Fatal = true
		n.Lanes = c.lost(lanes)
	case effect.Kind == lower.Loss:
		n.Kind = vm.Loss
	case effect.Kind == lower.Retraction:
		n.Kind = vm.Retraction
		c.raise(effect.Flag)
	case effect.Flag != 0 && !c.isFirstInstant(call):
		// Until now the host had to see every cell, to find the first.
		c.raise(effect.Flag)
		return
	}
	if n.Lanes != 0 {
		c.m.Host().Notice(n)
	}
}

func (c *caller) raise(flag lower.Flag) { c.m.Masks()[c.flags+int(flag)] = math.MaxUint64 }

func (c *caller) isFirstInstant(call *emit.Call) bool {
	first, met := c.notices.firstInstants[call]
	if met {
		return first == c.m.Key()
	}
	if c.notices.firstInstants == nil {
		c.notices.firstInstants = map[*emit.Call]draw.Key{}
	}
	c.notices.firstInstants[call] = c.m.Key()
	return true
}

// lost returns those of some lanes in which a number has really been lost.
func (c *caller) lost(lanes uint64) uint64 {
	for rest := lanes; rest != 0; rest &= rest - 1 {
		if lane := bits.TrailingZeros64(rest); c.describe(lane) == "" {
			lanes &^= 1 << lane
		}
	}
	return lanes
}

func (c *caller) describe(lane int) string {
	call := c.notices.call
	if guard := call.Effect.Guard; guard != nil {
		evaluator := &c.notices.evaluator
		evaluator.Reset()
		evaluator.Input = func(n *graph.Node, args []float64) float64 { return c.input(n, args, lane) }
		return guard.Explain(evaluator.Value)
	}
	text := call.Effect.Text
	for _, arg := range call.Args {
		text = strings.Replace(text, "%v", Number(c.m.Read(arg, lane)).String(), 1)
	}
	return text
}

// input returns what a lane's cell reads, or draws. A rule's checks come before its stores, so the planes are as it saw them.
func (c *caller) input(n *graph.Node, args []float64, lane int) float64 {
	m := c.m
	switch n.Op {
	case graph.Position:
		return float64(m.Host().Coordinates(lane)[n.Index])
	case graph.Uniform:
		return m.Uniforms()[n.Index]
	case graph.Draw:
		key := m.Key().With(uint64(n.Index)).With(uint64(int64(args[0])))
		return c.drawOne(draw.Distribution(n.Distribution), key, args[min(1, len(args)-1)], args[len(args)-1])
	}
	plane := c.planes[n.Index]
	index := m.Index(lane) + c.shifts[n.Neighbour]
	if numbers := m.Plane(plane.Role, plane.Index); numbers != nil {
		return numbers[index]
	}
	return m.BytePlane(plane.Role, plane.Index)[index].Float()
}
