package datafile

import (
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// A File is a decoded data file, and the set that takes its diagnostics.
type File struct {
	Set        *source.Set
	Path, Text string
}

// reserve reports whether memory has room for the values of the file, and records a fault if not.
func (f File) reserve(bytes int64) (release func(), ok bool) {
	release, err := memory.Reserve(bytes)
	if err != nil {
		f.Set.Fatalf(rules.Position{File: f.Path}, "the values of this file need %v", err)
	}
	return release, err == nil
}

// cellValueSize is the memory that one entry takes.
const cellValueSize = int64(unsafe.Sizeof(lattice.CellValue{}))

// A fault tends to repeat on every line of a data file, so only the first of a kind are reported.
const maxFaults, maxWarnings = 20, 3

// A reader steps through the lines of a file. Positions are given as the rest of the current line.
type reader struct {
	File
	line   string
	number int
	// next is where the following line starts.
	next     int
	faults   int
	warnings map[string]int
	// undefined is set once a ? has been reported.
	undefined bool
}

// scan moves to the next line. It gives up on a file that has too many faults.
func (r *reader) scan() bool {
	if r.next >= len(r.Text) || r.faults > maxFaults {
		return false
	}
	r.line = r.Text[r.next:]
	if end := strings.IndexByte(r.line, '\n'); end >= 0 {
		r.line = r.line[:end]
	}
	r.next += len(r.line) + 1
	r.number++
	return true
}

func (r *reader) position(rest string) rules.Position {
	return rules.Position{File: r.Path, Line: r.number, Column: utf8.RuneCountInString(r.line[:len(r.line)-len(rest)]) + 1}
}

func (r *reader) fatalf(rest, format string, args ...any) {
	r.faults++
	switch {
	case r.faults <= maxFaults:
		r.Set.Fatalf(r.position(rest), format, args...)
	case r.faults == maxFaults+1:
		r.Set.Fatalf(r.position(rest), "the file has more than %d faults; the rest is not read", maxFaults)
	}
}

func (r *reader) warn(rest, message string) {
	if r.warnings == nil {
		r.warnings = map[string]int{}
	}
	r.warnings[message]++
	switch {
	case r.warnings[message] <= maxWarnings:
		r.Set.Warnf(r.position(rest), "%s", message)
	case r.warnings[message] == maxWarnings+1:
		r.Set.Warnf(r.position(rest), "%s; later lines like this are not listed", message)
	}
}

// endEntry looks at what follows the last value of a line.
func (r *reader) endEntry(rest string) {
	switch text := skipBlanks(rest); {
	case text == "" || isComment(text):
	case len(rest) > 1 && rest[0] == ',' && isDigit(rest[1]):
		r.warn(rest, "the number ends at this comma, as in CD++; write decimals with a point")
	default:
		r.warn(text, "the text after the value is ignored, as in CD++")
	}
	if r.next > len(r.Text) {
		r.Set.Correctedf(r.position(r.line), "this last line has no line end; it is read, though CD++ 4.1 loses it")
	}
}

func isComment(s string) bool {
	return s != "" && (s[0] == '%' || s[0] == '#' || strings.HasPrefix(s, "//"))
}
