package datafile

import (
	"strings"

	"github.com/celldevs/celldevs/internal/hugepage"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// Values reads lines of the form (i,j) = value, and appends them to dst.
func (f File) Values(dst []lattice.CellValue, space *lattice.Space) []lattice.CellValue {
	r := reader{File: f}
	capacity := len(dst) + f.entries()
	release, ok := f.reserve(int64(capacity) * cellValueSize)
	if !ok {
		return dst
	}
	defer release()
	dst = append(hugepage.Make[lattice.CellValue](capacity)[:0], dst...)
	f.warnIfNoEntry()
	for r.scan() {
		cell, text, ok := r.entry(space)
		if !ok {
			continue
		}
		v, rest, ok := value(text)
		if !ok {
			r.badValue(text, "a number, ? or a tuple such as [1,2]")
			continue
		}
		r.endEntry(rest)
		dst = append(dst, lattice.CellValue{Cell: cell, Value: v})
	}
	return dst
}

// warnIfNoEntry notices a file of another kind, all of whose lines would be skipped as prose.
func (f File) warnIfNoEntry() {
	if !strings.Contains(f.Text, "(") && strings.TrimSpace(f.Text) != "" {
		f.Set.Warnf(rules.Position{File: f.Path, Line: 1, Column: 1}, "this file gives no cell a value; want lines such as (3,4) = 1")
	}
}

// entries bounds the number of entries.
func (f File) entries() int { return min(strings.Count(f.Text, "="), len(f.Text)/len("(0)=0")) }

func (r *reader) badValue(text, want string) {
	if !isComment(skipBlanks(r.line)) {
		r.fatalf(text, "got %s, want %s", source.Quote(text), want)
	}
}

// entry reads a line as far as its equals sign, and reports whether it names a cell of the space.
func (r *reader) entry(space *lattice.Space) (cell lattice.Cell, rest string, ok bool) {
	start := r.line
	if !strings.HasPrefix(start, "(") {
		open := strings.IndexByte(start, '(')
		if open < 0 {
			if strings.Contains(start, "=") && !isComment(skipBlanks(start)) {
				r.warn(skipBlanks(start), "this line names no cell, and is skipped")
			}
			return 0, "", false
		}
		start = start[open:]
	}
	indices, outside, ignored := 0, false, ""
	for rest = start; rest != "" && (indices == 0 || rest[0] == ','); indices++ {
		var index int
		index, rest, ok = integer(skipBlanks(rest[1:]))
		if !ok {
			break
		}
		rest = skipBlanks(rest)
		if rest != "" && (isDigit(rest[0]) || rest[0] == '.') {
			extra := rest
			rest = strings.TrimLeft(rest, "0123456789. \t")
			if strings.Trim(extra[:len(extra)-len(rest)], "0 ") != "." {
				ignored = extra
			}
		}
		if indices < len(space.Size) {
			size := space.Size[indices]
			if uint(index) >= uint(size) {
				outside = true
				index = (index%size + size) % size
			}
			cell = cell*lattice.Cell(size) + lattice.Cell(index)
		}
	}
	ok = ok && strings.HasPrefix(rest, ")")
	if ok {
		rest, ok = strings.CutPrefix(skipBlanks(rest[1:]), "=")
	}
	if ok && indices == len(space.Size) && !outside && ignored == "" && len(start) == len(r.line) {
		return cell, skipBlanks(rest), true
	}

	prefix := skipBlanks(r.line[:len(r.line)-len(start)])
	switch {
	case !strings.Contains(start, "="):
		if prefix == "" {
			r.warn(start, "this line has no =, and is skipped")
		}
	case !ok && prefix != "", indices != len(space.Size) && isComment(prefix):
		// It is prose.
	case !ok:
		r.fatalf(start, "got %s, want a cell and its value, such as (3,4) = 1", source.Quote(start))
	case indices != len(space.Size):
		r.fatalf(start, "got %d indices, want %d for the dimensions of %s", indices, len(space.Size), space.Name)
	case outside && space.Border != lattice.Wrapped:
		r.warn(start, "this cell is outside the space, and is skipped")
	default:
		if outside {
			r.warn(start, "this cell is outside the space, so its indices wrap round; CD++ 4.1 stops here")
		}
		if ignored != "" {
			r.warn(ignored, "an index ends with its leading whole number, as in CD++")
		}
		if isComment(prefix) {
			r.warn(start, "this entry counts, as in CD++: a file of values has no comments")
		}
		return cell, skipBlanks(rest), true
	}
	return 0, "", false
}

// integer reads a whole number of up to 18 digits.
func integer(s string) (n int, rest string, ok bool) {
	negative := strings.HasPrefix(s, "-")
	if negative || strings.HasPrefix(s, "+") {
		s = s[1:]
	}
	i := 0
	for ; i < len(s) && isDigit(s[i]); i++ {
		n = n*10 + int(s[i]-'0')
	}
	if negative {
		n = -n
	}
	return n, s[i:], 0 < i && i <= 18
}
