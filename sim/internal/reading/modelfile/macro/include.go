package macro

import (
	"strings"
	"unicode/utf8"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

type include struct {
	name string
	pos  rules.Position
}

type macro struct {
	name  string // as it was written
	pos   rules.Position
	body  []piece
	ended bool
	// comment is the first one in the body, if any.
	comment rules.Position

	state state
	size  int64
	depth int
}

type state uint8

const (
	unmeasured state = iota
	measuring
	measured
	broken
)

func (e *expander) include(name string, pos rules.Position) {
	e.includes++
	switch {
	case e.includes <= MaxIncludes:
		e.unread = append(e.unread, include{strings.Trim(name, " \t\""), pos})
	case e.includes == MaxIncludes+1:
		e.set.Fatalf(pos, "the model includes more than %d files (the limit on includes)", MaxIncludes)
		e.blind = true
	}
}

// lookup opens included files only as far as it must, because models name files that they never need.
func (e *expander) lookup(name string) *macro {
	name = strings.ToLower(name)
	for e.macros[name] == nil && len(e.unread) > 0 {
		next := e.unread[0]
		e.unread = e.unread[1:]
		path, err := e.find(next.name)
		if err != nil {
			e.set.Fatalf(next.pos, "%v", err)
			e.blind = true
		} else if contents, ok := e.set.Text(path, MaxFileSize, next.pos); !ok {
			e.blind = true
		} else if !e.defined[path] {
			e.define(path, contents)
		}
	}
	if m := e.macros[name]; m != nil {
		return m
	}
	// Spaces are part of a name, but where no macro matches with them the meaning is plain.
	return e.trimmed[strings.TrimSpace(name)]
}

func (e *expander) find(name string) (string, error) {
	path, err := e.set.Find(name)
	if joined := strings.ReplaceAll(name, " ", ""); err != nil && joined != name {
		if path, err := e.set.Find(joined); err == nil {
			return path, nil
		}
	}
	return path, err
}

func (e *expander) warnOfUnread() {
	for _, unread := range e.unread {
		if _, err := e.find(unread.name); err != nil {
			e.set.Warnf(unread.pos, "no macro needs this file, and %v", err)
		}
	}
}

// warnOfHidden points out each macro that is used by its own spelling, but that an earlier one in
// another letter case hides.
func (e *expander) warnOfHidden() {
	if len(e.respelt) == 0 {
		return
	}
	// It may be in a file that no search has reached.
	for _, unread := range e.unread {
		path, err := e.find(unread.name)
		if err != nil || e.defined[path] {
			continue
		}
		if contents, err := e.set.Read(path, MaxFileSize); err == nil {
			e.define(path, contents)
		}
	}
	for _, m := range e.hidden {
		if e.respelt[m.name] {
			first := e.macros[strings.ToLower(m.name)]
			e.set.Warnf(m.pos, "the macro %s at %v hides this one, %s, since letter case is ignored; rename one of them",
				source.Quote(first.name), first.pos, source.Quote(m.name))
		}
	}
}

// define adds the macros of a file. The first definition of a name wins.
func (e *expander) define(path, contents string) {
	e.defined[path] = true
	var open *macro
	number := 0
	for line := range strings.Lines(contents) {
		number++
		code := withoutComment(line)
		if name, ok := directive(code, "#beginmacro"); ok {
			open = &macro{name: name, pos: rules.Position{File: path, Line: number, Column: strings.IndexByte(line, '#') + 1}}
			name = strings.ToLower(name)
			if first := e.macros[name]; first == nil {
				e.macros[name] = open
			} else if first.name != open.name {
				e.hidden = append(e.hidden, open)
			}
			if trimmed := strings.TrimSpace(name); e.trimmed[trimmed] == nil {
				e.trimmed[trimmed] = open
			}
			continue
		}
		if open == nil {
			continue
		}
		if i := strings.LastIndexByte(code, '#'); i >= 0 && hasPrefixFold(code[i:], "#endmacro") {
			open.body = split(open.body, code[:i]+"\n", number)
			open.ended = true
			open = nil
			continue
		}
		open.body = split(open.body, code, number)
		if i := strings.IndexByte(line, '%'); i >= 0 && open.comment.Line == 0 {
			open.comment = rules.Position{File: path, Line: number, Column: utf8.RuneCountInString(line[:i]) + 1}
		}
	}
}
