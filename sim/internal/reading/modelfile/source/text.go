package source

import (
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/celldevs/celldevs/rules"
)

// A Text is a stretch of a preprocessed model that knows where each of its characters came from.
type Text struct {
	whole      *document
	start, end int
}

type document struct {
	text  string
	spans []span
}

// A span is the text up to the next span, which lies unbroken on one line of one file.
type span struct {
	offset       int
	line, column int32
	origin       *Origin
}

// An Origin is a file, and the macro use that pastes text from it, if any.
type Origin struct {
	File string
	Via  *rules.Position
}

// A Builder joins pieces of lines into a Text.
type Builder struct {
	text  strings.Builder
	spans []span
}

// Append adds a piece of a line, with its line end if it reaches that far.
func (b *Builder) Append(piece string, origin *Origin, line, column int) {
	// Short spans make a column quick to count, however long its line.
	const longest = 512
	for piece != "" {
		n := min(len(piece), longest)
		for n < len(piece) && !utf8.RuneStart(piece[n]) {
			n++
		}
		b.spans = append(b.spans, span{b.text.Len(), int32(line), int32(column), origin})
		b.text.WriteString(plainSpaces(piece[:n]))
		column += utf8.RuneCountInString(piece[:n])
		piece = piece[n:]
	}
}

// plainSpaces replaces the invisible characters that word processors and joined files leave.
func plainSpaces(s string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' || r == 0xa0 || r == 0xfeff || 0x2000 <= r && r <= 0x200b || r == 0x202f || r == 0x3000 {
			return ' '
		}
		return r
	}, s)
}

// Text returns all that was appended. Its only white space is the space and the line end.
func (b *Builder) Text() Text {
	return Text{&document{b.text.String(), b.spans}, 0, b.text.Len()}
}

// Written returns the text in the case in which it was written.
func (t Text) Written() string {
	if t.whole == nil {
		return ""
	}
	return t.whole.text[t.start:t.end]
}

// Lower returns the text in lower case, which is how the language reads it.
func (t Text) Lower() string { return strings.ToLower(t.Written()) }

// String quotes the text for a message.
func (t Text) String() string { return Quote(t.Written()) }

// Len returns the length of Written in bytes.
func (t Text) Len() int { return t.end - t.start }

// Slice returns the bytes of Written from i up to j.
func (t Text) Slice(i, j int) Text { return Text{t.whole, t.start + i, t.start + j} }

// From returns the bytes of Written from i on.
func (t Text) From(i int) Text { return t.Slice(i, t.Len()) }

// Through returns the text from the start of t to the end of a later one.
func (t Text) Through(last Text) Text { return Text{t.whole, t.start, last.end} }

// Trim drops the white space at both ends.
func (t Text) Trim() Text {
	t.end = t.start + len(strings.TrimRight(t.Written(), " \n"))
	t.start = t.end - len(strings.TrimLeft(t.Written(), " \n"))
	return t
}

// Cut splits the text round the first separator, and trims both parts.
func (t Text) Cut(separator string) (before, after Text, found bool) {
	i := strings.Index(t.Written(), separator)
	if i < 0 {
		return t.Trim(), t.From(t.Len()), false
	}
	return t.Slice(0, i).Trim(), t.From(i + len(separator)).Trim(), true
}

// Pos returns where the text starts.
func (t Text) Pos() rules.Position {
	if t.whole == nil || len(t.whole.spans) == 0 {
		return rules.Position{}
	}
	return t.whole.position(t.whole.spanAt(t.start), t.start)
}

// AppendFragments appends the text as the rule language takes it, with a space at its end.
func (t Text) AppendFragments(dst []rules.Fragment) []rules.Fragment {
	if t.Len() == 0 {
		return dst
	}
	d := t.whole
	for i, from := d.spanAt(t.start), t.start; from < t.end; i++ {
		to := t.end
		if i+1 < len(d.spans) {
			to = min(to, d.spans[i+1].offset)
		}
		piece := d.text[from:to]
		if to == t.end {
			piece += " "
		}
		dst = append(dst, rules.Fragment{Text: piece, Pos: d.position(i, from)})
		from = to
	}
	return dst
}

func (d *document) spanAt(offset int) int {
	return sort.Search(len(d.spans), func(i int) bool { return d.spans[i].offset > offset }) - 1
}

func (d *document) position(i, offset int) rules.Position {
	s := d.spans[i]
	column := int(s.column) + utf8.RuneCountInString(d.text[s.offset:offset])
	return rules.Position{File: s.origin.File, Line: int(s.line), Column: column, Via: s.origin.Via}
}
