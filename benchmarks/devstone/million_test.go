package devstone

import (
	"strconv"
	"testing"
	"time"

	"github.com/celldevs/celldevs/rules/random"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
)

// A player sends to its partner at random times, a second apart on average.
type player struct{ wait time.Duration }

func (p *player) TimeAdvance() time.Duration                   { return p.wait }
func (p *player) Output(s *devs.Step)                          { out.Send(s, 1) }
func (p *player) Internal(s *devs.Step)                        { p.wait = devs.Seconds(s.Draw(random.Exponential, 1, 0)) }
func (p *player) External(_ *devs.Step, elapsed time.Duration) { p.wait -= elapsed }

func pairs(b *testing.B, models int) *sim.Model {
	atomic := &devs.Atomic{Ports: []devs.Port{in, out}, New: func(s *devs.Step) devs.Model {
		p := new(player)
		p.Internal(s)
		return p
	}}
	var top sim.Coupled
	for i := 0; i < models; i += 2 {
		left, right := top.Add(strconv.Itoa(i), atomic), top.Add(strconv.Itoa(i+1), atomic)
		top.Link(left.Port("out"), right.Port("in"))
		top.Link(right.Port("out"), left.Port("in"))
	}
	m, err := top.Build()
	if err != nil {
		b.Fatal(err)
	}
	return m
}

// BenchmarkMillion builds a million models in independent pairs, and runs them for five million sends.
func BenchmarkMillion(b *testing.B) {
	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			pairs(b, 1e6)
		}
	})
	b.Run("run", func(b *testing.B) {
		m := pairs(b, 1e6)
		for b.Loop() {
			if _, err := sim.Run(b.Context(), m, sim.Options{Until: new(5 * time.Second)}); err != nil {
				b.Fatal(err)
			}
		}
	})
}
