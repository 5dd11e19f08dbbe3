package netfile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/celldevs/celldevs/rules"
)

type tokenKind uint8

const (
	end tokenKind = iota
	keyword
	word
	sign
)

// A token is a piece of a .net file. A name in braces is a word, whatever it holds.
type token struct {
	kind tokenKind
	text string
	pos  rules.Position
}

func (t token) String() string {
	if t.kind == end {
		return "the end of the file"
	}
	return quote(t.text)
}

type scanner struct {
	rest string
	pos  rules.Position
	// line is that of the previous token.
	line int
}

func (s *scanner) take(size int) string {
	taken := s.rest[:size]
	for _, r := range taken {
		s.pos.Column++
		if r == '\n' {
			s.pos.Line, s.pos.Column = s.pos.Line+1, 1
		}
	}
	s.rest = s.rest[size:]
	return taken
}

func (s *scanner) takeWhile(accept func(rune) bool) string {
	return s.take(len(s.rest) - len(strings.TrimLeftFunc(s.rest, accept)))
}

func inWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || strings.ContainsRune("_'.", r)
}

func (s *scanner) scan() (token, error) {
	for s.takeWhile(unicode.IsSpace); strings.HasPrefix(s.rest, "#"); s.takeWhile(unicode.IsSpace) {
		s.takeWhile(func(r rune) bool { return r != '\n' })
	}
	t := token{kind: sign, pos: s.pos}
	startsLine := s.line != s.pos.Line
	s.line = s.pos.Line
	switch r, size := utf8.DecodeRuneInString(s.rest); {
	case s.rest == "":
		t.kind = end
	case r == '{':
		return s.scanBraces()
	case inWord(r):
		t.kind, t.text = word, s.takeWhile(inWord)
		// Within a line, a word such as PL or Net is a name.
		if lower := strings.ToLower(t.text); isKeyword(lower) && (startsLine || lower == t.text) {
			t.kind, t.text = keyword, lower
		}
	case strings.HasPrefix(s.rest, "->"), strings.HasPrefix(s.rest, "?-"):
		t.text = s.take(2)
	default:
		t.text = s.take(size)
	}
	return t, nil
}

func isKeyword(word string) bool {
	switch word {
	case "net", "tr", "pl", "lb", "nt", "pr":
		return true
	}
	return false
}

func (s *scanner) scanBraces() (token, error) {
	t := token{kind: word, pos: s.pos}
	var text []byte
	for i := 1; i < len(s.rest) && s.rest[i] != '{'; i++ {
		switch c := s.rest[i]; {
		case c == '}':
			s.take(i + 1)
			t.text = string(text)
			return t, nil
		case c == '\\' && i+1 < len(s.rest) && strings.IndexByte(`{}\`, s.rest[i+1]) >= 0:
			i++
		}
		text = append(text, s.rest[i])
	}
	return t, faultf(t.pos, `this { is not closed; inside a name, write braces as \{ and \}`)
}
