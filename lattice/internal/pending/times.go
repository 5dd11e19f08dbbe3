package pending

import (
	"cmp"
	"slices"
	"time"

	"github.com/celldevs/celldevs/lookahead"
)

// Times is a set of future times. It stays small by taking in more than was added, where it has to.
type Times struct {
	// listed has the latest first.
	listed []time.Duration
	// Every time up to blurred is in the set.
	blurred time.Duration
	added   time.Duration
}

const mostListed = 256

// Add puts a time in the set.
func (s *Times) Add(t time.Duration) {
	if t == s.added {
		return
	}
	s.added = t
	i, found := slices.BinarySearchFunc(s.listed, t, func(listed, t time.Duration) int { return cmp.Compare(t, listed) })
	switch {
	case found || t == lookahead.Forever:
	case s.listed == nil:
		s.listed = append(make([]time.Duration, 0, mostListed), t)
	case len(s.listed) < mostListed:
		s.listed = slices.Insert(s.listed, i, t)
	default:
		s.Blur(t)
	}
}

// Blur puts in the set every time up to t.
func (s *Times) Blur(t time.Duration) { s.blurred = max(s.blurred, t) }

// After forgets the times up to now, and returns the first that is left, or lookahead.Forever.
func (s *Times) After(now time.Duration) time.Duration {
	for len(s.listed) > 0 && s.listed[len(s.listed)-1] <= now {
		s.listed = s.listed[:len(s.listed)-1]
	}
	switch {
	case now < s.blurred:
		return now + 1
	case len(s.listed) == 0:
		return lookahead.Forever
	}
	return s.listed[len(s.listed)-1]
}
