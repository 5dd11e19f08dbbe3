package model

import (
	"fmt"
	"time"

	"github.com/celldevs/celldevs/internal/outline"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// SleepWarning explains a run that had nothing left to do after end, long before stop, although
// a condition could have come true by itself. It returns "" for any other such run.
func (m *Model) SleepWarning(end, stop time.Duration) string {
	// With no stop time, a run is meant to come to rest, though hardly at once.
	if end >= stop-end || stop == lookahead.Forever && end > 0 {
		return ""
	}
	before := ""
	if stop != lookahead.Forever {
		before = fmt.Sprintf(", long before the stop time of %v", stop)
	}
	for _, c := range m.Components {
		if c.Space == nil {
			continue
		}
		if what, pos := wakingCondition(c.Space); pos != nil {
			return fmt.Sprintf("%v: nothing happens after %v%s, although this condition holds %s. "+
				"A cell is evaluated only when it or a neighbour changes, so its rules are not tried again as time passes; "+
				"a port that keeps changing, such as a counter, keeps it awake", *pos, end, before, what)
		}
	}
	return ""
}

// wakingCondition finds what its author may have expected to wake a cell, or gives a nil position.
func wakingCondition(s *lattice.Space) (what string, pos *rules.Position) {
	sections := []*rules.Section{s.Local}
	for _, zone := range s.Zones {
		sections = append(sections, zone.Rules)
	}
	for _, section := range sections {
		if section == nil {
			continue
		}
		switch o := outline.Of(section); {
		case o.Time != nil:
			return "time", o.Time
		case o.Draw != nil:
			return "a random draw", o.Draw
		}
	}
	return "", nil
}
