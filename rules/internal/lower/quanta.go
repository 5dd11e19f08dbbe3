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
// A tuple is sent whole, if its length has changed or any of its elements would be sent alone.
func (l *lowerer) release(p *Plan, port int) {
	g, q, r := l.g, l.Quantizers[port], l.always(p, syntax.Position{})
	own, last := l.stored(Own, port, l.self), l.stored(Visible, port, l.self)
	quantum := l.quantum(q, port)
	steps := make([]*graph.Node, max(l.TupleWidth, 1))
	for i := range steps {
		steps[i] = g.Arithmetic(graph.Subtract, own[i], last[i])
	}
	var headings []*graph.Node
	if q.Hysteresis {
		headings = l.unpackHeadings(port, min(len(steps), mostHeadings))
	}

	resized := g.Not(g.Near(l.length(own), l.length(last), 0))
	sent := g.Or(resized, g.Within(quantum, 0, 0))
	for i, step := range steps {
		leaves := g.Not(g.Near(l.band(own[i], quantum), l.band(last[i], quantum), 0))
		if i < len(headings) {
			turns := g.Less(g.Arithmetic(graph.Multiply, step, headings[i]), g.Constant(0))
			small := g.Less(g.Arithmetic(graph.Abs, step), quantum)
			leaves = g.And(leaves, g.Not(g.And(turns, small)))
		}
		sent = g.Or(sent, leaves)
	}

	if q.Hysteresis {
		r.Stores = append(r.Stores, Store{l.plane(Heading, port), sent, l.packHeadings(steps[:len(headings)])})
	}
	if q.dynamic() {
		r.Stores = append(r.Stores, Store{l.plane(Quantum, port), r.Condition, l.adapt(q, quantum, g.Not(sent))})
	}
	for field, x := range own {
		r.Stores = append(r.Stores, Store{l.plane(Visible, port*len(own)+field), sent, x})
	}
	r.Outputs = []Output{{Slot: p.slot(port, 0), Changed: sent, Delay: g.Constant(0)}}
}

// band numbers the band of x. A value whose band is too far out to be numbered stands for itself.
func (l *lowerer) band(x, quantum *graph.Node) *graph.Node {
	steps := l.g.Divide(x, quantum, graph.Unguarded)
	return l.g.Select(l.infinite(steps), x, l.g.Arithmetic(graph.Floor, steps))
}

// A heading is -1, 0 or 1. Those of a tuple's elements are the digits of one number in balanced
// ternary, the first lowest, so a port has one Heading plane whatever it holds.
// A float64 has room for mostHeadings digits.
const mostHeadings = 32

// headingWeight is 3 to the power of i.
func headingWeight(i int) float64 {
	weight := 1.0
	for range i {
		weight *= 3
	}
	return weight
}

// unpackHeadings reads the headings of a port's first n elements.
func (l *lowerer) unpackHeadings(port, n int) []*graph.Node {
	g, most := l.g, (headingWeight(n)-1)/2
	rest := g.Read(l.plane(Heading, port), l.self, graph.Bounds{Low: -most, High: most})
	headings := make([]*graph.Node, n)
	for i := n - 1; i > 0; i-- {
		weight := g.Constant(headingWeight(i))
		headings[i] = g.Arithmetic(graph.Round, g.Divide(rest, weight, graph.Unguarded))
		rest = g.Arithmetic(graph.Subtract, rest, g.Arithmetic(graph.Multiply, headings[i], weight))
	}
	headings[0] = rest
	return headings
}

// packHeadings makes one number of the signs of some steps.
func (l *lowerer) packHeadings(steps []*graph.Node) *graph.Node {
	g, zero := l.g, l.g.Constant(0)
	digit := func(i int) *graph.Node {
		up, down := g.Constant(headingWeight(i)), g.Constant(-headingWeight(i))
		return g.Select(g.Less(zero, steps[i]), up, g.Select(g.Less(steps[i], zero), down, zero))
	}
	packed := digit(0)
	for i := 1; i < len(steps); i++ {
		packed = g.Arithmetic(graph.Add, packed, digit(i))
	}
	return packed
}
