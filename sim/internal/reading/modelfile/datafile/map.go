package datafile

import (
	"strings"

	"github.com/celldevs/celldevs/internal/hugepage"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// Map reads one number a line for every cell, in cell order. It returns nil if there are too few.
func (f File) Map(cells int64, arithmetic rules.Arithmetic) []float64 {
	// A short file must not cost the memory of a large space.
	length := min(cells, int64(len(f.Text)+1)/2)
	release, ok := f.reserve(8 * length)
	if !ok {
		return nil
	}
	defer release()
	values := hugepage.Make[float64](int(length))
	single := arithmetic == rules.CDPP
	if int64(len(values)) == cells && strings.HasSuffix(f.Text, "\n") {
		if _, plain := plainMap(strings.NewReader(f.Text), values, single); plain {
			return values
		}
	}
	r := reader{File: f}
	var count int64
	blank := false
	for r.scan() {
		text := skipBlanks(r.line)
		if text == "" || isComment(text) {
			if count < cells && !blank {
				blank = true
				r.Set.Correctedf(r.position(text), "a line with no number is skipped, though CD++ 4.1 gives it to a cell")
			}
			continue
		}
		if count == cells {
			r.warn(text, "every cell has its value, so the lines from here on are ignored")
			break
		}
		x, n := Number(text)
		if n == 0 {
			r.fatalf(text, "got %s, want a number or ?", source.Quote(text))
		} else {
			r.endEntry(text[n:])
		}
		if text[0] == '?' && text != r.line && !r.undefined {
			r.undefined = true
			r.Set.Correctedf(r.position(text), "this is read as undefined, though CD++ 4.1 sees a ? only in the first column")
		}
		if single {
			x = Single(x)
		}
		values[count] = x
		count++
	}
	if count < cells {
		if r.faults <= maxFaults {
			r.Set.Fatalf(rules.Position{File: f.Path, Line: max(r.number, 1), Column: 1}, "got %d values, want %d: one line for each cell", count, cells)
		}
		return nil
	}
	return values
}
