package grid

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/datafile"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// CSV reads a table as spreadsheets and scripts save it. It returns nil if a diagnostic is Fatal.
func CSV(path, text string, size []int) ([]float64, []rules.Diagnostic) {
	// A value is kept once in a list that grows, and once among the cells. Each has a separator, so a short text has few.
	rows, columns := table(size)
	release, err := reserve(min(rows*columns, len(text)), 3*8)
	if err != nil {
		return nil, []rules.Diagnostic{{Pos: rules.Position{File: path}, Message: err.Error()}}
	}
	defer release()
	d, others := dialects(text)
	best := readSheet(path, text, d).fit(size)
	for _, d := range others {
		if s := readSheet(path, text, d); s.isRectangular() {
			best = choose(best, s.fit(size), "spaces in a row may be one separator, or have undefined values between them; use commas")
		}
	}
	return best.cells, best.diagnostics
}

// A sheet is the numbers of a CSV file, before they are fitted to a space.
type sheet struct {
	findings
	dialect
	values []float64
	rows   []row
	// title is the last line above the numbers that has a word after its first field.
	title row
	// Where a decimal point, a comma, and a comma that cannot be one of thousands were first seen.
	point, comma, decimalComma field
}

// A row is a line of a sheet, other than a blank one or a remark.
type row struct {
	line int
	// The row is values[start:end]; the fields from filled on are empty.
	start, filled, end int
	// word is the first field that is no number, and nil if there is none; in a title, the first after the label.
	word *field
	// blanks counts the blank lines just above.
	blanks int
	// corner is set if the first field is empty; whole and decimal, if a number is written without and with a decimal mark.
	corner, whole, decimal bool
}

func (r row) isEmpty() bool { return r.filled == r.start }

// width counts the fields, and length those up to the last that is not empty.
func (r row) width() int  { return r.end - r.start }
func (r row) length() int { return r.filled - r.start }

func (r row) position() field { return field{line: r.line, column: 1} }

type field struct {
	text         string
	line, column int
}

// findings are the diagnostics of one way to read a file.
type findings struct {
	path        string
	diagnostics []rules.Diagnostic
	failed      bool
}

func (f *findings) report(severity rules.Severity, at field, format string, args ...any) {
	pos := rules.Position{File: f.path, Line: at.line, Column: at.column}
	f.diagnostics = append(f.diagnostics, rules.Diagnostic{Pos: pos, Severity: severity, Message: fmt.Sprintf(format, args...)})
	f.failed = f.failed || severity == rules.Fatal
}

func (f *findings) notANumber(word field) {
	f.report(rules.Fatal, word, "got %s, want a number, or nothing or ? for undefined", source.Quote(word.text))
}

func readSheet(path, text string, d dialect) *sheet {
	const maxFaults = 20
	s := &sheet{findings: findings{path: path}, dialect: d}
	r := csv.NewReader(strings.NewReader(text))
	r.Comma = d.separator
	r.FieldsPerRecord = -1
	r.ReuseRecord = true
	r.LazyQuotes = true
	r.TrimLeadingSpace = d.padded
	// The titles end with a row of numbers, or with the second that opens with a word: one such may be "Terrain, 2024".
	started, labelled := false, 0
	lastLine := 0
	for len(s.diagnostics) < maxFaults {
		record, err := r.Read()
		if err == io.EOF {
			break
		}
		if cause, ok := errors.AsType[*csv.ParseError](err); ok {
			s.report(rules.Fatal, field{line: cause.Line, column: cause.Column}, "%v", cause.Err)
			return s
		}
		first := strings.TrimSpace(record[0])
		if len(record) == 1 && first == "" && !quotedEmpty(text, r.InputOffset()) {
			continue
		}
		line, _ := r.FieldPos(0)
		blanks := line - lastLine - 1
		lastLine = line
		if isRemark(first) {
			continue
		}
		this, word := s.readRow(r, record)
		this.blanks = blanks
		switch {
		case word == nil:
			s.rows = append(s.rows, this)
			if this.word != nil && this.length() > 1 {
				labelled++
			}
			started = started || labelled > 1 || this.word == nil && !this.isEmpty()
		case started:
			s.notANumber(*word)
		default:
			this.word = word
			*s = sheet{findings: s.findings, dialect: d, values: s.values[:0], title: this}
			labelled = 0
		}
	}
	s.checkCommas()
	return s
}

