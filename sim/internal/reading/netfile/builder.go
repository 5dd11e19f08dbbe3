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

// A builder collects a net from declarations in any order, and holds both formats to the same limits.
type builder struct {
	Net
	said map[string]bool
}

// maxWarnings bounds those of one net.
const maxWarnings = 20

// warnOnce records a doubt, unless it has been recorded for another line.
func (b *builder) warnOnce(pos rules.Position, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if !b.said[message] && len(b.Warnings) < maxWarnings {
		b.said[message] = true
		b.Warnings = append(b.Warnings, rules.Diagnostic{Pos: pos, Severity: rules.Warning, Message: message})
	}
}

func (b *builder) checkRoom(pos rules.Position) error {
	if len(b.Places)+len(b.Transitions) >= MaxNodes {
		return faultf(pos, "got more than %d places and transitions (the limit on a net)", MaxNodes)
	}
	return nil
}

func (b *builder) addPlace(name string, pos rules.Position) (int32, error) {
	err := b.checkRoom(pos)
	b.Places = append(b.Places, Place{Name: name})
	return int32(len(b.Places) - 1), err
}

func (b *builder) addTransition(name string, pos rules.Position) (int32, error) {
	err := b.checkRoom(pos)
	b.Transitions = append(b.Transitions, Transition{Name: name, Pos: pos, Interval: anyTime()})
	return int32(len(b.Transitions) - 1), err
}

func (b *builder) addArcs(transition int32, a Arcs) {
	b.Transitions[transition].Arcs = append(b.Transitions[transition].Arcs, a)
}

// restrict narrows a transition's interval: one that is given several has the times common to all.
func (b *builder) restrict(transition int32, i Interval, pos rules.Position) error {
	t := &b.Transitions[transition]
	both := t.Interval.intersect(i)
	switch {
	case i.empty():
		return faultf(pos, "the interval %v of %s holds no time", i, quote(t.Name))
	case both.empty():
		return faultf(pos, "the intervals %v and %v of %s have no time in common", t.Interval, i, quote(t.Name))
	}
	t.Interval = both
	t.Pos = pos
	return nil
}

// mergeArcs joins parallel arcs: weights add up, and of two conditions the stricter holds.
func (b *builder) mergeArcs() error {
	for i := range b.Transitions {
		t := &b.Transitions[i]
		slices.SortFunc(t.Arcs, func(x, y Arcs) int { return cmp.Compare(x.Place, y.Place) })
		merged := t.Arcs[:0]
		for _, a := range t.Arcs {
			if len(merged) == 0 || merged[len(merged)-1].Place != a.Place {
				merged = append(merged, a)
				continue
			}
			m := &merged[len(merged)-1]
			m.Take += a.Take
			m.Give += a.Give
			m.Test = max(m.Test, a.Test)
			if a.Inhibit != 0 && (m.Inhibit == 0 || a.Inhibit < m.Inhibit) {
				m.Inhibit = a.Inhibit
			}
			if max(m.Take, m.Give) > MaxTokens {
				return faultf(t.Pos, "the arcs between %s and %s weigh more than %d (the limit on tokens)",
					quote(t.Name), quote(b.Places[a.Place].Name), int64(MaxTokens))
			}
		}
		t.Arcs = merged
	}
	return nil
}

func allDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// parseCount reads a marking or a weight, which may end in a multiplier such as K for 1000.
func parseCount(word string, least int64, pos rules.Position) (int64, error) {
	digits := word
	if last := len(word) - 1; last > 0 {
		if i := strings.IndexByte("KMGTPE", word[last]&^0x20); i >= 0 {
			digits = word[:last] + strings.Repeat("000", i+1)
		}
	}
	n, err := strconv.ParseInt(digits, 10, 64)
	switch {
	case !allDigits(digits) || err == nil && n < least:
		return 0, faultf(pos, "got %s, want a whole number, %d or more", quote(word), least)
	case err != nil || n > MaxTokens:
		return 0, faultf(pos, "got %s, want at most %d (the limit on tokens)", quote(word), int64(MaxTokens))
	}
	return n, nil
}

// parseBound reads a finite end of an interval.
func parseBound(word string, pos rules.Position) (float64, error) {
	if !allDigits(strings.Replace(word, ".", "", 1)) {
		return 0, faultf(pos, "got %s, want a time such as 2 or 0.5", quote(word))
	}
	x, _ := strconv.ParseFloat(word, 64) // too large a number is infinite
	if x > MaxBound {
		return 0, faultf(pos, "got %s, want at most %.0f (the limit on a firing time)", quote(word), MaxBound)
	}
	return x, nil
}

// withoutEnd returns i with no upper bound.
func (i Interval) withoutEnd() Interval {
	i.High, i.OpenHigh = math.Inf(1), true
	return i
}
