// Package sweep runs a model for every combination of some parameters and seeds, and gathers
// a table with a row for each run.
package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/guard"
	"github.com/celldevs/celldevs/sim/internal/running/loading"
)

// A Tally counts runs.
type Tally struct {
	// Runs are all those of the plan, and Rows those in the table, whichever shard did them.
	Runs, Rows int
	// The runs of this shard were either Kept from before, or Missing.
	Kept, Missing int
	// Of the missing, these have now ended.
	Succeeded, Failed int
}

// Run does those runs of a plan that have not yet succeeded in a folder, which it makes if need be,
// and writes the table [TableName] there. Several shards may work in one folder at once.
//
// A run that fails is counted and has a row, and is no error. If ctx is cancelled, the runs that
// have ended are kept. A folder with runs of another model or stop time is refused.
func Run(ctx context.Context, p Plan, folder string) (Tally, error) {
	s, err := prepare(p, folder)
	if err != nil {
		return Tally{}, err
	}
	missing, err := s.findMissing()
	if err != nil {
		return Tally{}, err
	}
	cpus := cmp.Or(p.Run.CPUs, runtime.GOMAXPROCS(0))
	jobs := max(1, min(cmp.Or(p.Jobs, cpus), len(missing)))
	s.Run.CPUs = max(1, cpus/jobs)
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for _, index := range missing {
		if running.Err() != nil {
			break
		}
		group.Go(func() error { return s.do(running, s.point(index)) })
	}
	failure := cmp.Or(group.Wait(), ctx.Err())
	s.tally.Rows, err = s.saveTable()
	return s.tally, cmp.Or(failure, err)
}

type sweep struct {
	Plan
	runs   int
	folder *folder

	mutex sync.Mutex
	tally Tally
}

func prepare(p Plan, path string) (*sweep, error) {
	if p.Load == nil || path == "" {
		return nil, errors.New("a sweep needs a function that loads its model, and a folder")
	}
	p.Load = loading.Checked(p.Load)
	model, err := p.Load()
	if err != nil {
		return nil, err
	}
	s := &sweep{Plan: p, folder: &folder{path: path, settings: settingsOf(model, &p)}}
	if s.runs, err = p.check(model); err != nil {
		return nil, err
	}
	s.Keep = nil
	for _, kind := range p.Keep {
		switch kind = strings.ToLower(strings.TrimPrefix(kind, ".")); kind {
		case "npy", "csv", "png", "vti", "html":
			s.Keep = append(s.Keep, kind)
		default:
			return nil, fmt.Errorf("got %q to keep, want npy, csv, png, vti or html", kind)
		}
	}
	if p.Quantity != (sim.Quantity{}) || slices.ContainsFunc(s.Keep, func(kind string) bool { return kind != "html" }) {
		if _, err := model.SpaceOf(p.Quantity); err != nil {
			return nil, err
		}
	}
	s.folder.columns, _ = newSummary(model, &p).figures(sim.Stats{})
	if err := os.MkdirAll(s.folder.runs(), 0o777); err != nil {
		return nil, err
	}
	for _, path := range []string{filepath.Join(path, TableName), s.folder.file(s.point(0).name, "json")} {
		file, err := output.Create(path)
		if err != nil {
			return nil, err
		}
		file.Discard()
	}
	return s, nil
}

// findMissing lists the runs of the shard that have no good record, or lack a file that is to be kept.
func (s *sweep) findMissing() (missing []int, err error) {
	for index := range s.runs {
		name := s.point(index).name
		// The records of other shards are read too, so that a wrong folder is refused before any work.
		o, err := s.folder.load(name)
		if err != nil {
			return nil, err
		}
		if !s.inShard(index) {
			continue
		}
		done := o != nil && o.failure == ""
		for _, kind := range s.Keep {
			_, err := os.Stat(s.folder.file(name, kind))
			done = done && err == nil
		}
		if done {
			s.tally.Kept++
		} else {
			missing = append(missing, index)
		}
	}
	s.tally.Runs, s.tally.Missing = s.runs, len(missing)
	return missing, nil
}

// do makes one run and records it. It returns only an error that must end the whole sweep.
func (s *sweep) do(ctx context.Context, at point) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var set []sim.LoadOption
	for i, axis := range s.Axes {
		set = append(set, sim.Set(axis.Name, at.values[i]))
	}
	model, failure := s.Load(set...)
	// Each run reads the files anew, and someone may be editing them.
	if plain, err := s.Load(); err != nil || fingerprint(plain) != s.folder.settings.Model {
		return errors.Join(errors.New("the model has changed since the sweep began"), err)
	}
	var o outcome
	var warnings []string
	if failure == nil {
		o.figures, warnings, failure = s.simulate(ctx, model, at)
	}
	if failure != nil {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		o = outcome{failure: cmp.Or(failure.Error(), "failed")}
	}
	if err := s.folder.save(at.name, o, warnings); err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if failure != nil {
		s.tally.Failed++
	} else {
		s.tally.Succeeded++
	}
	if s.Finished != nil {
		return guard.Do(func() { s.Finished(at.name, failure, s.tally) })
	}
	return nil
}

func (s *sweep) simulate(ctx context.Context, model *sim.Model, at point) (figures []float64, warnings []string, err error) {
	options, summary := s.Run, newSummary(model, &s.Plan)
	options.Seed, options.Recorders = at.seed, nil
	options.Warn = func(message string) { warnings = append(warnings, message) }
	summary.watch(&options, s.Probes)
	for _, kind := range s.Keep {
		recorder := sim.RecordFinal(s.folder.file(at.name, kind), s.Quantity)
		if kind == "html" {
			recorder = sim.RecordPage(s.folder.file(at.name, kind), sim.Page{Quantity: s.Quantity, Probes: s.Probes})
		}
		options.Recorders = append(options.Recorders, recorder)
	}
	result, err := sim.Run(ctx, model, options)
	if err == nil {
		err = summary.read(result)
	}
	if err != nil {
		return nil, warnings, err
	}
	_, figures = summary.figures(result.Stats)
	return figures, warnings, nil
}
