package sim

import (
	"cmp"
	"fmt"
	"math"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
)

// Quantize returns a copy of the model in which each port of each space has the quantizer that
// choose returns. It is given the quantizer in force, whose Quantum is 0 if there is none.
func (m *Model) Quantize(choose func(port Quantity, q lattice.Quantizer) lattice.Quantizer) (*Model, error) {
	if err := cmp.Or(m.usable(), needFunction(choose != nil)); err != nil {
		return nil, err
	}
	changes := map[load.Port]lattice.Quantizer{}
	for _, s := range m.Spaces() {
		inForce := make([]lattice.Quantizer, len(s.cells.Ports))
		copy(inForce, s.cells.Quantizers)
		for i, port := range s.cells.Ports {
			var q lattice.Quantizer
			if err := guard.Call(func() error {
				q = choose(Quantity{s.Name(), port}, inForce[i])
				return checkQuantizer(q)
			}); err != nil {
				return nil, fmt.Errorf("port %s of %s: %w", port, s.Name(), err)
			}
			if q != inForce[i] {
				changes[load.Port{Space: s.Name(), Name: port}] = q
			}
		}
	}
	return (*Model)(m.loaded().Quantized(changes)), nil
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
