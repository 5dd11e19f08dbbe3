package halo

import (
	"cmp"
	"slices"
	"time"

	"github.com/celldevs/celldevs/lookahead"
)

// A times is a set of future times. It stays small by taking in more than was added, where it has to.
type times struct {
	// listed has the latest first.
	listed []time.Duration
	// Every time up to this one is in the set.
	upTo  time.Duration
	added time.Duration
}

const mostListed = 256

// add puts a time in the set.
func (s *times) add(t time.Duration) {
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
		s.addUpTo(t)
	}
}

// addUpTo puts in the set every time up to t.
func (s *times) addUpTo(t time.Duration) { s.upTo = max(s.upTo, t) }

// after forgets the times up to now, and returns the first that is left, or lookahead.Forever.
func (s *times) after(now time.Duration) time.Duration {
	for len(s.listed) > 0 && s.listed[len(s.listed)-1] <= now {
		s.listed = s.listed[:len(s.listed)-1]
	}
	switch {
	case now < s.upTo:
		return now + 1
	case len(s.listed) == 0:
		return lookahead.Forever
	}
	return s.listed[len(s.listed)-1]
}
