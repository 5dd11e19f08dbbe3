package output

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
)

// A Field is one cell of a CSV row, made by Text, Number or Int.
type Field struct{ spelling string }

// Text returns a field that a spreadsheet shows as text. What it would take for a formula
// gets a leading apostrophe.
func Text(s string) Field {
	if start := strings.TrimLeft(s, " \t\r\n"); start != "" && strings.IndexByte("=+-@", start[0]) >= 0 {
		return Field{"'" + s}
	}
	return Field{s}
}

// Number returns the shortest field that reads back as x. The undefined number is NaN.
func Number(x float64) Field { return Field{string(appendNumber(make([]byte, 0, 32), x))} }

func appendNumber(text []byte, x float64) []byte {
	if size := max(x, -x); size >= 1e-4 && size < 1e15 {
		return strconv.AppendFloat(text, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(text, x, 'g', -1, 64)
}

// WriteCSVGrid writes count values in rows of some length, in memory that does not grow with a row.
func WriteCSVGrid(w io.Writer, count, length int64, read func(from int64, dst []float64)) error {
	values := make([]float64, min(count, shortStretch))
	var text []byte
	for from := int64(0); from < count; from += shortStretch {
		values = values[:min(count-from, shortStretch)]
		read(from, values)
		text = text[:0]
		for i, x := range values {
			end := byte(',')
			if (from+int64(i)+1)%length == 0 {
				end = '\n'
			}
			text = append(appendNumber(text, x), end)
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
	}
	return nil
}

// Int returns a whole number as a field.
func Int(n int64) Field { return Field{strconv.FormatInt(n, 10)} }

// A CSV writes rows of comma-separated fields.
type CSV struct {
	writer *csv.Writer
	row    []string
}

// NewCSV returns a writer whose first row holds the names of the columns, if there are any.
func NewCSV(w io.Writer, columns ...string) *CSV {
	c := &CSV{writer: csv.NewWriter(w)}
	if len(columns) > 0 {
		header := make([]Field, len(columns))
		for i, name := range columns {
			header[i] = Text(name)
		}
		c.Row(header...) // Flush reports a failure.
	}
	return c
}

// Row writes one row.
func (c *CSV) Row(fields ...Field) error {
	c.row = c.row[:0]
	for _, f := range fields {
		c.row = append(c.row, f.spelling)
	}
	return c.writer.Write(c.row)
}

// Flush writes the buffered rows, and returns the first error of any row.
func (c *CSV) Flush() error {
	c.writer.Flush()
	return c.writer.Error()
}
