package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
	"github.com/celldevs/celldevs/sim/internal/running/handle"
)

// Run simulates a model until its stop time, all of that time included, or until nothing is due.
//
// If ctx is cancelled, it returns an error that wraps the context's. A fault in a cell's rules is
// a *lattice.Fault. After either no file is written but checkpoints. If only a file at the end fails,
// the last checkpoint included, Run writes the others and returns the result as well as the error.
// A panic in a function that the model or the options hold is an error too.
func Run(ctx context.Context, m *Model, o Options) (*Result, error) {
	if err := m.usable(); err != nil {
		return nil, err
	}
	r := &run{model: m, frames: output.NewSpool("")}
	defer r.discardFiles()
	var err error
	if r.options, err = o.forEngine(m.checked()); err != nil {
		return nil, err
	}
	ctx, notified := guardNotifications(ctx, &r.options)
	defer notified.cancel()
	if err := r.prepareCheckpoints(o); err != nil {
		return nil, err
	}
	for _, recorder := range o.Recorders {
		if recorder.start == nil {
			continue
		}
		if err := recorder.start(r); err != nil {
			return nil, err
		}
	}
	(*handle.Model)(m).Instrument(&r.options)
	ended, err := engine.Run(ctx, m.checked(), r.options)
	if err != nil {
		return nil, cmp.Or(notified.failure, err)
	}
	result := &Result{Stats: statsOf(ended.Stats), model: m, ended: ended}
	err = errors.Join(notified.failure, ended.Unsaved)
	for _, finish := range r.finishers {
		// One file that fails does not lose the others.
		err = errors.Join(err, finish(result))
	}
	return result, err
}

// A run is what the recorders of one call of Run can prepare before the engine starts.
type run struct {
	model     *Model
	options   engine.Options
	files     []*output.File
	finishers []func(*Result) error
	// frames holds those of GIFs until the end.
	frames *output.Spool
	// style is that of the recorder that is starting.
	style Style
}

// create checks that a file can be written, and discards it unless it gets committed.
func (r *run) create(path string) (*output.File, error) {
	file, err := output.Create(path)
	if err != nil {
		return nil, err
	}
	for _, other := range r.files {
		if file.Replaces(other) {
			return nil, fmt.Errorf("cannot write %s: two outputs have that path", path)
		}
	}
	r.files = append(r.files, file)
	return file, nil
}

// writeAtEnd arranges for a file that is written once the run has succeeded.
func (r *run) writeAtEnd(path string, write func(*output.File, *Result) error) error {
	file, err := r.create(path)
	if err != nil {
		return err
	}
	r.commitAtEnd(file, func(result *Result) error { return write(file, result) })
	return nil
}

// commitAtEnd arranges for a file to be completed, and given its path, once the run has succeeded.
func (r *run) commitAtEnd(file *output.File, complete func(*Result) error) {
	r.finishers = append(r.finishers, func(result *Result) error {
		if err := complete(result); err != nil {
			return err
		}
		return file.Commit()
	})
}

func (r *run) discardFiles() {
	for _, file := range r.files {
		file.Discard()
	}
	r.frames.Close()
}
