package lookahead

import (
	"fmt"
	"testing"
	"time"
)

// An operation is one instant of the whole ring.
func BenchmarkRing(b *testing.B) {
	for _, c := range []struct {
		name             string
		size, tokens     int
		lookahead, delay time.Duration
	}{
		{"alone", 1, 1, 1, 1},
		{"dense", 2, 2, 1, 1},
		{"dense", 16, 16, 1, 1},
		{"dense", 1000, 1000, 1, 1},
		{"token", 16, 1, 1, 1},
		{"token", 1000, 1, 1, 1},
		{"gaps", 16, 1, 1, 100},
		{"gaps", 1000, 1, 1, 100},
		{"zero", 16, 16, 0, 1},
	} {
		for _, cpus := range []int{1, 2}[:min(2, c.size)] {
			b.Run(fmt.Sprintf("kind=%s/size=%d/cpus=%d", c.name, c.size, cpus), func(b *testing.B) {
				net, _ := ring(c.size, c.tokens, c.lookahead, c.delay)
				b.ReportAllocs()
				b.ResetTimer()
				stats := mustRun(b, net, time.Duration(b.N-1)*c.delay, cpus)
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*c.tokens), "ns/message")
				b.ReportMetric(float64(stats.NullMessages)/float64(b.N), "nulls/op")
			})
		}
	}
}

// A slab works in every instant and tells both its neighbours, as a strip of a dense grid does.
type slab struct {
	out    []*Channel[uint64]
	next   Instant
	effort int
	state  uint64
	_      cacheLinePad
}

func (s *slab) Next() Instant { return s.next }

func (s *slab) Output(at Instant) error {
	for _, c := range s.out {
		m, _ := c.Compose()
		*m = s.state
	}
	s.next = at.After(1)
	return nil
}

func (s *slab) Transition(Instant) error {
	state := s.state
	for range s.effort {
		state = state*state + 12345
	}
	s.state = state
	return nil
}

func BenchmarkSlabs(b *testing.B) {
	for _, size := range []int{2, 16} {
		for _, cpus := range []int{1, 2, 64} {
			b.Run(fmt.Sprintf("size=%d/cpus=%d", size, cpus), func(b *testing.B) {
				net := New()
				slabs, nodes := make([]*slab, size), make([]*Node, size)
				for i := range size {
					slabs[i] = &slab{effort: 10_000}
					nodes[i] = net.Add(fmt.Sprint("slab ", i), slabs[i])
				}
				for i := 1; i < size; i++ {
					slabs[i-1].out = append(slabs[i-1].out, Connect[uint64](nodes[i-1], nodes[i], Terms{Lookahead: 1}))
					slabs[i].out = append(slabs[i].out, Connect[uint64](nodes[i], nodes[i-1], Terms{Lookahead: 1}))
				}
				b.ResetTimer()
				mustRun(b, net, time.Duration(b.N-1), cpus)
			})
		}
	}
}
