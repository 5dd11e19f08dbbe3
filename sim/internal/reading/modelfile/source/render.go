package source

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/celldevs/celldevs/rules"
)

// Render spells out a diagnostic, with no line end after it: its position and message, the line
// with a caret under the column, and the same for each macro use that led there.
func (s *Set) Render(d rules.Diagnostic) string {
	var b strings.Builder
	label := [...]string{rules.Latent: "warning: ", rules.Warning: "warning: "}[d.Severity]
	fmt.Fprintf(&b, "%v: %s%s", d.Pos, label, d.Message)
	if d.Severity == rules.Latent {
		b.WriteString(" (this stops a run only if a cell evaluates it)")
	}
	s.excerpt(&b, d.Pos)
	for use := d.Pos.Via; use != nil; use = use.Via {
		fmt.Fprintf(&b, "\n%v: in the macro used here", *use)
		s.excerpt(&b, *use)
	}
	return b.String()
}

func (s *Set) excerpt(b *strings.Builder, pos rules.Position) {
	const indent, margin = "\n    ", 100
	f := s.read[pos.File]
	if f == nil || f.text == "" || pos.Line < 1 || pos.Line > len(f.index().lines) {
		return
	}
	// A long line is shown only near the column.
	var line, caret strings.Builder
	text, column := f.index().lines[pos.Line-1], 0
	if f.index().ascii {
		column = min(max(pos.Column-margin-1, 0), len(text))
	}
	for _, r := range text[column:] {
		column++
		switch distance := column - pos.Column; {
		case distance < -margin:
			continue
		case distance == -margin && column > 1, distance == margin:
			r = '…'
		case r != '\t' && !unicode.IsGraphic(r):
			r = unicode.ReplacementChar
		}
		line.WriteRune(r)
		if column < pos.Column {
			if r != '\t' {
				r = ' '
			}
			caret.WriteRune(r)
		}
		if column-pos.Column == margin {
			break
		}
	}
	b.WriteString(indent + strings.TrimRight(line.String(), " \t"))
	if pos.Column > 0 {
		b.WriteString(indent + caret.String() + "^")
	}
}
