package grid

import (
	"math"
	"slices"

	"github.com/celldevs/celldevs/rules"
)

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
