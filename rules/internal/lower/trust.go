package lower

import (
	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// This file judges the scales of what starts at 0. It decides only warnings, never a result.

// trust is how far the scale of a port or a variable can be relied on.
type trust uint8

const (
	// likely is for initial values, and for all that is neither of the others.
	likely trust = iota
	// guessed counts as ordinary only because nothing tells its size.
	guessed
	// derived follows by plain arithmetic from initial values, so it is tiny only where they are.
	derived
)

// findTrust takes the assignments to what has no size of its own, once all scales are known.
func (s *scales) findTrust(assignments []assignment) {
	s.known = s.scalerWith(s.ofKnown)
	byTarget := make([][]syntax.Expr, len(s.stored))
	for _, a := range assignments {
		byTarget[a.target] = append(byTarget[a.target], a.value)
	}
	s.trust = make([]trust, len(s.stored))
	for i, size := range s.space.Scales {
		switch {
		case size > 0:
		case i < len(s.space.Ports) && s.isDerived(i, byTarget[i]):
			s.trust[i] = derived
		case s.stored[i].Ordinary:
			s.trust[i] = guessed
		}
	}
	for s.confirmGuesses(assignments) {
	}
}

func (s *scales) scalerWith(stored func(syntax.Expr) syntax.Scale) syntax.Scaler {
	return syntax.Scaler{Stored: stored, Folder: s.scaler.Folder}
}

// isDerived reports whether all that is put into a port, but for 0 and its own values, comes from
// initial values and is far above the tolerance.
func (s *scales) isDerived(port int, values []syntax.Expr) bool {
	scaler := s.scalerWith(func(e syntax.Expr) syntax.Scale {
		if i := s.indexOf(e); i >= 0 && s.space.Scales[i] == 0 {
			return syntax.Scale{Rough: i != port}
		}
		return s.ofStored(e)
	})
	least := tolerance.Margin * tolerance.Around(0, s.ofPort(port))
	fed := false
	for _, value := range values {
		for _, branch := range branches(value) {
			scale := scaler.Of(branch)
			if scale.Rough || scale.Size > 0 && (scale.Size < least || !scale.Reads()) {
				return false
			}
			fed = fed || scale.Size > 0
		}
	}
	return fed
}

// confirmGuesses trusts the guesses that are assigned from something ordinary, and reports whether there were any.
func (s *scales) confirmGuesses(assignments []assignment) (confirmed bool) {
	scaler := s.scalerWith(func(e syntax.Expr) syntax.Scale {
		if i := s.indexOf(e); i >= 0 && s.trust[i] == guessed {
			return syntax.Scale{}
		}
		return s.ofStored(e)
	})
	for _, a := range assignments {
		scale := scaler.Of(a.value)
		if s.trust[a.target] == guessed && (scale.Ordinary || scale.Size > 0 && !tolerance.IsSmall(scale.Size)) {
			s.trust[a.target] = likely
			confirmed = true
		}
	}
	return confirmed
}

func (s *scales) trustIn(port int) trust {
	if s == nil {
		return likely
	}
	return s.trust[port]
}

func (s *scales) ofKnown(e syntax.Expr) syntax.Scale {
	scale := s.ofStored(e)
	if _, ok := e.(*syntax.Variable); ok && scale.Ordinary && s.space.Scales[s.indexOf(e)] == 0 {
		return syntax.Scale{}
	}
	return scale
}

// knownSize returns how large two expressions are known to be, or 0. Unlike the scale of their
// comparison, it counts the constants that multiply ordinary values, and guesses no variable's size.
func (s *scales) knownSize(x, y syntax.Expr) float64 { return s.known.OfAll(x, y).Size }
