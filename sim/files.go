package sim

import (
	"errors"
	"fmt"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/internal/outfile"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// A run is what the recorders of one call of Run can prepare before the engine starts.
type run struct {
	model     *Model
	options   engine.Options
	paths     outfile.Paths
	files     []*outfile.File
	finishers []func(*Result) error
	// releases end the claims on memory.
	releases []func()
	// frames holds those of GIFs until the end.
	frames *output.Spool
	// style is that of the recorder that is starting.
	style Style
}

func newRun(m *Model) *run { return &run{model: m, frames: output.NewSpool("")} }

// startRecorders lets each recorder check its paths and say what it needs from the engine.
func (r *run) startRecorders(recorders []Recorder) error {
	for _, recorder := range recorders {
		if recorder.start == nil {
			continue
		}
		if err := recorder.start(r); err != nil {
			return err
		}
	}
	return nil
}

// create checks that a file can be written, and discards it unless it gets committed.
func (r *run) create(path string) (*outfile.File, error) {
	if err := r.paths.Add(path); err != nil {
		return nil, err
	}
	file, err := outfile.Create(path)
	if err != nil {
		return nil, err
	}
	r.files = append(r.files, file)
	return file, nil
}

// reserve refuses a recording whose values will not fit in memory, and keeps room for them.
func (r *run) reserve(what string, values int64) error {
	release, err := memory.Reserve(8 * values)
	if err != nil {
		return fmt.Errorf("%s would need %w", what, err)
	}
	r.releases = append(r.releases, release)
	return nil
}

// writeAtEnd arranges for a file that is written once the run has succeeded.
func (r *run) writeAtEnd(path string, write func(*outfile.File, *Result) error) error {
	file, err := r.create(path)
	if err != nil {
		return err
	}
	r.commitAtEnd(file, func(result *Result) error { return write(file, result) })
	return nil
}

// commitAtEnd arranges for a file to be completed, and given its path, once the run has succeeded.
func (r *run) commitAtEnd(file *outfile.File, complete func(*Result) error) {
	r.finishers = append(r.finishers, func(result *Result) error {
		if err := complete(result); err != nil {
			return err
		}
		return file.Commit()
	})
}

// finish completes every file. One that fails does not lose the others.
func (r *run) finish(result *Result) error {
	var err error
	for _, finish := range r.finishers {
		err = errors.Join(err, finish(result))
	}
	return err
}

func (r *run) discardFiles() {
	for _, file := range r.files {
		file.Discard()
	}
	r.frames.Close()
	for _, release := range r.releases {
		release()
	}
}
