package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken      tokenKind = iota
	numberToken             // without a sign
	nameToken               // also and, or, not and the like
	variableToken           // $name
	portToken               // ~name
	symbolToken             // an operator, a bracket, or any other character
)

type token struct {
	kind tokenKind
	// text is what was written, in lower case.
	text, written string
	pos           Position
}

func (t token) String() string {
	if t.kind == endToken {
		return "the end of the text"
	}
	return Quote(t.text)
}

// Quote returns a user's word as a message shows it, cut if it is long.
func Quote(word string) string {
	const longest = 40
	if utf8.RuneCountInString(word) > longest {
		return fmt.Sprintf("%.*q...", longest, word)
	}
	return fmt.Sprintf("%q", word)
}

// A scanner splits a text into tokens. A copy of it looks ahead without disturbing it.
type scanner struct {
	rest string
	// fragments[0] holds the next character, at the position pos, and has left bytes to go.
	fragments []Fragment
	left      int
	pos       Position
	// end is just past the last token.
	end Position
}

// newScanner scans text; where is the position of its end if it is empty.
func newScanner(text []Fragment, where Position) scanner {
	var joined strings.Builder
	for _, f := range text {
		joined.WriteString(f.Text)
	}
	s := scanner{rest: joined.String(), fragments: text, end: where}
	if len(text) > 0 {
		s.left = len(text[0].Text)
		s.pos = text[0].Pos
		if where == (Position{}) {
			s.end = s.pos
		}
	}
	return s
}

// settle moves on to the fragment that holds the next character.
func (s *scanner) settle() {
	for s.left == 0 && len(s.fragments) > 1 {
		s.fragments = s.fragments[1:]
		s.left = len(s.fragments[0].Text)
		s.pos = s.fragments[0].Pos
	}
}

func (s *scanner) take(bytes int) string {
	taken := s.rest[:bytes]
	s.rest = s.rest[bytes:]
	for i := range bytes {
		s.settle()
		s.left--
		if utf8.RuneStart(taken[i]) && s.pos.Column > 0 {
			s.pos.Column++
		}
	}
	return taken
}

func (s *scanner) next() token {
	s.take(span(s.rest, unicode.IsSpace))
	if s.rest == "" {
		return token{pos: s.end}
	}
	s.settle()
	pos := s.pos
	kind, length := classify(s.rest)
	written := s.take(length)
	s.end = s.pos
	return token{kind, strings.ToLower(written), written, pos}
}

// classify returns the kind and the length of the token that opens text.
func classify(text string) (tokenKind, int) {
	first, width := utf8.DecodeRuneInString(text)
	after := text[width:]
	switch {
	case isDigit(first), first == '.' && span(after, isDigit) > 0:
		return numberToken, numberLength(text)
	case unicode.IsLetter(first), first == '_':
		return nameToken, span(text, inName)
	case first == '$' && span(after, inName) > 0:
		return variableToken, 1 + span(after, inName)
	case first == '~':
		blank := span(after, unicode.IsSpace)
		if name := span(after[blank:], inName); name > 0 {
			return portToken, 1 + blank + name
		}
	case strings.ContainsRune("!<>:", first) && strings.HasPrefix(after, "="):
		return symbolToken, 2
	}
	return symbolToken, width
}

// name returns the name of a variable or a port without its mark.
func (t token) name() string { return strings.TrimSpace(t.text[1:]) }

func numberLength(text string) int {
	n := span(text, isDigit)
	if strings.HasPrefix(text[n:], ".") {
		n += 1 + span(text[n+1:], isDigit)
	}
	// Without digits after it, e is the constant.
	if n+1 < len(text) && (text[n] == 'e' || text[n] == 'E') {
		exponent := n + 1
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		if digits := span(text[exponent:], isDigit); digits > 0 {
			return exponent + digits
		}
	}
	return n
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// inName includes the odd characters that CD++ allows in a name and that mean nothing else.
func inName(r rune) bool {
	return unicode.IsLetter(r) || isDigit(r) || strings.ContainsRune("_@^\\`", r)
}

// span returns the length in bytes of the characters that open text and belong to a class.
func span(text string, belongs func(rune) bool) int {
	for i, r := range text {
		if !belongs(r) {
			return i
		}
	}
	return len(text)
}
