// Package sweep runs a model for every combination of some parameters and seeds, and writes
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

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/internal/outfile"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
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
// have ended are kept, and the table is written only if that is quick. A folder with runs of another
// model or stop time is refused. One that an earlier release began goes on with its text and arithmetic.
func Run(ctx context.Context, p Plan, folder string) (Tally, error) {
	s, err := prepare(ctx, p, folder)
	if err != nil {
		return Tally{}, err
	}
	missing, err := s.findMissing(ctx)
	if err != nil {
		return Tally{}, err
	}
	for _, flaw := range s.flaws {
		if err := s.warn(flaw); err != nil {
			return Tally{}, err
		}
	}
	failure := s.doAll(ctx, missing)
	s.tally.Rows, err = s.finishTable(ctx)
	return s.tally, cmp.Or(failure, err, s.reportWarnings())
}

type sweep struct {
	Plan
	points *points
	folder *folder
	// fingerprint is that of the model as Load gives it. The runs have it in the folder's edition, with its flaws.
	fingerprint string
	edition     load.Edition
	flaws       []string
	jobs        int
	// memory is shared by the runs, but for one that did not fit beside the others.
	memory sync.RWMutex

	mutex sync.Mutex
	tally Tally
	// warned counts the runs that had warnings, of which firstWarned comes first in the table.
	warned, firstWarned int
	firstWarning        string
}

func prepare(ctx context.Context, p Plan, path string) (*sweep, error) {
	if p.Load == nil || path == "" {
		return nil, errors.New("a sweep needs a function that loads its model, and a folder")
	}
	present, err := p.load()
	if err != nil {
		return nil, err
	}
	s := &sweep{Plan: p, folder: &folder{path: path}, fingerprint: present.Fingerprint()}
	begun, err := s.folder.asBegun(ctx, present)
	if err != nil {
		return nil, err
	}
	model := (*sim.Model)(begun)
	if err := cmp.Or(p.check(model), s.chooseKept(model)); err != nil {
		return nil, err
	}
	s.points = newPoints(&p)
	s.edition, s.flaws = begun.Edition(), begun.Flaws()
	s.folder.settings = settingsOf(begun, &p)
	s.folder.columns, _ = newSummary(model, &p).figures(sim.Stats{})
	if err := os.MkdirAll(s.folder.runs(), 0o777); err != nil {
		return nil, err
	}
	for _, path := range []string{filepath.Join(path, TableName), s.folder.file(s.points.name(0), "json")} {
		file, err := outfile.Create(path)
		if err != nil {
			return nil, err
		}
		file.Discard()
	}
	return s, nil
}

// chooseKept checks the kinds of file to keep, and that the model has what they show.
func (s *sweep) chooseKept(model *sim.Model) error {
	s.Keep = slices.Clone(s.Keep)
	for i, kind := range s.Keep {
		s.Keep[i] = strings.ToLower(strings.TrimPrefix(kind, "."))
		if !slices.Contains([]string{"npy", "csv", "png", "vti", "html"}, s.Keep[i]) {
			return fmt.Errorf("got %q to keep, want npy, csv, png, vti or html", s.Keep[i])
		}
	}
	if s.Quantity == (sim.Quantity{}) && !slices.ContainsFunc(s.Keep, func(kind string) bool { return kind != "html" }) {
		return nil
	}
	_, err := model.SpaceOf(s.Quantity)
	return err
}

// findMissing lists the runs of the shard that have no good record, or lack a file that is to be kept.
func (s *sweep) findMissing(ctx context.Context) (missing []int, err error) {
	done := make([]bool, s.points.count)
	// The records of other shards are read too, so that a wrong folder is refused before any work.
	err = s.folder.eachOutcome(ctx, s.points, func(run int, o *outcome) {
		done[run] = o.failure == "" && s.inShard(run) && s.hasKeptFiles(run)
	})
	for run := range done {
		if done[run] {
			s.tally.Kept++
		} else if s.inShard(run) {
			missing = append(missing, run)
		}
	}
	s.tally.Runs, s.tally.Missing = s.points.count, len(missing)
	return missing, err
}

