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
	options.Files = &runFiles{newRun(m), o.Recorders}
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
}

func (f *runFiles) Open(o *engine.Options) error {
	if o.Checkpoint != "" {
		file, err := f.run.create(o.Checkpoint)
		if err != nil {
			return err
		}
		if err := checkpoint.CheckFile(o.Checkpoint, file); err != nil {
			return err
		}
	}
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
