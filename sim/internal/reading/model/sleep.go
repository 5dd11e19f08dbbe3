package model

import (
	"fmt"
	"math"
	"time"

	"github.com/celldevs/celldevs/internal/outline"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// SleepWarning explains a run that had nothing left to do after end, although a condition could
// have come true by itself before stop. It returns "" for any other run.
func (m *Model) SleepWarning(end, stop time.Duration) string {
	what, pos := m.wakingCondition()
	when := ""
	switch {
	case stop == lookahead.Forever && end > 0:
		// With no stop time, a run is meant to come to rest, though hardly at once.
		return ""
	case stop == lookahead.Forever:
	case end < stop-end:
		when = fmt.Sprintf(", long before the stop time of %v", stop)
	default:
		what, pos = m.missedMoment(end, stop)
	}
	if pos == nil {
		return ""
	}
	return fmt.Sprintf("%v: nothing happens after %v%s, although this condition holds %s. "+
		"A cell is evaluated only when it or a neighbour changes, so its rules are not tried again as time passes; "+
		"a port that keeps changing, such as a counter, keeps it awake", *pos, end, when, what)
}

// wakingCondition finds what its author may have expected to wake a cell, or gives a nil position.
func (m *Model) wakingCondition() (what string, pos *rules.Position) {
	for _, o := range m.localOutlines() {
		switch {
		case o.Time != nil:
			return "time", o.Time
		case o.Draw != nil:
			return "a random draw", o.Draw
		}
	}
	return "", nil
}

// missedMoment finds a condition that names a time between end and stop, or gives a nil position.
func (m *Model) missedMoment(end, stop time.Duration) (what string, pos *rules.Position) {
	for _, o := range m.localOutlines() {
		for _, moment := range o.Moments {
			at := math.Round(moment.Milliseconds * float64(time.Millisecond))
			if float64(end) < at && at < float64(stop) {
				return fmt.Sprintf("time and may change at %v", time.Duration(at)), &moment.Pos
			}
		}
	}
	return "", nil
}

// localOutlines returns those of the local rules of every space and zone.
func (m *Model) localOutlines() []outline.Outline {
	var all []outline.Outline
	add := func(section *rules.Section) {
		if section != nil {
			all = append(all, outline.Of(section))
		}
	}
	for _, c := range m.Components {
		if c.Space == nil {
			continue
		}
		add(c.Space.Local)
		for _, zone := range c.Space.Zones {
			add(zone.Rules)
		}
	}
	return all
}
