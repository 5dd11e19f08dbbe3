package lookahead

import (
	"cmp"
	"math"
	"time"
)

// An Instant is a model time and a round within it. A zero delay lands in the next round.
type Instant struct {
	Time  time.Duration
	Round int64
}

// Forever is the time that never comes, and the delay that never ends.
const Forever time.Duration = math.MaxInt64

// Never returns the instant that follows all others.
func Never() Instant { return Instant{Time: Forever} }

// Before reports whether i precedes j.
func (i Instant) Before(j Instant) bool {
	return i.Time < j.Time || i.Time == j.Time && i.Round < j.Round
}

// Compare returns -1, 0 or 1 as i precedes, equals or follows j.
func (i Instant) Compare(j Instant) int {
	return cmp.Or(cmp.Compare(i.Time, j.Time), cmp.Compare(i.Round, j.Round))
}

// After returns the instant in which a delay that starts at i ends: always later than i,
// unless i is Never. A delay that would overflow the clock never ends.
func (i Instant) After(delay time.Duration) Instant {
	switch {
	case delay >= Forever-i.Time:
		return Never()
	case delay == 0:
		return Instant{i.Time, i.Round + 1}
	}
	return Instant{Time: i.Time + delay}
}

// Earlier returns the earlier of two instants.
func Earlier(i, j Instant) Instant {
	if j.Before(i) {
		return j
	}
	return i
}

func later(i, j Instant) Instant {
	if i.Before(j) {
		return j
	}
	return i
}
