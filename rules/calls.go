package rules

import (
	"math/bits"
	"strings"

	"github.com/celldevs/celldevs/rules/internal/emit"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/kernel"
	"github.com/celldevs/celldevs/rules/internal/lower"
	"github.com/celldevs/celldevs/rules/random"
)

// A caller does, cell by cell, the work for which a program has no kernel.
type caller Machine

// A Notice is a fault or a warning that some lanes have met.
type Notice struct {
	Lanes uint64
	Fatal bool
	Pos   Position
	text  string
	args  []kernel.Operand
	m     *Machine
}

// Cause says what happened in a lane. It is valid only while the Host holds the notice.
func (n *Notice) Cause(lane int) string {
	text := n.text
	for _, arg := range n.args {
		text = strings.Replace(text, "%v", Number(n.m.read(arg, lane)).String(), 1)
	}
	return text
}

func (m *Machine) read(x kernel.Operand, lane int) float64 {
	switch x.Kind {
	case kernel.Column:
		return m.frame.Memory[x.Offset+lane]
	case kernel.Plane:
		return m.frame.Memory[x.Offset+m.place(lane)]
	}
	return m.frame.Memory[x.Offset]
}

// place is where a lane's cell lies in a plane.
func (m *Machine) place(lane int) int {
	return int(m.frame.Strips[lane>>3&7])*StripCells + lane&7
}

func (m *Machine) arguments(call *emit.Call, lane int) []float64 {
	args := m.room(len(call.Args))
	for i, arg := range call.Args {
		args[i] = m.read(arg, lane)
	}
	return args
}

func (c *caller) Call(number int, lanes uint64) {
	m := (*Machine)(c)
	call := &m.running.Calls[number]
	switch effect := call.Effect; {
	case call.Tally != nil:
		m.tally(call.Tally, lanes)
	case effect == nil && call.Term.Op == graph.Draw:
		m.draw(call, lanes)
	case effect == nil:
		m.apply(call, lanes)
	case effect.Kind == lower.Send:
		for ; lanes != 0; lanes &= lanes - 1 {
			lane := bits.TrailingZeros64(lanes)
			m.host.Send(lane, effect.Port, m.code.Join(m.arguments(call, lane)), effect.Pos)
		}
	case effect.Kind == lower.Native:
		for ; lanes != 0; lanes &= lanes - 1 {
			m.cell.evaluate(bits.TrailingZeros64(lanes))
		}
	default:
		m.host.Notice(Notice{lanes, effect.Kind == lower.Fault, effect.Pos, effect.Text, call.Args, m})
	}
}

func (m *Machine) apply(call *emit.Call, lanes uint64) {
	result, f, tolerance := m.column(call.Result), call.Term.Func.Apply, call.Term.Low
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes)
		result[lane&63] = f(tolerance, m.arguments(call, lane))
	}
}

func (m *Machine) draw(call *emit.Call, lanes uint64) {
	result, d, key := m.column(call.Result), call.Term.Distribution, m.instant.With(uint64(call.Term.Index))
	first, last := call.Args[min(1, len(call.Args)-1)], call.Args[len(call.Args)-1]
	if cell := call.Args[0]; cell.Kind == kernel.Column && (len(call.Args) == 1 || first.Kind == kernel.Scalar && last.Kind == kernel.Scalar) {
		random.Batch(result, m.column(cell), lanes, d, key, m.read(first, 0), m.read(last, 0), !m.code.space.Exact)
		return
	}
	draw := random.Single
	if m.code.space.Exact {
		draw = random.Draw
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes)
		result[lane&63] = draw(d, key.With(uint64(int64(m.read(call.Args[0], lane)))), m.read(first, lane), m.read(last, lane))
	}
}
