// Package outline carries what the loader must know of a rule section, whose tree only package
// rules can see.
package outline

import (
	"cmp"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/internal/source"
)

// An Outline sums up a rule section. That of rules written in Go is empty.
type Outline struct {
	// Delays are the constant delays, in milliseconds and before any rounding, of the rules that
	// can send. DelayVaries is set if such a rule has another kind of delay.
	Delays      []float64
	DelayVaries bool
	// Time and Draw are the first uses of time and of a random draw in a condition, or nil.
	Time, Draw *source.Position
	// Moments are the constants with which conditions compare time.
	Moments []Moment
	// Reads are the uses of portValue that a cell can come to wherever it lies.
	Reads []Read
}

// A Moment is a time at which a condition may change by itself.
type Moment struct {
	Milliseconds float64
	Pos          source.Position
}

// A Read is a use of a linked input port.
type Read struct {
	Port string
	Pos  source.Position
}

// Chain returns the outline of a section that tries next when none of the first's rules is true.
func Chain(first, next Outline) Outline {
	return Outline{
		Delays:      slices.Concat(first.Delays, next.Delays),
		DelayVaries: first.DelayVaries || next.DelayVaries,
		Time:        cmp.Or(first.Time, next.Time),
		Draw:        cmp.Or(first.Draw, next.Draw),
		Moments:     slices.Concat(first.Moments, next.Moments),
		Reads:       slices.Concat(first.Reads, next.Reads),
	}
}

// A Holder gives an outline to the type that embeds it, and adds no exported name to that type.
type Holder struct{ held Outline }

// Hold returns the Holder of an outline.
func Hold(o Outline) Holder { return Holder{o} }

func (h *Holder) outline() Outline { return h.held }

// Of returns the outline of a *rules.Section.
func Of(section interface{ outline() Outline }) Outline { return section.outline() }

// RoundingHint ends each warning that CD++'s arithmetic changes a number by a little.
const RoundingHint = `"arithmetic : exact" in [top] keeps it`

// IsRounding reports whether a message is such a warning.
func IsRounding(message string) bool { return strings.HasSuffix(message, RoundingHint) }
