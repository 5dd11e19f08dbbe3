package grid

import (
	"math"
	"slices"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// A fitting is one attempt to find a table of a given size in a sheet. It sheds what tools put
// round a table (headings, empty rows, an index) only where the table is too large with it.
type fitting struct {
	findings
	sheet         *sheet
	height, width int
	rows          []row
	// heading is the last line that was shed from the top; its line is 0 if there is none.
	heading row
	support support

	// cells is nil if the attempt failed, and ambiguous says that it did for having two answers.
	cells     []float64
	ambiguous bool
}

// support is how well a heading bears out an attempt; 0 is not at all.
type support uint8

const (
	// byNumbers: it counts the columns.
	byNumbers support = iota + 1
	// byIndex: it has a field for each column, and one above an index.
	byIndex
)

func (s *sheet) fit(size []int) *fitting {
	height, width := table(size)
	if min(height, width) > 1 || height == width {
		return s.fitTable(height, width)
	}
	// A line of cells may be a row or a column. The first of the two gives the message if both fail.
	cells := height * width
	first, second := s.fitTable(cells, 1), s.fitTable(1, cells)
	if len(s.rows) > 0 && len(s.rows) != cells && s.rows[len(s.rows)-1].width() >= cells {
		first, second = second, first
	}
	return choose(first, second, "the cells may be the last row or the last column; leave out the heading and the index")
}

// choose returns the better of two attempts, or refuses the file if they are as good and disagree.
func choose(first, second *fitting, doubt string) *fitting {
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	switch {
	case second.failed && !second.ambiguous:
		return first
	case first.failed && !first.ambiguous:
		return second
	case !second.failed && second.support > first.support:
		return second
	case !first.failed && first.support > second.support && !second.ambiguous:
		return first
	case second.ambiguous:
		return second
	case !first.failed && !slices.EqualFunc(first.cells, second.cells, same):
		first.doubt(first.rows[0], "%s", doubt)
	}
	return first
}

// doubt refuses a file that has two readings.
func (f *fitting) doubt(at row, format string, args ...any) {
	f.report(rules.Fatal, at.position(), "this table is ambiguous: "+format, args...)
	f.ambiguous = true
	f.cells = nil
}

func (s *sheet) fitTable(height, width int) *fitting {
	f := &fitting{findings: s.findings, sheet: s, height: height, width: width, rows: s.rows, heading: s.title}
	for _, step := range []func(){f.dropTitles, f.restoreBlankCells, f.dropHeading, f.dropEmptyRows, f.checkHeight, f.dropIndex, f.collect} {
		if !f.failed {
			step()
		}
	}
	return f
}

func (f *fitting) values(r row) []float64 { return f.sheet.values[r.start:r.end] }

// filledRows counts those that are not empty.
func (f *fitting) filledRows() int {
	n := 0
	for _, r := range f.rows {
		if !r.isEmpty() {
			n++
		}
	}
	return n
}

func (f *fitting) checkHeight() {
	if len(f.rows) == f.height {
		return
	}
	at, hint := field{line: 1, column: 1}, ""
	if len(f.rows) > 0 {
		r := f.rows[min(f.height, len(f.rows)-1)]
		at = r.position()
		if len(f.rows) == f.width && r.width() == f.height {
			hint = "; rows and columns seem to be swapped"
		}
	}
	if i := slices.IndexFunc(f.rows, func(r row) bool { return r.word != nil && r.width() <= f.width }); i >= 0 {
		f.notANumber(*f.rows[i].word)
		return
	}
	if word := f.heading.word; len(f.rows) < f.height && word != nil && hint == "" {
		at = *word
		hint = "; this line is taken as a title, because " + source.Quote(word.text) + " is not a number"
	}
	f.report(rules.Fatal, at, "got %d rows of numbers, want %d rows of %d%s", len(f.rows), f.height, f.width, hint)
}

func (f *fitting) collect() {
	for _, r := range f.rows {
		switch {
		case r.word != nil:
			f.notANumber(*r.word)
		case r.length() == 2 && f.width == 1 && f.sheet.separator == ',':
			f.report(rules.Fatal, r.position(), "got 2 values in this row, want 1; if the comma marks decimals, write a point")
		case r.width() < f.width || r.length() > f.width:
			f.report(rules.Fatal, r.position(), "got %d values in this row, want %d: one for each column of the space", r.length(), f.width)
		default:
			continue
		}
		return
	}
	f.cells = make([]float64, 0, f.height*f.width)
	for _, r := range f.rows {
		f.cells = append(f.cells, f.values(r)[:f.width]...)
	}
}

// isAxis reports whether three or more numbers rise in equal steps, and those beside them do not rise alike.
func isAxis(numbers, beside []float64) bool {
	if len(numbers) < 3 {
		return false
	}
	step := numbers[1] - numbers[0]
	risesByStep := func(xs []float64) bool {
		for i := 1; i < len(xs); i++ {
			if !(math.Abs(xs[i]-xs[i-1]-step) < step/1000) {
				return false
			}
		}
		return len(xs) > 1
	}
	return risesByStep(numbers) && !risesByStep(beside)
}

func countsFrom(numbers []float64, from float64) bool {
	for i, x := range numbers {
		if x != from+float64(i) {
			return false
		}
	}
	return true
}
