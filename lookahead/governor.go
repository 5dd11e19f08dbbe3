package lookahead

import "time"

const (
	governEvery = 4 * time.Millisecond

	// Below this many steps a second, handing a process to another core costs little beside a step.
	fineGrained = 400_000

	maxPatience = 256
)

// A governor decides whether the workers should leave everything to one of their number.
// That is faster where steps are tiny and wait for each other, as with a token that goes round
// a ring, so where steps are tiny it now and then tries the other way and keeps the better.
type governor struct {
	solo     bool
	toBeat   float64 // during a trial, the rate before it
	patience int     // periods between trials; it grows while they fail
	waited   int
}

// decide takes the steps a second in the period just past, and reports whether to go solo in the next.
func (g *governor) decide(rate float64) bool {
	switch {
	case g.toBeat > 0:
		if rate < g.toBeat {
			g.solo = !g.solo
			g.patience = min(4*g.patience+4, maxPatience)
		} else {
			g.patience = 4
		}
		g.toBeat, g.waited = 0, 0
	case rate < fineGrained:
		g.solo = false
	case g.waited < g.patience:
		g.waited++
	default:
		g.solo = !g.solo
		g.toBeat = rate
	}
	return g.solo
}
