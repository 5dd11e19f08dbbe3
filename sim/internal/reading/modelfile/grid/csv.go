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
	s := sheet{path: path, separator: separator(text)}
	if s.read(text); s.failed {
		return nil, s.diagnostics
	}
	values := s.fit(table(size))
	return values, s.diagnostics
}

// A sheet is the numbers of a CSV file, before they are fitted to a space.
type sheet struct {
	path      string
	separator rune
	values    []float64
	rows      []row
	// title is the last line above the numbers, and the first word in it that is none.
	title field
	// Where a decimal point, a comma, and a comma that cannot be one of thousands were first seen.
	point, comma, decimalComma field

	diagnostics []rules.Diagnostic
	failed      bool
}

type row struct {
	line int
	// The row is values[start:end]; the fields from filled on are empty.
	start, filled, end int
	// label is the first field, if that is a word.
	label field
}

type field struct {
	text         string
	line, column int
}

func (s *sheet) report(severity rules.Severity, at field, format string, args ...any) {
	pos := rules.Position{File: s.path, Line: at.line, Column: at.column}
	s.diagnostics = append(s.diagnostics, rules.Diagnostic{Pos: pos, Severity: severity, Message: fmt.Sprintf(format, args...)})
	s.failed = s.failed || severity == rules.Fatal
}

// separator goes by the last line with a digit, since titles come first and may hold anything.
func separator(text string) rune {
	last := max(strings.LastIndexAny(text, "0123456789"), 0)
	line, _, _ := strings.Cut(text[strings.LastIndexByte(text[:last], '\n')+1:], "\n")
	var outside strings.Builder
	for i, part := range strings.Split(line, `"`) {
		if i%2 == 0 {
			outside.WriteString(part)
		} else {
			outside.WriteByte('0')
		}
	}
	bare := outside.String()
	// A tab that only pads a line separates nothing.
	for _, candidate := range ";|\t, " {
		if strings.ContainsRune(strings.TrimSpace(bare), candidate) && !(candidate == '\t' && strings.Contains(bare, ",\t")) {
			return candidate
		}
	}
	if strings.Contains(bare, "\t") {
		return '\t'
	}
	return ','
}

func (s *sheet) read(text string) {
	const maxFaults = 20
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.ReuseRecord, r.LazyQuotes = s.separator, -1, true, true
	r.TrimLeadingSpace = s.separator != '\t'
	started := false
	for len(s.diagnostics) < maxFaults {
		record, err := r.Read()
		if err == io.EOF {
			break
		}
		if cause, ok := errors.AsType[*csv.ParseError](err); ok {
			s.report(rules.Fatal, field{line: cause.Line, column: cause.Column}, "%v", cause.Err)
			return
		}
		first := strings.TrimSpace(record[0])
		if len(record) == 1 && first == "" && !quotedEmpty(text, r.InputOffset()) || isRemark(first) {
			continue
		}
		this := row{start: len(s.values), filled: len(s.values)}
		this.line, _ = r.FieldPos(0)
		var word field
		for i, written := range record {
			f := field{text: strings.TrimSpace(written)}
			f.line, f.column = r.FieldPos(i)
			x, ok := s.number(f)
			if s.values = append(s.values, x); f.text != "" {
				this.filled = len(s.values)
			}
			if !ok && i == 0 {
				this.label = f
			} else if !ok && word.line == 0 {
				word = f
			}
		}
		if this.end = len(s.values); word.line == 0 && this.filled == this.start+1 {
			word = this.label
		}
		switch {
		case word.line == 0:
			s.rows = append(s.rows, this)
			// One row that opens with a word may still be a title, such as "Terrain, 2024".
			started = started || this.filled > this.start && (this.label.line == 0 || len(s.rows) > 1)
		case started:
			s.notANumber(word)
		default:
			s.title, s.rows, s.values = word, nil, s.values[:0]
			s.point, s.comma, s.decimalComma = field{}, field{}, field{}
		}
	}
	s.checkCommas()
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
	case "", "na", "n/a", "#n/a", "null":
		return true
	}
	return false
}

func (s *sheet) notANumber(f field) {
	s.report(rules.Fatal, f, "got %s, want a number, or nothing or ? for undefined", source.Quote(f.text))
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
