package sweep

import (
	"bytes"
	"crypto/sha256"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

// TableName is the name of the table in a sweep's folder.
const TableName = "results.csv"

// saveTable writes the table of all runs that have a record, those of other shards too.
// A shard that ends at the same moment may just have written a fuller one, so it looks again.
func (s *sweep) saveTable() (rows int, err error) {
	// A shard that is still adding records after so many tries will write the table itself.
	const tries = 5
	for range tries {
		file, err := output.Create(filepath.Join(s.folder.path, TableName))
		if err != nil {
			return 0, err
		}
		defer file.Discard()
		written, now := sha256.New(), sha256.New()
		if rows, err = s.writeTable(io.MultiWriter(file, written)); err != nil {
			return 0, err
		}
		if err := file.Commit(); err != nil {
			return 0, err
		}
		if _, err := s.writeTable(now); err != nil || bytes.Equal(written.Sum(nil), now.Sum(nil)) {
			return rows, err
		}
	}
	return rows, nil
}

func (s *sweep) writeTable(w io.Writer) (rows int, err error) {
	own := slices.Concat([]string{"seed", "status"}, s.folder.columns, []string{"error"})
	var header []string
	for _, axis := range s.Axes {
		name := strings.ToLower(axis.Name)
		if slices.Contains(own, name) {
			name = "parameter." + name
		}
		header = append(header, name)
	}
	table := output.NewCSV(w, append(header, own...)...)
	for index := range s.runs {
		at := s.point(index)
		o, err := s.folder.load(at.name)
		if err != nil {
			return 0, err
		}
		if o != nil {
			table.Row(rowOf(at, o, len(s.folder.columns))...) // Flush reports a failure.
			rows++
		}
	}
	return rows, table.Flush()
}

func rowOf(at point, o *outcome, figures int) (row []output.Field) {
	for _, x := range at.values {
		row = append(row, output.Number(x))
	}
	status, values := "ok", o.figures
	if o.failure != "" {
		status, values = "failed", slices.Repeat([]float64{math.NaN()}, figures)
	}
	row = append(row, output.Text(strconv.FormatUint(at.seed, 10)), output.Text(status))
	for _, x := range values {
		row = append(row, output.Number(x))
	}
	// One line for each run, for tools that count lines.
	firstLine, _, _ := strings.Cut(o.failure, "\n")
	return append(row, output.Text(firstLine))
}
