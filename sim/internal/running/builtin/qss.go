package builtin

import (
	"fmt"
	"math"
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
)

// A qss is a quantized-state integrator. It keeps its state x as a polynomial in elapsed seconds
// and sends a copy q, of one degree less, whenever the two have drifted a quantum apart.
type qss struct {
	order                               int
	leastQuantum, relativeQuantum, gain float64

	x, q    polynomial
	quantum float64
	wait    time.Duration
	debug   debugFile
}

func qssClass(order int) devs.Class {
	return func(p *devs.Parameters) (*devs.Atomic, error) {
		initial := qss{
			order:           order,
			x:               polynomial{p.Number("x0")},
			leastQuantum:    p.Number("dQMin"),
			relativeQuantum: p.Number("dQRel"),
			gain:            optional(p, p.Number, "gain", 1),
		}
		if initial.leastQuantum <= 0 && initial.relativeQuantum <= 0 {
			p.Refuse("dQMin", fmt.Errorf("got %v, want more than 0 unless dQRel is", initial.leastQuantum))
		}
		if optional(p, p.Number, "debug", 0) != 0 {
			initial.debug.path = p.Name + ".csv"
		}
		return &devs.Atomic{
			Ports:      []devs.Port{in, out},
			TupleWidth: order + 1,
			New: func(*devs.Step) devs.Model {
				m := initial
				return &m
			},
		}, nil
	}
}

func (m *qss) TimeAdvance() time.Duration { return m.wait }

// quantized returns x, elapsed later, without its highest coefficient.
func (m *qss) quantized(elapsed time.Duration) polynomial {
	q := m.x.shifted(seconds(elapsed))
	q[m.order] = 0
	return q
}

func (m *qss) Output(s *devs.Step) {
	q := m.quantized(m.wait)
	out.Send(s, rules.Tuple(q[:m.order+1]...))
}

func (m *qss) Internal(s *devs.Step) {
	m.q = m.quantized(m.wait)
	m.x = m.x.shifted(seconds(m.wait))
	m.quantum = max(m.relativeQuantum*math.Abs(m.x[0]), m.leastQuantum)
	var drift polynomial
	drift[m.order] = m.x[m.order]
	m.wait = drift.escape(m.quantum)
	if err := m.debug.add(s.Now(), m.x[0]); err != nil {
		s.Fail(err)
	}
}

func (m *qss) External(s *devs.Step, elapsed time.Duration) {
	m.x[0] = m.x.at(seconds(elapsed))
	m.q = m.q.shifted(seconds(elapsed))
	for derivative := range in.Bag(s) {
		for k := 1; k <= m.order; k++ {
			m.x[k] = m.gain * coefficient(derivative, k-1) / float64(k)
			if math.IsNaN(m.x[k]) || math.IsInf(m.x[k], 0) {
				s.Fail(fmt.Errorf("got the derivative %v, want finite numbers", derivative))
			}
		}
	}
	if m.wait == 0 {
		return
	}
	var drift polynomial
	for k := range drift {
		drift[k] = m.x[k] - m.q[k]
	}
	m.wait = drift.withoutNegligibleTerms().escape(m.quantum)
}

// coefficient reads a value as a polynomial, of which a plain number is a constant one.
func coefficient(v rules.Value, k int) float64 {
	switch {
	case k == 0:
		return v.Float()
	case k < v.Len():
		return v.At(k)
	}
	return 0
}

func (m *qss) Close() error { return m.debug.flush() }

func (m *qss) MarshalBinary() ([]byte, error) {
	if err := m.debug.flush(); err != nil {
		return nil, err
	}
	return codec.MarshalFixed(&m.x, &m.q, &m.quantum, &m.wait, &m.debug.written)
}

func (m *qss) UnmarshalBinary(data []byte) error {
	m.debug.pending = nil
	return codec.UnmarshalFixed(data, &m.x, &m.q, &m.quantum, &m.wait, &m.debug.written)
}
