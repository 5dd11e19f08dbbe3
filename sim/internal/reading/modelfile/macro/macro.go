// Package macro is the preprocessor: it removes comments and pastes macros from included files.
package macro

import (
	"maps"
	"strings"
	"unicode/utf8"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// Limits of the preprocessor.
const (
	MaxFileSize = 64 << 20
	MaxIncludes = 1000
	MaxNesting  = 100
	// MaxExpansion bounds the bytes that macros paste. Each line or use counts pieceCost more.
	MaxExpansion = 128 << 20
	pieceCost    = 32
)

type expander struct {
	set      *source.Set
	out      source.Builder
	unread   []include
	includes int
	defined  map[string]bool
	// macros are by name, and trimmed by the name without its outer spaces.
	macros, trimmed map[string]*macro
	// respelt holds the names that are used in another letter case than their macro's, and hidden
	// the macros that lost to one in another letter case.
	respelt map[string]bool
	hidden  []*macro
	pasted  int64
	// blind is set once a file of macros is found to be missing, which explains any unknown macro.
	blind  bool
	failed bool
}

// A piece is text within one line or, if use is set, the name of a macro.
type piece struct {
	text         string
	use          bool
	line, column int
}

// Verbatim returns the contents of a file with no preprocessing.
func Verbatim(path, contents string) source.Text {
	var out source.Builder
	origin, number := &source.Origin{File: path}, 0
	for line := range strings.Lines(contents) {
		number++
		out.Append(line, origin, number, 1)
	}
	return out.Text()
}

// Unpasted stands in for a macro that could not be pasted.
const Unpasted = "#macro"

// Expand preprocesses the contents of a model file. It reports whether every macro could be pasted.
func Expand(set *source.Set, path, contents string) (source.Text, bool) {
	e := expander{set: set, defined: map[string]bool{}, respelt: map[string]bool{}, macros: map[string]*macro{}, trimmed: map[string]*macro{}}
	origin, number := &source.Origin{File: path}, 0
	var pieces []piece
	for line := range strings.Lines(contents) {
		number++
		line = withoutComment(line)
		if name, ok := directive(line, "#include"); ok {
			e.include(name, rules.Position{File: path, Line: number, Column: strings.IndexByte(line, '#') + 1})
			continue
		}
		pieces = split(pieces[:0], line, number)
		for _, p := range pieces {
			if !p.use || e.admit(p, origin) {
				e.paste(p, origin)
			} else {
				e.out.Append(Unpasted, origin, p.line, p.column)
			}
		}
	}
	e.warnOfUnread()
	e.warnOfHidden()
	return e.out.Text(), !e.failed
}

// admit checks a use in the model file, and all that it would paste, before any is pasted.
func (e *expander) admit(use piece, origin *source.Origin) bool {
	m := e.measure(use, origin, 1)
	if m == nil {
		e.failed = true
		return false
	}
	if e.pasted <= MaxExpansion {
		e.pasted += m.size
		if e.pasted <= MaxExpansion {
			return true
		}
		e.set.Fatalf(use.position(origin), "macros paste more than %d MiB (the limit on macro expansion)", MaxExpansion>>20)
	}
	e.failed = true
	return false
}

// measure finds the macro of a use and works out its size and depth, or returns nil.
func (e *expander) measure(use piece, origin *source.Origin, depth int) *macro {
	pos := use.position(origin)
	m := e.lookup(use.text)
	switch {
	case m == nil && e.blind:
		return nil
	case m == nil && e.includes == 0:
		e.set.Fatalf(pos, "unknown macro %s: macros are defined in another file, which an earlier line names with #include(file)", source.Quote(use.text))
		e.blind = true
		return nil
	case m == nil:
		e.set.Fatalf(pos, "unknown macro %s%s", source.Quote(use.text), e.set.Suggest(use.text, maps.Keys(e.macros)))
		return nil
	case m.state == measuring:
		e.set.Fatalf(pos, "macro %s uses itself", source.Quote(use.text))
		return nil
	case depth+m.depth > MaxNesting:
		e.set.Fatalf(pos, "macros nest more than %d deep (the limit on macro nesting)", MaxNesting)
		return nil
	case m.state == unmeasured:
		m.state = measuring
		m.state = e.measureBody(m, &source.Origin{File: m.pos.File, Via: &pos}, depth)
	}
	if m.state == broken {
		return nil
	}
	if use.text != m.name {
		e.respelt[use.text] = true
	}
	return m
}

func (e *expander) measureBody(m *macro, origin *source.Origin, depth int) state {
	result := measured
	m.size = pieceCost
	if !m.ended {
		e.set.Warnf(m.pos, "this macro has no #EndMacro, so it ends at the next macro or with the file")
	}
	for _, p := range m.body {
		m.size += int64(len(p.text)) + pieceCost
		if !p.use {
			continue
		}
		e.set.Correctedf(p.position(origin), "this macro is expanded, though CD++ 4.1 does not expand one inside another")
		if inner := e.measure(p, origin, depth+1); inner != nil {
			m.size = min(m.size+inner.size, MaxExpansion+1)
			m.depth = max(m.depth, inner.depth+1)
		} else {
			result = broken
		}
	}
	if m.comment.Line != 0 {
		e.set.Correctedf(m.comment, "this comment is removed; CD++ 4.1 pastes it with the macro, and may drop the rules after it")
	}
	return result
}

func (e *expander) paste(p piece, origin *source.Origin) {
	if !p.use {
		e.out.Append(p.text, origin, p.line, p.column)
		return
	}
	m, pos := e.lookup(p.text), p.position(origin)
	inner := &source.Origin{File: m.pos.File, Via: &pos}
	for _, part := range m.body {
		e.paste(part, inner)
	}
}

func (p piece) position(origin *source.Origin) rules.Position {
	return rules.Position{File: origin.File, Line: p.line, Column: p.column, Via: origin.Via}
}

// withoutComment cuts a line at its comment, and makes sure of its line end.
func withoutComment(line string) string {
	code, _, _ := strings.Cut(line, "%")
	if !strings.HasSuffix(code, "\n") {
		code += "\n"
	}
	return code
}

// split appends the text and the macro uses of a line; a blank line has none.
func split(pieces []piece, line string, number int) []piece {
	if strings.TrimSpace(line) == "" {
		return pieces
	}
	column, lastBracket := 1, strings.LastIndexByte(line, ')')
	start := 0
	for i := 0; i < lastBracket; i++ {
		if line[i] != '#' {
			continue
		}
		if name, length := call(line[i:], "#macro"); length > 0 {
			useColumn := column + utf8.RuneCountInString(line[start:i])
			pieces = append(pieces, piece{line[start:i], false, number, column}, piece{name, true, number, useColumn})
			column = useColumn + utf8.RuneCountInString(line[i:i+length])
			start = i + length
			i = start - 1
		}
	}
	return append(pieces, piece{line[start:], false, number, column})
}

// call reads word(argument) at the start of s, and gives its length, or 0.
func call(s, word string) (argument string, length int) {
	if !hasPrefixFold(s, word) {
		return "", 0
	}
	rest, opened := strings.CutPrefix(strings.TrimLeft(s[len(word):], " \t"), "(")
	if !opened {
		return "", 0
	}
	argument, rest, closed := strings.Cut(rest, ")")
	if !closed {
		return "", 0
	}
	return argument, len(s) - len(rest)
}

// directive reads word(argument) if it opens a line.
func directive(line, word string) (argument string, ok bool) {
	argument, length := call(strings.TrimSpace(line), word)
	return argument, length > 0
}

func hasPrefixFold(s, prefix string) bool {
	return len(s) >= len(prefix) && strings.EqualFold(s[:len(prefix)], prefix)
}