// readRow adds the values of a record, and returns the first word after its first field, if any.
func (s *sheet) readRow(r *csv.Reader, record []string) (this row, word *field) {
	this = row{start: len(s.values), filled: len(s.values), corner: strings.TrimSpace(record[0]) == ""}
	this.line, _ = r.FieldPos(0)
	for i, written := range record {
		f := field{text: strings.TrimSpace(written)}
		f.line, f.column = r.FieldPos(i)
		x, ok := s.number(f)
		s.values = append(s.values, x)
		if f.text != "" {
			this.filled = len(s.values)
		}
		switch {
		case !ok && i == 0:
			this.word = new(f)
		case !ok && word == nil:
			word = new(f)
		case !(math.Abs(x) < math.MaxFloat64):
		case isWhole(f.text):
			this.whole = true
		default:
			this.decimal = true
		}
	}
	this.end = len(s.values)
	return this, word
}

func isWhole(number string) bool {
	for i := range len(number) {
		if c := number[i]; c == '.' || c == ',' || c == 'e' || c == 'E' {
			return false
		}
	}
	return true
}

// isRectangular reports whether the rows have one width. The first may lack the field above an index.
func (s *sheet) isRectangular() bool {
	for i, r := range s.rows {
		if missing := s.rows[len(s.rows)-1].width() - r.width(); missing != 0 && (i > 0 || missing != 1) {
			return false
		}
	}
	return !s.failed
}

// quotedEmpty reports whether the record that ends at an offset is "", which is how one empty field is written.
func quotedEmpty(text string, end int64) bool {
	return strings.HasSuffix(strings.TrimSuffix(text[:end], "\n"), `""`)
}

func isRemark(first string) bool {
	return strings.HasPrefix(first, "%") || strings.HasPrefix(first, "#") && !isUndefined(first) && !strings.ContainsAny(first[len(first)-1:], "!?")
}

func isUndefined(word string) bool {
	switch strings.ToLower(word) {
	case "", "na", "n/a", "#n/a", "<na>", "null", "none":
		return true
	}
	return false
}

func (s *sheet) number(f field) (float64, bool) {
	text := strings.Replace(f.text, "−", "-", 1)
	whole, fraction, hasComma := strings.Cut(text, ",")
	if hasComma {
		text = whole + "." + fraction
	}
	x, length := datafile.Number(text)
	switch {
	case length > 0 && length == len(text):
	case strings.EqualFold(text, "true"):
		return 1, true
	case strings.EqualFold(text, "false"):
		return 0, true
	default:
		return math.NaN(), isUndefined(text)
	}
	note := func(first *field, seen bool) {
		if seen && first.line == 0 {
			*first = f
		}
	}
	whole = strings.TrimLeft(whole, "+-")
	note(&s.point, !hasComma && strings.Contains(text, "."))
	note(&s.comma, hasComma)
	note(&s.decimalComma, hasComma && (len(fraction) != 3 || len(whole) > 3 || strings.Trim(whole, "0") == ""))
	return x, true
}

// checkCommas refuses a file in which a comma may mark thousands.
func (s *sheet) checkCommas() {
	switch {
	case s.comma.line == 0:
	case s.point.line != 0:
		s.report(rules.Fatal, s.comma, "got %s here and %s on line %d, want one decimal mark throughout and no marks of thousands",
			source.Quote(s.comma.text), source.Quote(s.point.text), s.point.line)
	case s.decimalComma.line == 0 && s.separator != ';':
		s.report(rules.Fatal, s.comma, "the comma in %s may mark decimals or thousands; write decimals with a point, and no marks of thousands", source.Quote(s.comma.text))
	}
}
