package sweep

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/celldevs/celldevs/internal/outfile"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

// TableName is the name of the table in a sweep's folder.
const TableName = "results.csv"

// tablePatience is how long a sweep that has been cancelled may take over its table.
const tablePatience = 400 * time.Millisecond

// finishTable is saveTable, but leaves the table as it was rather than hold up a cancellation.
func (s *sweep) finishTable(ctx context.Context) (rows int, err error) {
	patient, giveUp := context.WithCancel(context.WithoutCancel(ctx))
	defer giveUp()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(tablePatience, giveUp) })()
	rows, err = s.saveTable(patient)
	if !errors.Is(err, context.Canceled) {
		return rows, err
	}
	return rows, cmp.Or(s.warn("the runs that have ended are kept, but "+TableName+" may lack some until the sweep is run again"), ctx.Err(), err)
}

// saveTable writes the table of all runs that have a record, those of other shards too.
// A shard that ends at the same moment may just have written a fuller one, so it looks again.
func (s *sweep) saveTable(ctx context.Context) (rows int, err error) {
	// A shard that is still adding records after so many tries will write the table itself.
	const tries = 5
	for range tries {
		file, err := outfile.Create(filepath.Join(s.folder.path, TableName))
		if err != nil {
			return 0, err
		}
		defer file.Discard()
		written, now := sha256.New(), sha256.New()
		rows, err = s.writeTable(ctx, io.MultiWriter(file, written))
		if err != nil {
			return 0, err
		}
		if err := file.Commit(); err != nil {
			return 0, err
		}
		if _, err := s.writeTable(ctx, now); err != nil || bytes.Equal(written.Sum(nil), now.Sum(nil)) {
			return rows, err
		}
	}
	return rows, nil
}

func (s *sweep) writeTable(ctx context.Context, w io.Writer) (rows int, err error) {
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
	err = s.folder.eachOutcome(ctx, s.points, func(run int, o *outcome) {
		table.Row(s.rowOf(run, o)...) // Flush reports a failure.
		rows++
	})
	return rows, cmp.Or(err, table.Flush())
}

func (s *sweep) rowOf(run int, o *outcome) (row []output.Field) {
	for axis := range s.Axes {
		row = append(row, output.Number(s.points.value(run, axis)))
	}
	status, values := "ok", o.figures
	if o.failure != "" {
		status, values = "failed", slices.Repeat([]float64{math.NaN()}, len(s.folder.columns))
	}
	row = append(row, output.Text(strconv.FormatUint(s.points.seed(run), 10)), output.Text(status))
	for _, x := range values {
		row = append(row, output.Number(x))
	}
	// One line for each run, for tools that count lines.
	firstLine, _, _ := strings.Cut(o.failure, "\n")
	return append(row, output.Text(firstLine))
}
