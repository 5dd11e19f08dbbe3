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
// A tuple is sent whole, where its first element would be sent or its length has changed.
func (l *lowerer) release(p *Plan, port int) {
	g, q, r := l.g, l.Quantizers[port], l.always(p, syntax.Position{})
	own, last := l.stored(Own, port, l.self), l.stored(Visible, port, l.self)
	quantum, zero := l.quantum(q, port), g.Constant(0)
	step := g.Arithmetic(graph.Subtract, own[0], last[0])

	leaves := g.Not(g.Near(l.band(own[0], quantum), l.band(last[0], quantum), 0))
	if q.Hysteresis {
		heading := g.Read(l.plane(Heading, port), l.self, graph.Bounds{Low: -1, High: 1})
		turns := g.Less(g.Arithmetic(graph.Multiply, step, heading), zero)
		small := g.Less(g.Arithmetic(graph.Abs, step), quantum)
		leaves = g.And(leaves, g.Not(g.And(turns, small)))
	}
	resized := g.Not(g.Near(l.length(own), l.length(last), 0))
	sent := g.Or(g.Or(leaves, resized), g.Within(quantum, 0, 0))

	if q.Hysteresis {
		heading := g.Select(g.Less(zero, step), g.Constant(1), g.Select(g.Less(step, zero), g.Constant(-1), zero))
		r.Stores = append(r.Stores, Store{l.plane(Heading, port), sent, heading})
	}
	if q.dynamic() {
		r.Stores = append(r.Stores, Store{l.plane(Quantum, port), r.Condition, l.adapt(q, quantum, g.Not(sent))})
	}
	for field, x := range own {
		r.Stores = append(r.Stores, Store{l.plane(Visible, port*len(own)+field), sent, x})
	}
	r.Outputs = []Output{{Slot: p.slot(port, 0), Changed: sent, Delay: zero}}
}

// band numbers the band of x. A value whose band is too far out to be numbered stands for itself.
func (l *lowerer) band(x, quantum *graph.Node) *graph.Node {
	steps := l.g.Divide(x, quantum, graph.Unguarded)
	return l.g.Select(l.infinite(steps), x, l.g.Arithmetic(graph.Floor, steps))
}
