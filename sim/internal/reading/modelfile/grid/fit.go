package grid

import (
	"math"
	"slices"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// fit returns the cells of a table of the given size. It sheds what tools put round a table
// (empty rows, numbered headings, a first column of labels) only where the table is too large with it.
func (s *sheet) fit(rows, columns int) []float64 {
	isEmpty := func(r row) bool { return r.filled == r.start }
	if len(s.rows) > 1 && s.rows[0].label.line != 0 && s.rows[1].label.line == 0 {
		s.title, s.rows = s.rows[0].label, s.rows[1:]
	}
	filled := slices.DeleteFunc(slices.Clone(s.rows), isEmpty)
	// A line of cells may be a row or a column.
	if long := rows * columns; min(rows, columns) == 1 && len(filled) > 0 {
		rows, columns = long, 1
		if last := filled[len(filled)-1]; len(filled) <= 2 && last.end-last.start >= long && len(filled) != long {
			rows, columns = 1, long
		}
	}
	if len(filled) >= rows {
		s.rows = filled
	}
	for len(s.rows) > rows && isEmpty(s.rows[len(s.rows)-1]) {
		s.rows = s.rows[:len(s.rows)-1]
	}
	if len(s.rows) == rows+1 && s.isNumberedHeading(s.rows[0], columns) {
		s.report(rules.Warning, field{line: s.rows[0].line, column: 1}, "this line is taken as the numbers of the columns, not as values")
		s.rows = s.rows[1:]
	}
	if len(s.rows) != rows {
		s.wrongRows(rows, columns)
		return nil
	}
	s.dropLabels(columns)
	var values []float64
	for _, r := range s.rows {
		switch {
		case r.label.line != 0:
			s.notANumber(r.label)
		case r.filled-r.start == 2 && columns == 1 && s.separator == ',':
			s.report(rules.Fatal, field{line: r.line, column: 1}, "got 2 values in this row, want 1; if the comma marks decimals, write a point")
		case r.end-r.start < columns || r.filled-r.start > columns:
			s.report(rules.Fatal, field{line: r.line, column: 1}, "got %d values in this row, want %d: one for each column of the space", r.filled-r.start, columns)
		default:
			values = append(values, s.values[r.start:r.start+columns]...)
			continue
		}
		return nil
	}
	return values
}

func (s *sheet) wrongRows(rows, columns int) {
	at, hint := field{line: 1, column: 1}, ""
	if len(s.rows) > 0 {
		r := s.rows[min(rows, len(s.rows)-1)]
		if at.line = r.line; len(s.rows) == columns && r.end-r.start == rows {
			hint = "; rows and columns seem to be swapped"
		}
	}
	if len(s.rows) < rows && s.title.line != 0 && hint == "" {
		at, hint = s.title, "; this line is taken as a title, because "+source.Quote(s.title.text)+" is not a number"
	}
	s.report(rules.Fatal, at, "got %d rows of numbers, want %d rows of %d%s", len(s.rows), rows, columns, hint)
}

func (s *sheet) isNumberedHeading(r row, columns int) bool {
	heading := s.values[r.start:r.filled]
	corner := len(heading) == columns+1 && math.IsNaN(heading[0])
	if corner {
		heading = heading[1:]
	}
	// A few numbers from 1 are as likely to be values.
	return len(heading) == columns && counts(heading) && (corner || heading[0] == 0 || columns > 3)
}

// dropLabels removes a first column of words or of row numbers, if every row has one field too many.
func (s *sheet) dropLabels(columns int) {
	first, words, tooLong := make([]float64, len(s.rows)), true, false
	for i, r := range s.rows {
		if r.end-r.start <= columns {
			return
		}
		first[i], words, tooLong = s.values[r.start], words && r.label.line != 0, tooLong || r.filled-r.start > columns
	}
	if !words && !(tooLong && counts(first) && (len(first) > 1 || columns > 1)) {
		return
	}
	if !words {
		s.report(rules.Warning, field{line: s.rows[0].line, column: 1}, "the first column is taken as the numbers of the rows, not as values")
	}
	for i := range s.rows {
		s.rows[i].start++
		s.rows[i].label = field{}
	}
}

// counts reports whether the numbers count up from 0 or from 1.
func counts(numbers []float64) bool {
	for i, x := range numbers {
		if x != numbers[0]+float64(i) {
			return false
		}
	}
	return numbers[0] == 0 || numbers[0] == 1
}
