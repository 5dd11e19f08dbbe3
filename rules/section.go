// Package rules is the rule language of a cell: it parses rule sections, checks them against
// a cell space, and compiles them to programs that evaluate many cells at once.
package rules

import (
	"time"

	"github.com/celldevs/celldevs/internal/outline"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// Arithmetic says how literals, draws and delays are rounded.
type Arithmetic uint8

const (
	// CDPP has single-precision literals and draws, and delays cut to whole milliseconds.
	CDPP Arithmetic = iota
	// Exact has double-precision literals and draws, and delays rounded to nanoseconds.
	Exact
)

// A Section is a parsed list of rules.
type Section struct {
	outlined
	name  string
	pos   Position
	rules []*syntax.Rule
	// draws is the number of draws written in the section, those of unused lets included.
	draws int
	// otherwise holds the rules to try when none here is true.
	otherwise *Section
	// native, if not nil, stands for the rules, and gives no delay below lookahead.
	native       func(*Cell)
	lookahead    time.Duration
	compilations *compilations
}

// outlined is embedded under this name so that it is not exported.
type outlined = outline.Holder

// An Expression is one parsed number that may depend on a cell's position.
type Expression struct{ tree syntax.Expr }

// Else returns a section that tries next when no rule of s is true.
func (s *Section) Else(next *Section) *Section {
	chained := *s
	chained.otherwise = next
	if next != nil {
		chained.outlined = outline.Hold(outline.Chain(outline.Of(s), outline.Of(next)))
	}
	return &chained
}

// A Scope is what the rules of one cell space can name.
type Scope struct {
	Size []int
	// Neighbourhood lists each offset once, the zero offset included.
	Neighbourhood [][]int
	// Ports begins with MainPort.
	Ports     []string
	Variables []string
	// Inputs and Sends are the linked ports that at least one cell has, for portValue and for send.
	Inputs, Sends []string
	Delay         DelayKind
	Arithmetic    Arithmetic
}

// DelayKind is how the cells of a space delay their results.
type DelayKind uint8

const (
	// Transport sends every changed result after its delay.
	Transport DelayKind = iota
	// Inertial sends a result only if it lasts for its delay.
	Inertial
	// Combined lets each rule choose.
	Combined
)
