package scaling

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/celldevs/celldevs/internal/outfile"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

// A file is begun before the study, and filled after it.
type file struct {
	*outfile.File
	fill func(*Result, io.Writer) error
}

type files []file

// createFiles returns those that it has begun even if it fails.
func createFiles(o Options) (all files, err error) {
	var paths outfile.Paths
	add := func(path string, fill func(*Result, io.Writer) error) error {
		if path == "" {
			return nil
		}
		if err := paths.Add(path); err != nil {
			return err
		}
		created, err := outfile.Create(path)
		if err != nil {
			return err
		}
		all = append(all, file{created, fill})
		return nil
	}
	if ending := strings.ToLower(filepath.Ext(o.Chart)); ending != "" && ending != ".svg" {
		return nil, fmt.Errorf("cannot write %s: got the ending %s, want .svg", o.Chart, ending)
	}
	err = add(o.CSV, (*Result).writeCSV)
	if err == nil {
		err = add(o.Chart, (*Result).writeChart)
	}
	return all, err
}

func (all files) write(s *Result) (failures error) {
	for _, f := range all {
		err := f.fill(s, f)
		if err == nil {
			err = f.Commit()
		}
		failures = errors.Join(failures, err)
	}
	return failures
}

func (all files) discard() {
	for _, f := range all {
		f.Discard()
	}
}

// csvVersion rises when a column changes its meaning or goes.
const csvVersion = 1

var csvColumns = []string{
	"version", "kind", "cpus", "size", "tiles",
	"cells", "evaluations", "wall_s", "fastest_s", "slowest_s", "speedup", "efficiency",
	"messages", "null_messages", "nulls_per_message", "recoveries", "blocked",
	"load_s", "setup_s", "recovery_s", "work_s", "span_s", "projected_low", "projected_high", "miss",
}

// A row holds the columns that apply to its kind. The others stay empty.
type row map[string]output.Field

func (s *Result) writeCSV(w io.Writer) error {
	table := output.NewCSV(w, csvColumns...)
	write := func(kind string, cpus, tiles int, size float64, r row) {
		r["version"], r["kind"] = output.Int(csvVersion), output.Text(kind)
		r["cpus"], r["tiles"] = output.Int(int64(cpus)), output.Int(int64(tiles))
		if s.Weak != "" {
			r["size"] = output.Number(size)
		}
		fields := make([]output.Field, len(csvColumns))
		for i, column := range csvColumns {
			fields[i] = r[column]
		}
		_ = table.Row(fields...) // Flush returns the error.
	}
	for _, p := range s.Points {
		kind := "measured"
		if s.shares(p) {
			kind = "oversubscribed"
		}
		write(kind, p.CPUs, p.Tiles, p.Size, row{
			"cells": output.Int(p.Cells), "evaluations": output.Int(p.Evaluations),
			"wall_s": seconds(p.Wall), "fastest_s": seconds(p.Fastest), "slowest_s": seconds(p.Slowest),
			"speedup": output.Number(p.Speedup), "efficiency": output.Number(p.Efficiency()),
			"messages": output.Int(p.Messages), "null_messages": output.Int(p.NullMessages),
			"nulls_per_message": output.Number(p.nullsPerMessage()), "recoveries": output.Int(p.Recoveries), "blocked": output.Number(p.Blocked),
		})
	}
	for _, p := range s.Projections {
		r := row{
			"load_s": seconds(p.Load), "setup_s": seconds(p.Setup), "recovery_s": seconds(p.Recovery),
			"work_s": seconds(p.Work), "span_s": seconds(p.Span), "projected_low": output.Number(p.Low), "projected_high": output.Number(p.High),
		}
		if point, ok := s.check(p); ok {
			r["miss"] = output.Number(p.miss(point.Speedup))
		}
		write("projected", p.CPUs, p.Tiles, p.Size, r)
	}
	return table.Flush()
}

func seconds(t time.Duration) output.Field { return output.Number(ratio(t, time.Second)) }
