package sim

import (
	"errors"
	"fmt"

	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// prepare returns what the engine needs to start a simulation.
func prepare(m *Model, o Options) (*model.Model, engine.Options, error) {
	if err := m.usable(); err != nil {
		return nil, engine.Options{}, err
	}
	m, err := m.asSavedIn(o.Resume)
	if err != nil {
		return nil, engine.Options{}, fmt.Errorf("cannot resume from %s: %w", o.Resume, err)
	}
	options, err := o.forEngine(m.checked())
	options.AsVersion1 = m.loaded().Edition().Version1
	options.Flaws = m.loaded().Flaws()
	options.Files = &runFiles{run: newRun(m), recorders: o.Recorders, checkpoints: map[string]bool{}}
	return m.checked(), options, err
}

// asSavedIn returns the model in the edition that a checkpoint was made with.
func (m *Model) asSavedIn(path string) (*Model, error) {
	if path == "" {
		return m, nil
	}
	origin, found := engine.OriginOf(path)
	if !found {
		return m, nil
	}
	saved, err := m.loaded().Find(origin.Fingerprint, origin.AsVersion1)
	return (*Model)(saved), err
}

// runFiles lets the engine open, commit and discard the files of the recorders.
type runFiles struct {
	run       *run
	recorders []Recorder
	// checkpoints has the paths that are taken by those, and so may be written again.
	checkpoints map[string]bool
}

func (f *runFiles) AddCheckpoint(path string) error {
	if f.checkpoints[path] {
		return nil
	}
	if err := checkpoint.CheckPath(path); err != nil {
		return err
	}
	err := f.run.paths.Add(path)
	f.checkpoints[path] = err == nil
	return err
}

func (f *runFiles) Open(o *engine.Options) error {
	f.run.options = *o
	err := f.run.startRecorders(f.recorders)
	o.Recorders = f.run.options.Recorders
	return err
}

func (f *runFiles) Commit(ended *engine.Result) error {
	f.run.options.Until = ended.Until
	return f.run.finish(newResult(ended))
}

func (f *runFiles) Discard() { f.run.discardFiles() }

func needFunction(given bool) error {
	if !given {
		return errors.New("got nil, want a function to call")
	}
	return nil
}
