package lattice

import (
	"slices"

	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/rules"
)

// setQuanta starts the quanta that adapt.
func (t *tile) setQuanta() {
	start := func(index int, q Quantizer) {
		if plane := t.machine.Plane(rules.Quantum, index); plane != nil {
			t.fill(plane, q.Quantum)
		}
	}
	for port, q := range t.space.Quantizers {
		start(port, q)
	}
	start(len(t.space.Ports), t.options.Bands)
}

// quantize lets each cell read its own values that are due, and leaves in t.sending only those
// that its quantizer passes on to the neighbours.
func (t *tile) quantize() {
	if !slices.ContainsFunc(t.own, func(plane []float64) bool { return plane != nil }) {
		return
	}
	kept := t.sending[:0]
	for _, e := range t.sending {
		if int(e.Plane) < len(t.own) && t.own[e.Plane] != nil {
			t.write(t.own[e.Plane], e)
			if release := t.programs.releases[int(e.Plane)/t.fields]; release != none && !t.passes(&e, release) {
				t.pool.Return([]pending.Entry{e})
				continue
			}
		}
		kept = append(kept, e)
	}
	t.sending = kept
}

// passes wakes the cells of an entry, and narrows it to those that send. It reports whether any does.
func (t *tile) passes(e *pending.Entry, release rules.Program) bool {
	if !e.IsBlock {
		batch, lane := t.alone(int(e.Where))
		batch.AddTo(&t.woken, lane)
		return t.machine.Run(release, &batch.Strips, lane)[0].Changed != 0
	}
	block := &t.pool.Blocks[e.Where]
	block.AddTo(&t.woken, e.Bits)
	e.Bits = t.machine.Run(release, &block.Strips, e.Bits)[0].Changed
	return e.Bits != 0
}
