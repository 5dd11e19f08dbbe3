package source

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/internal/outline"
	"github.com/celldevs/celldevs/rules"
)

// MaxDiagnostics is how many diagnostics of one severity are kept.
const MaxDiagnostics = 1000

// maxComparisons keeps the search for spellings from taking faults × names steps.
const maxComparisons = 200_000

type diagnostics struct {
	list   []rules.Diagnostic
	seen   map[rules.Diagnostic]bool
	counts [rules.Warning + 1]int
	// roundings wait until all that matters more has been said.
	roundings   []rules.Diagnostic
	corrections []rules.Diagnostic
	comparisons int
	muted       map[rules.Position]bool
}

// Mute drops the later diagnostics on the lines of the model file that a text spans.
func (d *diagnostics) Mute(t Text) {
	if d.muted == nil {
		d.muted = map[rules.Position]bool{}
	}
	last := lineOf(t.From(max(t.Len()-1, 0)).Pos())
	for line := lineOf(t.Pos()); line.Line <= last.Line; line.Line++ {
		d.muted[line] = true
	}
}

func lineOf(p rules.Position) rules.Position {
	p = outermost(p)
	return rules.Position{File: p.File, Line: p.Line}
}

func outermost(p rules.Position) rules.Position {
	for p.Via != nil {
		p = *p.Via
	}
	return p
}

// Add records diagnostics. One that is met again, through another use of a macro or a section, counts once.
func (d *diagnostics) Add(list ...rules.Diagnostic) {
	for _, next := range list {
		if !outline.IsRounding(next.Message) {
			d.add(next)
		} else if len(d.roundings) <= MaxDiagnostics {
			d.roundings = append(d.roundings, next)
		}
	}
}

func (d *diagnostics) add(next rules.Diagnostic) {
	key := next
	key.Pos.Via = nil
	if d.seen[key] || d.muted[lineOf(next.Pos)] || d.counts[next.Severity] > MaxDiagnostics {
		return
	}
	if d.seen == nil {
		d.seen = map[rules.Diagnostic]bool{}
	}
	d.seen[key] = true
	d.counts[next.Severity]++
	if d.counts[next.Severity] > MaxDiagnostics {
		next.Message = fmt.Sprintf("there are more than %d of these; the rest are left out", MaxDiagnostics)
	}
	d.list = append(d.list, next)
}

// Reportf records a diagnostic.
func (d *diagnostics) Reportf(severity rules.Severity, pos rules.Position, format string, args ...any) {
	if d.counts[severity] <= MaxDiagnostics {
		d.Add(rules.Diagnostic{Pos: pos, Severity: severity, Message: fmt.Sprintf(format, args...)})
	}
}

// Fatalf records a fault that stops the model from loading.
func (d *diagnostics) Fatalf(pos rules.Position, format string, args ...any) {
	d.Reportf(rules.Fatal, pos, format, args...)
}

// Warnf records a doubt.
func (d *diagnostics) Warnf(pos rules.Position, format string, args ...any) {
	d.Reportf(rules.Warning, pos, format, args...)
}

// Correctedf notes a position where CD++ 4.1 has a defect. It counts only after WarnOfCorrections.
func (d *diagnostics) Correctedf(pos rules.Position, format string, args ...any) {
	if len(d.corrections) < MaxDiagnostics {
		d.corrections = append(d.corrections, rules.Diagnostic{Pos: pos, Severity: rules.Warning, Message: fmt.Sprintf(format, args...)})
	}
}

// WarnOfCorrections makes warnings of the corrections, which matter only to models written for CD++.
func (d *diagnostics) WarnOfCorrections() { d.Add(d.corrections...) }

// Failed reports whether any diagnostic is fatal.
func (d *diagnostics) Failed() bool { return d.counts[rules.Fatal] > 0 }

// Suggest returns the end of a message that offers the nearest of the known words, or nothing.
func (d *diagnostics) Suggest(word string, known iter.Seq[string]) string {
	written := map[string]string{}
	var names []string
	for name := range known {
		d.comparisons++
		if d.comparisons > maxComparisons {
			return ""
		}
		lower := strings.ToLower(name)
		written[lower] = max(written[lower], name)
		names = append(names, lower)
	}
	slices.Sort(names)
	if nearest := rules.Nearest(strings.ToLower(word), names); nearest != "" {
		return "; did you mean " + written[nearest] + "?"
	}
	return ""
}

// Diagnostics ends a load, and returns them by file and position, with the slight roundings last.
func (s *Set) Diagnostics() []rules.Diagnostic {
	s.sort(s.list)
	s.sort(s.roundings)
	for _, rounding := range s.roundings {
		s.add(rounding)
	}
	return s.list
}

// sort puts a diagnostic in a macro at the macro's use.
func (s *Set) sort(list []rules.Diagnostic) {
	order := func(p rules.Position) int {
		if f := s.read[p.File]; f != nil {
			return f.order
		}
		return -1
	}
	slices.SortStableFunc(list, func(a, b rules.Diagnostic) int {
		p, q := outermost(a.Pos), outermost(b.Pos)
		return cmp.Or(cmp.Compare(order(p), order(q)), cmp.Compare(p.Line, q.Line), cmp.Compare(p.Column, q.Column))
	})
}

// Quote quotes a user's text for a message, and shortens it if it is long.
func Quote(s string) string {
	const longest = 60
	if s == "" {
		return "nothing"
	}
	if len(s) > longest {
		s = strings.ToValidUTF8(s[:longest], "") + "…"
	}
	return strings.ReplaceAll(strconv.Quote(strings.Join(strings.Fields(s), " ")), `\\`, `\`)
}
