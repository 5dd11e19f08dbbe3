package atomics

import (
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules/random"
)

func turnOf(at lookahead.Instant) int64      { return order.Round(at.Round).Turn() }
func roundInTurn(at lookahead.Instant) int64 { return order.Round(at.Round).InTurn() }

// nextTurn returns the first instant after at in which a managed actor can fire.
func nextTurn(at lookahead.Instant) lookahead.Instant {
	if at.Time == lookahead.Forever {
		return at
	}
	return lookahead.Instant{Time: at.Time, Round: int64(order.Round(at.Round).NextTurn())}
}

// contestStream keeps the draws of a contest apart from those of actors, whose keys have a time there.
const contestStream = 1 << 63

// A contest holds the managed actors that are due and might conflict.
//
// An actor that withdraws leaves its entry behind, void. The order of entries then does not
// depend on the order of the transitions within a round, which varies with the grouping.
type contest struct {
	first   actorID
	key     random.Key
	entries []entry
	// waiting counts the entries that are not void.
	waiting int
	// open says that it is in its group's list.
	open bool
	// latest has the actors that fired in the last turns before the limit, at the time latestAt.
	latest   []*actor
	latestAt time.Duration
}

type entry struct {
	actor  *actor
	ticket uint32
}

func (c *contest) enter(a *actor) {
	c.entries = append(c.entries, entry{a, a.ticket})
	c.waiting++
	a.slot = contesting
}

func (c *contest) withdraw(a *actor) {
	a.ticket++
	a.slot = unscheduled
	c.waiting--
	if c.waiting == 0 {
		c.entries = c.entries[:0]
	}
}

// draw withdraws and returns one of the waiting actors, each as likely as any other.
func (c *contest) draw(at lookahead.Instant) *actor {
	for attempt := uint64(0); ; attempt++ {
		last, i := len(c.entries)-1, 0
		if last > 0 {
			key := c.key.With(uint64(at.Time)).With(uint64(at.Round)).With(attempt)
			i = min(int(random.Draw(random.Unit, key, 0, 0)*float64(last+1)), last)
		}
		e := c.entries[i]
		c.entries[i] = c.entries[last]
		c.entries = c.entries[:last]
		if e.ticket == e.actor.ticket {
			c.withdraw(e.actor)
			return e.actor
		}
	}
}

// watchedTurns are those before the limit whose firings a failure names.
const watchedTurns = 32

// noteFiring keeps an actor that fires in one of the watched turns.
func (c *contest) noteFiring(a *actor, at time.Duration) {
	if c.latestAt != at {
		c.latest = c.latest[:0]
		c.latestAt = at
	}
	if !slices.Contains(c.latest, a) {
		c.latest = append(c.latest, a)
	}
}
