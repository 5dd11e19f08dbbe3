package sim

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/internal/running/guard"
	"github.com/celldevs/celldevs/sim/internal/running/handle"
)

// Quantize returns a copy of the model in which each port of each space has the quantizer that
// choose returns. It is given the quantizer in force, whose Quantum is 0 if there is none.
func (m *Model) Quantize(choose func(port Quantity, q lattice.Quantizer) lattice.Quantizer) (*Model, error) {
	if err := cmp.Or(m.usable(), needFunction(choose != nil)); err != nil {
		return nil, err
	}
	changed := *m.checked()
	changed.Components = slices.Clone(changed.Components)
	for _, s := range m.Spaces() {
		space := *s.cells
		space.Quantizers = make([]lattice.Quantizer, len(space.Ports))
		copy(space.Quantizers, s.cells.Quantizers)
		quantized := false
		for i, port := range space.Ports {
			var q lattice.Quantizer
			if err := guard.Call(func() error {
				q = choose(Quantity{space.Name, port}, space.Quantizers[i])
				return checkQuantizer(q)
			}); err != nil {
				return nil, fmt.Errorf("port %s of %s: %w", port, space.Name, err)
			}
			if q != space.Quantizers[i] {
				// A checkpoint of the one model must not resume the other.
				changed.Fingerprint = sha256.Sum256(fmt.Appendf(nil, "%x %d %d {%d %v %v}", changed.Fingerprint, s.id, i, q.Kind, q.Quantum, q.Ratio))
			}
			space.Quantizers[i] = q
			quantized = quantized || q.Quantum > 0
		}
		if !quantized {
			space.Quantizers = nil
		}
		changed.Components[s.id].Space = &space
	}
	return (*Model)(handle.New(&changed, (*handle.Model)(m).Report())), nil
}

func checkQuantizer(q lattice.Quantizer) error {
	switch {
	case !(q.Quantum >= 0 && q.Quantum <= math.MaxFloat64):
		return fmt.Errorf("got quantum %g, want a finite number, 0 or more", q.Quantum)
	case !(q.Ratio >= 0 && q.Ratio < 1):
		return fmt.Errorf("got ratio %g, want at least 0 and less than 1", q.Ratio)
	case q.Kind > lattice.Dynamic2:
		return fmt.Errorf("got quantizer kind %d, want Fixed, Hysteresis, Dynamic1 or Dynamic2", q.Kind)
	}
	return nil
}