func (s *sweep) hasKeptFiles(run int) bool {
	return !slices.ContainsFunc(s.Keep, func(kind string) bool {
		_, err := os.Stat(s.folder.file(s.points.name(run), kind))
		return err != nil
	})
}

// doAll does some runs, which are in order, across the cores.
func (s *sweep) doAll(ctx context.Context, runs []int) error {
	cpus := cmp.Or(s.Run.CPUs, runtime.GOMAXPROCS(0))
	s.jobs = max(1, min(cmp.Or(s.Jobs, cpus), len(runs)))
	s.Run.CPUs = max(1, cpus/s.jobs)
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(s.jobs)
	var latest *combination
	for i, run := range runs {
		if running.Err() != nil {
			break
		}
		if i == 0 || s.points.combination(run) != s.points.combination(runs[i-1]) {
			latest = &combination{}
		}
		shared := latest
		group.Go(func() error { return s.do(running, shared, run) })
	}
	failure := group.Wait()
	// A load that the cancellation cut short is no change in the model.
	return cmp.Or(ctx.Err(), failure)
}

// do makes one run and records it. It returns only an error that must end the whole sweep.
func (s *sweep) do(ctx context.Context, c *combination, run int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	s.loadOnce(c, run)
	if c.fatal != nil {
		return c.fatal
	}
	var o outcome
	failure := c.failure
	if failure == nil {
		o, failure = s.simulateInMemory(ctx, (*sim.Model)(c.model), run)
	}
	if failure != nil {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		o.failure = cmp.Or(failure.Error(), "failed")
	}
	if err := s.folder.save(s.points.name(run), o); err != nil {
		return err
	}
	return s.count(run, o.warnings, failure)
}

// simulateInMemory tries a run again alone if it ran out of memory beside others.
func (s *sweep) simulateInMemory(ctx context.Context, model *sim.Model, run int) (outcome, error) {
	s.memory.RLock()
	o, err := s.simulate(ctx, model, run)
	s.memory.RUnlock()
	if s.jobs == 1 || !errors.As(err, new(*memory.Shortage)) {
		return o, err
	}
	s.memory.Lock()
	defer s.memory.Unlock()
	return s.simulate(ctx, model, run)
}

func (s *sweep) simulate(ctx context.Context, model *sim.Model, run int) (o outcome, err error) {
	if err := ctx.Err(); err != nil {
		return o, err
	}
	options := s.Run
	options.Seed = s.points.seed(run)
	options.Recorders = nil
	options.Warn = func(message string) { o.warnings = append(o.warnings, message) }
	summary := newSummary(model, &s.Plan)
	summary.watch(&options, s.Probes)
	for _, kind := range s.Keep {
		path := s.folder.file(s.points.name(run), kind)
		recorder := sim.RecordFinal(path, s.Quantity)
		if kind == "html" {
			recorder = sim.RecordPage(path, sim.Page{Quantity: s.Quantity, Probes: s.Probes})
		}
		options.Recorders = append(options.Recorders, recorder)
	}
	result, err := sim.Run(ctx, model, options)
	if err == nil {
		err = summary.read(result)
	}
	if err == nil {
		_, o.figures = summary.figures(result.Stats)
	}
	return o, err
}

// count adds a run that has ended to the tally, and tells Finished.
func (s *sweep) count(run int, warnings []string, failure error) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if failure != nil {
		s.tally.Failed++
	} else {
		s.tally.Succeeded++
	}
	if len(warnings) > 0 {
		if s.warned == 0 || run < s.firstWarned {
			s.firstWarned, s.firstWarning = run, warnings[0]
		}
		s.warned++
	}
	if s.Finished == nil {
		return nil
	}
	return guard.Do(func() { s.Finished(s.points.name(run), failure, s.tally) })
}

func (s *sweep) reportWarnings() error {
	if s.warned == 0 {
		return nil
	}
	return s.warn(fmt.Sprintf("%d of the runs had warnings, which their records hold; the first is %s: %s",
		s.warned, s.points.name(s.firstWarned), s.firstWarning))
}

func (s *sweep) warn(message string) error {
	if s.Warn == nil {
		return nil
	}
	return guard.Do(func() { s.Warn(message) })
}
