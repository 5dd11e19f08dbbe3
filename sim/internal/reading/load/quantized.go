package load

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// A Port is a neighbour port of a space, by their names.
type Port struct{ Space, Name string }

// Quantized returns a copy of the model in which some ports have other quantizers.
func (m *Model) Quantized(quantizers map[Port]lattice.Quantizer) *Model {
	changed := *m
	changed.checked = quantize(m.checked, quantizers)
	if m.source != nil {
		changed.source = quantized{m.source, quantizers}
	}
	return &changed
}

type quantized struct {
	plain      source
	quantizers map[Port]lattice.Quantizer
}

func (q quantized) in(e Edition) (*Model, error) {
	plain, err := q.plain.in(e)
	if plain == nil {
		return nil, err
	}
	return plain.Quantized(q.quantizers), nil
}

func quantize(m *model.Model, quantizers map[Port]lattice.Quantizer) *model.Model {
	changed := *m
	changed.Components = slices.Clone(m.Components)
	for id, c := range m.Components {
		if c.Space == nil {
			continue
		}
		own := make([]lattice.Quantizer, len(c.Space.Ports))
		copy(own, c.Space.Quantizers)
		same := true
		for i, port := range c.Space.Ports {
			q, given := quantizers[Port{c.Space.Name, port}]
			if !given || q == own[i] {
				continue
			}
			// A checkpoint of the one model must not resume the other.
			changed.Fingerprint = sha256.Sum256(fmt.Appendf(nil, "%x %d %d {%d %v %v}", changed.Fingerprint, id, i, q.Kind, q.Quantum, q.Ratio))
			own[i] = q
			same = false
		}
		if same {
			continue // It keeps its compiled programs.
		}
		space := *c.Space
		space.Quantizers = nil
		if slices.ContainsFunc(own, func(q lattice.Quantizer) bool { return q.Quantum > 0 }) {
			space.Quantizers = own
		}
		changed.Components[id].Space = &space
	}
	return &changed
}
