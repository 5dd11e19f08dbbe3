package sweep

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/internal/outfile"
)

// recordVersion is the latest of the files in a sweep's folder. A key that changes or goes needs a new one.
const recordVersion = 2

// A record is the file that a run leaves. Each run has its own, so shards need no lock.
type record struct {
	Version  int      `json:"version"`
	Settings settings `json:"settings"`
	// Error is empty if the run succeeded.
	Error    string   `json:"error,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	// Figures are text because JSON has no NaN.
	Figures map[string]string `json:"figures,omitempty"`
}

// A folder holds the records of a sweep, and its table.
type folder struct {
	path     string
	settings settings
	// columns names the figures that a record must have.
	columns []string
}

func (f *folder) runs() string { return filepath.Join(f.path, "runs") }

func (f *folder) file(run, kind string) string { return filepath.Join(f.runs(), run+"."+kind) }

// An outcome is a run's figures in the order of the columns, or else why it failed.
type outcome struct {
	figures  []float64
	failure  string
	warnings []string
}

// list yields the names of the runs that have a record, in no order.
func (f *folder) list(ctx context.Context) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		dir, err := os.Open(f.runs())
		if err != nil {
			if !errors.Is(err, fs.ErrNotExist) {
				yield("", err)
			}
			return
		}
		defer dir.Close()
		for err == nil {
			var files []string
			files, err = dir.Readdirnames(1024)
			for _, file := range files {
				if ctx.Err() != nil {
					yield("", ctx.Err())
					return
				}
				if run, ok := strings.CutSuffix(file, ".json"); ok && !yield(run, nil) {
					return
				}
			}
		}
		if err != io.EOF {
			yield("", err)
		}
	}
}

// eachOutcome visits the runs that have a good record, in order. It opens no other file, so it is quick
// for a large plan that has hardly begun.
func (f *folder) eachOutcome(ctx context.Context, runs *points, visit func(run int, o *outcome)) error {
	unread := map[string]bool{}
	for name, err := range f.list(ctx) {
		if err != nil {
			return err
		}
		unread[name] = true
	}
	var name []byte
	for run := 0; run < runs.count && len(unread) > 0; run++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		name = runs.spellName(name, run)
		if !unread[string(name)] {
			continue
		}
		delete(unread, string(name))
		o, err := f.load(string(name))
		if err != nil {
			return err
		}
		if o != nil {
			visit(run, o)
		}
	}
	return nil
}

// settingsOf returns those of a run that has succeeded.
func (f *folder) settingsOf(run string) (settings, bool) {
	var r record
	data, err := os.ReadFile(f.file(run, "json"))
	ok := err == nil && json.Unmarshal(data, &r) == nil && r.Version >= 1 && r.Error == ""
	return r.Settings, ok
}

// load returns nil for a run that has no record, or a damaged one, or one that lacks a figure.
func (f *folder) load(run string) (*outcome, error) {
	path := f.file(run, "json")
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return f.parse(path, data)
}

func (f *folder) parse(path string, data []byte) (*outcome, error) {
	var r record
	damaged := json.Unmarshal(data, &r) != nil
	switch difference := r.Settings.difference(f.settings); {
	case r.Version > recordVersion:
		return nil, fmt.Errorf("%s: got version %d of the format, want at most %d; it is from a newer celldevs", path, r.Version, recordVersion)
	case damaged || r.Version < 1 || r.Error != "" && difference != "":
		return nil, nil
	case difference != "":
		return nil, fmt.Errorf("%s was made with %s; choose another folder, or remove this one", path, difference)
	case r.Error != "":
		return &outcome{failure: r.Error}, nil
	}
	figures := make([]float64, len(f.columns))
	for i, column := range f.columns {
		var err error
		figures[i], err = strconv.ParseFloat(r.Figures[column], 64)
		if err != nil {
			return nil, nil
		}
	}
	return &outcome{figures: figures}, nil
}

func (f *folder) save(run string, o outcome) error {
	r := record{Version: f.settings.version(), Settings: f.settings, Error: o.failure, Warnings: o.warnings, Figures: map[string]string{}}
	for i, x := range o.figures {
		r.Figures[f.columns[i]] = spell(x)
	}
	file, err := outfile.Create(f.file(run, "json"))
	if err != nil {
		return err
	}
	defer file.Discard()
	encoder := json.NewEncoder(file)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(r); err != nil {
		return err
	}
	return file.Commit()
}
