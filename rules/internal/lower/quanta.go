package lower

import (
	"slices"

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

// bands is the change test of one rule, with CD++'s quantum if the run has one.
type bands struct {
	l *lowerer
	// quantum is the cell's quantum after the results so far, or nil.
	quantum *graph.Node
}

func (l *lowerer) startBands() *bands {
	if l.Bands.Quantum == 0 {
		return &bands{l: l}
	}
	return &bands{l, l.quantum(l.Bands, len(l.Ports))}
}

// same reports where a result is no change, and adapts the quantum of the cells that have the result.
func (b *bands) same(old, result value, where *graph.Node) *graph.Node {
	l := b.l
	if b.quantum == nil {
		return l.equal(old, result)
	}
	same := l.equal(b.of(old), b.of(result))
	b.quantum = l.g.Select(where, l.adapt(l.Bands, b.quantum, same), b.quantum)
	return same
}

// of returns the band of each element. Bands are cut towards zero, after a nudge of one rounding error.
// A value whose band is too far out to be numbered stands for itself.
func (b *bands) of(v value) value {
	const nudge = 0x1p-52
	g, banded := b.l.g, slices.Clone(v)
	for field := range max(b.l.TupleWidth, 1) {
		steps := g.Arithmetic(graph.Add, g.Divide(v[field], b.quantum, graph.Unguarded), g.Constant(nudge))
		band := g.Arithmetic(graph.Multiply, b.quantum, g.Arithmetic(graph.Truncate, steps))
		banded[field] = g.Select(g.Or(g.Within(b.quantum, 0, 0), b.l.infinite(steps)), v[field], band)
	}
	return banded
}

func (b *bands) store(r *Rule) {
	if l := b.l; b.quantum != nil && b.quantum != l.quantum(l.Bands, len(l.Ports)) {
		r.Stores = append(r.Stores, Store{l.plane(Quantum, len(l.Ports)), l.g.Truth(true), b.quantum})
	}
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
