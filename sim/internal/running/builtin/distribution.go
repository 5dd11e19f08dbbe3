package builtin

import (
	"fmt"
	"math"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/rules/random"
	"github.com/celldevs/celldevs/sim/devs"
)

var distributionKeys = []string{"distribution", "value", "mean", "deviation", "degreesfreedom"}

// A distribution gives durations: the absolute value of a draw, in seconds.
type distribution struct {
	constant   bool
	kind       random.Distribution
	a, b       float64
	arithmetic rules.Arithmetic
}

func readDistribution(p *devs.Parameters) *distribution {
	d := &distribution{arithmetic: p.Arithmetic}
	number := func(key string) float64 { return rounded(p.Number(key), p.Arithmetic) }
	notNegative := func(key string) float64 {
		x := number(key)
		if x < 0 {
			p.Refuse(key, fmt.Errorf("got %s, want 0 or more", p.Word(key)))
		}
		return x
	}
	switch name := p.Word("distribution"); name {
	case "constant":
		d.constant, d.a = true, number("value")
	case "normal":
		d.kind, d.a, d.b = random.Normal, number("mean"), notNegative("deviation")
	case "exponential":
		d.kind, d.a = random.Exponential, notNegative("mean")
	case "poisson":
		d.kind, d.a = random.Poisson, notNegative("mean")
	case "chi":
		d.kind, d.a = random.ChiSquare, number("degreesFreedom")
		if d.a <= 0 {
			p.Refuse("degreesFreedom", fmt.Errorf("got %v, want more than 0", d.a))
		}
	default:
		p.Refuse("distribution", fmt.Errorf("got %q, want constant, normal, exponential, poisson or chi", name))
	}
	return d
}

// least returns a lower bound of the durations.
func (d *distribution) least() time.Duration {
	if d.constant {
		return devs.Seconds(math.Abs(d.a))
	}
	return 0
}

func (d *distribution) draw(s *devs.Step) time.Duration {
	switch {
	case d.constant:
		return d.least()
	case d.arithmetic == rules.CDPP:
		return devs.Seconds(math.Abs(random.Single(d.kind, s.Key(), d.a, d.b)))
	}
	return devs.Seconds(math.Abs(s.Draw(d.kind, d.a, d.b)))
}
