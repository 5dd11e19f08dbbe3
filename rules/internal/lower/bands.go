package lower

import (
	"slices"

	"github.com/celldevs/celldevs/rules/internal/graph"
)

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
func (b *bands) same(old value, r result) *graph.Node {
	l := b.l
	scale := l.scales.ofPort(r.port)
	if b.quantum == nil {
		return l.equal(old, r.value, scale)
	}
	same := l.equal(b.of(old), b.of(r.value), scale)
	b.quantum = l.g.Select(r.where, l.adapt(l.Bands, b.quantum, same), b.quantum)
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
