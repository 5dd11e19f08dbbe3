package grid

import (
	"slices"

	"github.com/celldevs/celldevs/rules"
)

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
