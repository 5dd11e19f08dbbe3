package datafile

import (
	"math"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
)

// Variables reads lines of the form (i,j) = v1 v2 …, and returns a list for each variable of the space.
func (f File) Variables(space *lattice.Space) [][]lattice.CellValue {
	r := reader{File: f}
	f.warnIfNoEntry()
	lists := make([][]lattice.CellValue, len(space.Variables))
	capacity := min(f.entries(), len(f.Text)/(2*len(lists)+1))
	release, ok := f.reserve(int64(len(lists)*capacity) * cellValueSize)
	if !ok {
		return lists
	}
	defer release()
	for i := range lists {
		lists[i] = make([]lattice.CellValue, 0, capacity)
	}
	for r.scan() {
		cell, rest, ok := r.entry(space)
		for i := 0; ok && i < len(lists); i++ {
			var v rules.Value
			v, rest, ok = r.variable(skipBlanks(rest), space, i)
			if ok {
				lists[i] = append(lists[i], lattice.CellValue{Cell: cell, Value: v})
			}
		}
		if !ok {
			continue
		}
		if _, extra := Number(skipBlanks(rest)); extra > 0 {
			r.fatalf(skipBlanks(rest), "got more than %d values, want one for each state variable", len(lists))
		} else {
			r.endEntry(rest)
		}
	}
	return lists
}

// variable reads the value that opens text, for the variable of an index.
func (r *reader) variable(text string, space *lattice.Space, index int) (v rules.Value, rest string, ok bool) {
	v, rest, ok = value(text)
	runsOn := rest != "" && rest == skipBlanks(rest) && !isComment(rest)
	switch {
	case ok && (!runsOn || index == len(space.Variables)-1):
		if math.IsNaN(v.Float()) && !r.undefined {
			r.undefined = true
			r.Set.Correctedf(r.position(text), "this is read as undefined, though CD++ 4.1 reads it as 0")
		}
		return v, rest, true
	case space.Arithmetic != rules.CDPP, text == "", text[0] == '[', isComment(text), isComment(skipBlanks(r.line)):
		r.badValue(text, "a number for $"+space.Variables[index])
		return v, rest, false
	case ok:
		r.warn(text, "only the number at the start of this word is read, as in CD++")
	default:
		v = rules.Number(0)
		r.warn(text, "this word is no number, and is read as 0, as in CD++")
	}
	if end := strings.IndexAny(text, " \t\u00a0"); end >= 0 {
		return v, text[end:], true
	}
	return v, "", true
}
