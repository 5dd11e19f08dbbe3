package lattice

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// setQuanta starts the quanta that adapt.
func (t *tile) setQuanta() {
	start := func(index int, q Quantizer) {
		if quanta := t.planeOf(vm.Quantum, index); quanta != nil {
			t.fill(quanta, q.Quantum)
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
	if !slices.ContainsFunc(t.own, func(own *plane.Plane) bool { return own != nil }) {
		return
	}
	kept := t.sending[:0]
	for value := range slices.Chunk(t.sending, t.fields) {
		if port := int(value[0].Plane) / t.fields; port < len(t.space.Ports) && t.own[value[0].Plane] != nil && !t.passes(value, port) {
			t.pool.ReturnAll(value)
			continue
		}
		kept = append(kept, value...)
	}
	t.sending = kept
}

// passes gives some cells their own value, wakes them, and narrows its entries to those that send.
// It reports whether any does.
func (t *tile) passes(value []pending.Entry, port int) bool {
	head, release := &value[0], t.programs.releases[port]
	if head.Shape == pending.WordGroup {
		for word := range t.pool.Words(head) {
			t.passes(word, port)
		}
		return t.pool.Cells(head) > 0
	}
	for i := range value {
		t.write(t.own[value[i].Plane], &value[i])
	}
	if release == none {
		return true
	}
	if !head.IsBlock() {
		batch, lane := t.alone(int(head.Where))
		batch.AddTo(&t.sent.Woken, lane)
		return t.machine.Run(release, &batch.Strips, lane)[0].Changed != 0
	}
	block := t.pool.Batch(head)
	block.AddTo(&t.sent.Woken, head.Bits)
	sent := t.machine.Run(release, &block.Strips, head.Bits)[0].Changed
	for i := range value {
		value[i].Bits = sent
	}
	return sent != 0
}
