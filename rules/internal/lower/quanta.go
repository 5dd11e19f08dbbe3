package lower

import (
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// quantum reads a quantum, which is a plane only if it changes.
func (l *lowerer) quantum(q Quantizer, index int) *graph.Node {
	if !q.dynamic() {
		return l.g.Constant(q.Quantum)
	}
	return l.g.Read(l.plane(Quantum, index), l.self, graph.Anything())
}

func (l *lowerer) adapt(q Quantizer, quantum, stays *graph.Node) *graph.Node {
	return l.g.Arithmetic(graph.Multiply, quantum, l.g.Select(stays, l.g.Constant(q.Stay), l.g.Constant(q.Leave)))
}

// release plans a quantizer: slot 0 is filled where the port's own value is sent.
func (l *lowerer) release(p *Plan, port int) {
	g, q, r := l.g, l.Quantizers[port], l.always(p, syntax.Position{})
	own, last := l.stored(Own, port, l.self)[0], l.stored(Visible, port, l.self)[0]
	quantum, zero := l.quantum(q, port), g.Constant(0)
	band := func(x *graph.Node) *graph.Node {
		steps := g.Divide(x, quantum, graph.Unguarded)
		return g.Select(l.infinite(steps), x, g.Arithmetic(graph.Floor, steps))
	}
	sent := g.Or(g.Not(g.Near(band(own), band(last), 0)), g.Within(quantum, 0, 0))
	if q.Hysteresis {
		plane := l.plane(Heading, port)
		step := g.Arithmetic(graph.Subtract, own, last)
		turns := g.Less(g.Arithmetic(graph.Multiply, step, g.Read(plane, l.self, graph.Bounds{Low: -1, High: 1})), zero)
		sent = g.And(sent, g.Not(g.And(turns, g.Less(g.Arithmetic(graph.Abs, step), quantum))))
		heading := g.Select(g.Less(zero, step), g.Constant(1), g.Select(g.Less(step, zero), g.Constant(-1), zero))
		r.Stores = append(r.Stores, Store{plane, sent, heading})
	}
	if q.dynamic() {
		r.Stores = append(r.Stores, Store{l.plane(Quantum, port), r.Condition, l.adapt(q, quantum, g.Not(sent))})
	}
	r.Stores = append(r.Stores, Store{l.plane(Visible, port), sent, own})
	r.Outputs = []Output{{Slot: p.slot(port, 0), Changed: sent, Delay: zero}}
}
