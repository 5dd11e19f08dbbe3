package builtin

import (
	"math"
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
)

const stop devs.Input[rules.Value] = "stop"

// A generator sends a count at time 0 and then after each draw, until it is stopped.
type generator struct {
	period    *distribution
	increment float64

	count float64
	wait  time.Duration
}

func newGenerator(p *devs.Parameters) (*devs.Atomic, error) {
	period := readDistribution(p)
	initial := math.Trunc(optional(p, p.Number, "initial", 0))
	increment := math.Trunc(optional(p, p.Number, "increment", 1))
	return &devs.Atomic{
		Ports:     []devs.Port{stop, out},
		Lookahead: period.least(),
		New: func(*devs.Step) devs.Model {
			return &generator{period: period, increment: increment, count: initial}
		},
	}, nil
}

func (g *generator) TimeAdvance() time.Duration { return g.wait }

func (g *generator) Output(s *devs.Step) { out.Send(s, rules.Number(g.count)) }

func (g *generator) Internal(s *devs.Step) {
	g.count += g.increment
	g.wait = g.period.draw(s)
}

func (g *generator) External(*devs.Step, time.Duration) { g.wait = devs.Forever }

func (g *generator) MarshalBinary() ([]byte, error) { return codec.MarshalFixed(&g.count, &g.wait) }

func (g *generator) UnmarshalBinary(data []byte) error {
	return codec.UnmarshalFixed(data, &g.count, &g.wait)
}
