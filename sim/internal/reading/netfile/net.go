// Package netfile reads Time Petri Nets in Tina's .net format and in PNML.
package netfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/rules"
)

// The limits on a net.
const (
	MaxFileSize = 1 << 28
	// MaxNodes bounds the places and transitions together.
	MaxNodes = 1 << 22
	// MaxTokens bounds a marking and a weight. Up to it a float64 holds every whole number.
	MaxTokens = 1 << 53
	// MaxBound is the greatest finite end of a firing interval.
	MaxBound = 1e9
)

// A Net is a Time Petri Net. Its nodes are in the order of their first mention.
type Net struct {
	Name        string
	Places      []Place
	Transitions []Transition
	// Warnings tell of what was ignored in the file, but may have been meant to count.
	Warnings []rules.Diagnostic
}

// A Place holds tokens.
type Place struct {
	Name   string
	Tokens int64
}

// A Transition moves tokens once it has been enabled for a time within its interval.
type Transition struct {
	Name     string
	Pos      rules.Position
	Interval Interval
	// Arcs has one element for each place that any arc joins it to, sorted by place.
	Arcs []Arcs
}

// Arcs sums up the arcs between one transition and one place.
type Arcs struct {
	Place int32
	// Take and Give are the weights of the input and output arcs.
	Take, Give int64
	// The place must hold Test tokens, and fewer than Inhibit unless that is 0.
	Test, Inhibit int64
}

// Allow reports whether a marking of the place lets the transition fire.
func (a *Arcs) Allow(tokens int64) bool {
	return tokens >= max(a.Take, a.Test) && (a.Inhibit == 0 || tokens < a.Inhibit)
}

// Watch reports whether the place has a say in enabling the transition.
func (a *Arcs) Watch() bool { return a.Take > 0 || a.Test > 0 || a.Inhibit > 0 }

// Change reports whether a firing touches the place.
func (a *Arcs) Change() bool { return a.Take > 0 || a.Give > 0 }

// ArcsOf returns the arcs of a place that has some.
func (t *Transition) ArcsOf(place int32) *Arcs {
	i, _ := slices.BinarySearchFunc(t.Arcs, place, func(a Arcs, place int32) int { return cmp.Compare(a.Place, place) })
	return &t.Arcs[i]
}

// An Interval is a range of times, in the net's own unit. High may be infinite.
type Interval struct {
	Low, High         float64
	OpenLow, OpenHigh bool
}

func anyTime() Interval { return Interval{High: math.Inf(1), OpenHigh: true} }

func (i Interval) empty() bool { return i.Low > i.High || i.Low == i.High && (i.OpenLow || i.OpenHigh) }

func (i Interval) intersect(j Interval) Interval {
	if j.Low > i.Low || j.Low == i.Low && j.OpenLow {
		i.Low, i.OpenLow = j.Low, j.OpenLow
	}
	if j.High < i.High || j.High == i.High && j.OpenHigh {
		i.High, i.OpenHigh = j.High, j.OpenHigh
	}
	return i
}

// String spells the interval as Tina does.
func (i Interval) String() string {
	left, high, right := "[", strconv.FormatFloat(i.High, 'f', -1, 64), "]"
	if i.OpenLow {
		left = "]"
	}
	if i.OpenHigh {
		right = "["
	}
	if math.IsInf(i.High, 1) {
		high = "w"
	}
	return left + strconv.FormatFloat(i.Low, 'f', -1, 64) + "," + high + right
}

// Parse reads the decoded text of a file, as PNML if it begins as XML does.
// Its error is a rules.Diagnostic.
func Parse(file, text string) (*Net, error) {
	b := &builder{said: map[string]bool{}}
	read := readTina
	if strings.HasPrefix(strings.TrimSpace(text), "<") {
		read = readPNML
	}
	if err := read(b, file, text); err != nil {
		return nil, err
	}
	if len(b.Places)+len(b.Transitions) == 0 {
		return nil, faultf(rules.Position{File: file}, "got no place and no transition, want a net")
	}
	return &b.Net, b.mergeArcs()
}

func faultf(pos rules.Position, format string, args ...any) error {
	return rules.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

func unsupported(pos rules.Position, feature string) error {
	return faultf(pos, "%s are not supported", feature)
}

// quote shows a user's word in a message, cut short if it is long.
func quote(word string) string {
	const longest = 60
	if len(word) > longest {
		word = strings.ToValidUTF8(word[:longest], "") + "..."
	}
	return strconv.Quote(word)
}
