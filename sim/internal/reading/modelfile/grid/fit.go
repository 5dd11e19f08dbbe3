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

// support is how well a heading bears out an attempt.
type support uint8

const (
	unsupported support = iota
	// byNumbers: it counts the columns.
	byNumbers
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

// dropTitles sheds the lines at the top that open with a word, unless the rows of the table do too.
func (f *fitting) dropTitles() {
	labelled := false
	for _, r := range f.rows {
		if !r.isEmpty() {
			labelled = r.word != nil && r.width() > f.width
		}
	}
	surplus := f.filledRows() - f.height
	for i, r := range f.sheet.rows {
		switch {
		case r.isEmpty():
		case r.word != nil && (!labelled || surplus > 0 && r.length() == 1):
			if r.length() > 1 || f.heading.line == 0 {
				f.heading = r
			}
			f.rows = f.sheet.rows[i+1:]
			surplus--
		default:
			return
		}
	}
}

// restoreBlankCells takes the blank lines of a single column for its undefined cells, if just those are missing.
func (f *fitting) restoreBlankCells() {
	blanks := 0
	for _, r := range f.rows {
		if f.width > 1 || r.width() > 1 {
			return
		}
		blanks += r.blanks
	}
	if blanks == 0 {
		return
	}
	first, total := f.rows[0], len(f.rows)+blanks
	headed := total == f.height+1 && first.blanks == 0 && f.heading.line == 0 && f.numbersColumns(first) && f.standsOut(first)
	if total != f.height && !headed {
		return
	}
	undefined := len(f.sheet.values)
	f.sheet.values = append(f.sheet.values, math.NaN())
	var rows []row
	for _, r := range f.rows {
		for line := r.line - r.blanks; line < r.line; line++ {
			rows = append(rows, row{line: line, start: undefined, filled: undefined, end: undefined + 1})
		}
		rows = append(rows, r)
	}
	f.rows = rows
	f.report(rules.Warning, rows[slices.IndexFunc(rows, row.isEmpty)].position(), "blank lines are taken as undefined values")
}

// dropHeading sheds a first row of numbers that name the columns.
func (f *fitting) dropHeading() {
	top := slices.IndexFunc(f.rows, func(r row) bool { return !r.isEmpty() })
	if top < 0 || len(f.rows)-top <= f.height {
		f.warnIfAllKept()
		return
	}
	first, below := f.rows[top], f.rows[top+1:]
	switch filled := f.filledRows() - 1; {
	case filled > f.height:
		return
	case filled == f.height:
		// A few numbers from 1 are as likely to be values.
		fromOne := f.counts(first, 1) && (f.width > 3 || first.word != nil || f.standsOut(first))
		named := first.word != nil && f.standsOut(first)
		if !f.hasCorner(first) && !f.counts(first, 0) && !fromOne && !named {
			return
		}
	case len(below) != f.height || top > 0 || f.heading.length() == first.length():
		return
	// From here on, either the first row is a heading or an empty row is padding.
	case f.numbersColumns(first) && (f.standsOut(first) || !mayBePadding(below)):
	case f.numbersColumns(first) || f.standsOut(first) || f.headsColumns(first, below):
		f.doubt(first, "this line may be the columns' names, or an empty row below may be padding; name the columns with words, or leave out one of the two")
		return
	default:
		if f.heading.line == 0 {
			f.report(rules.Warning, first.position(), "this line is taken as values, so one empty row is too many and is skipped")
		}
		return
	}
	f.report(rules.Warning, first.position(), "this line is taken as the numbers of the columns, not as values")
	f.heading = first
	f.support = byNumbers
	f.rows = below
}

// mayBePadding reports whether the empty rows among some are likely to be no cells: there is
// just one, with separators, and it is the last or the table is very narrow.
func mayBePadding(rows []row) bool {
	i := slices.IndexFunc(rows, row.isEmpty)
	alone := !slices.ContainsFunc(rows[i+1:], row.isEmpty)
	return alone && rows[i].width() > 1 && (i == len(rows)-1 || rows[i].width() == 2)
}

// headsColumns reports whether a row rises in equal steps as coordinates do, and the next values do not.
func (f *fitting) headsColumns(first row, below []row) bool {
	var next []float64
	if i := slices.IndexFunc(below, func(r row) bool { return !r.isEmpty() }); i >= 0 {
		next = f.values(below[i])
	}
	return isAxis(f.values(first), next)
}

// warnIfAllKept notices a table that has the right size only with its heading and its index.
func (f *fitting) warnIfAllKept() {
	if len(f.rows) != f.height || f.height < 2 || f.width < 2 || !f.rows[0].corner || f.rows[0].length() != f.width {
		return
	}
	if countsFrom(f.values(f.rows[0])[1:f.width], 0) && countsFrom(f.column(0)[1:], 0) {
		f.report(rules.Warning, f.rows[0].position(), "the first row and column look like a heading and an index, but are taken as values: the space has room for them")
	}
}

// hasCorner reports whether a row has one empty field, and then one for each column.
func (f *fitting) hasCorner(r row) bool { return r.corner && r.length() == f.width+1 }

// counts reports whether a row, after any field above an index, counts the columns from a number.
func (f *fitting) counts(r row, from float64) bool {
	numbers := f.values(r)[:r.length()]
	if len(numbers) == f.width+1 && math.IsNaN(numbers[0]) {
		numbers = numbers[1:]
	}
	return len(numbers) == f.width && countsFrom(numbers, from)
}

// numbersColumns reports whether a row is the heading that pandas gives columns with no names.
func (f *fitting) numbersColumns(r row) bool { return !r.decimal && f.counts(r, 0) }

// standsOut reports whether a row has only whole numbers and the others only decimals, as
// pandas writes a heading above columns that hold NaN.
func (f *fitting) standsOut(first row) bool {
	decimals := false
	for _, r := range f.rows {
		if r.line != first.line && r.whole {
			return false
		}
		decimals = decimals || r.decimal
	}
	return decimals && !first.decimal && !slices.ContainsFunc(f.values(first)[1:max(first.length(), 1)], math.IsNaN) && !first.corner
}

func (f *fitting) dropEmptyRows() {
	if f.filledRows() >= f.height {
		f.rows = slices.DeleteFunc(slices.Clone(f.rows), row.isEmpty)
	}
	for len(f.rows) > f.height && f.rows[len(f.rows)-1].isEmpty() {
		f.rows = f.rows[:len(f.rows)-1]
	}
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

func (f *fitting) column(j int) []float64 {
	column := make([]float64, len(f.rows))
	for i, r := range f.rows {
		column[i] = f.values(r)[j]
	}
	return column
}

// dropIndex sheds a first column of words or of row numbers, if every row has a field too many.
func (f *fitting) dropIndex() {
	words, tooLong, oneTooWide := true, false, true
	for _, r := range f.rows {
		if r.width() <= f.width {
			return
		}
		words = words && r.word != nil
		tooLong = tooLong || r.length() > f.width
		oneTooWide = oneTooWide && r.width() == f.width+1
	}
	first, heading := f.rows[0], f.heading
	column := f.column(0)
	counted := countsFrom(column, 0) || countsFrom(column, 1)
	// A heading that has as many fields as the rows shows where the values end.
	aligned := heading.width() == first.width()
	covers := aligned && heading.length() == f.width+1
	switch {
	case words:
	case aligned && heading.corner && heading.length() > f.width+1:
		f.report(rules.Fatal, heading.position(), "got %d fields in this heading, want at most %d: one for each column of the space, and one for an index", heading.length(), f.width+1)
		return
	case covers && (heading.corner || heading.word != nil && heading.word.column == 1):
	case counted && (covers || tooLong && f.height*f.width > 1):
	case covers:
		f.doubt(heading, "it has a column too many, and the first may be values or an index; leave out the index, or its name")
		return
	case tooLong, !oneTooWide, aligned && heading.length() == f.width:
		return
	// From here on, either the first column is an index or each line ends in a spare separator.
	case counted && (f.height > 1 || column[0] == 0), isAxis(column, f.column(1)):
		f.doubt(first, "the first column may be an index before a last column of undefined values, or each line may end in a spare separator; "+
			"leave out the index or that separator, or write NaN for undefined")
		return
	default:
		if column[0] < column[f.height-1] && slices.IsSorted(column) {
			f.report(rules.Warning, first.position(), "the first column is taken as values, so the empty last one is skipped")
		}
		return
	}
	if covers {
		f.support = byIndex
	}
	if !words {
		f.report(rules.Warning, first.position(), "the first column is taken as the numbers of the rows, not as values")
	}
	f.rows = slices.Clone(f.rows)
	for i := range f.rows {
		r := &f.rows[i]
		r.start++
		r.filled = max(r.filled, r.start)
		r.word = nil
	}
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
