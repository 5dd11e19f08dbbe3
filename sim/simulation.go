package sim

import (
	"context"
	"fmt"
	"time"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// A Simulation is a run that a program takes step by step: it advances the model, reads grids, sends
// inputs and goes on. However the steps are cut, the result and the files are those of one [Run].
//
// Only Now and StopTime may be called during another call, as from a callback or a second goroutine.
// The other methods then return an error.
type Simulation engine.Simulation

func (s *Simulation) engine() *engine.Simulation { return (*engine.Simulation)(s) }

// Start prepares a simulation at time 0, or at the time of Options.Resume. The caller must close it.
// Cancelling ctx stops it as it stops [Run].
func Start(ctx context.Context, m *Model, o Options) (*Simulation, error) {
	checked, options, err := prepare(m, o)
	if err != nil {
		return nil, err
	}
	options.TakesInputs = true
	s, err := engine.Start(ctx, checked, options)
	return (*Simulation)(s), err
}

// Now returns the model time that has been reached.
func (s *Simulation) Now() time.Duration { return s.engine().Now() }

// StopTime returns the time past which the simulation cannot go: Options.Until, or else the model's own.
func (s *Simulation) StopTime() time.Duration { return s.engine().Until() }

// Advance simulates up to a time from Now to StopTime, all of that time included. With [Forever] it goes on
// until nothing is due, and no input can follow. After a fault or a cancellation, only Close works.
func (s *Simulation) Advance(to time.Duration) error { return s.engine().Advance(to) }

// Grid returns a copy of the present values of a quantity. A port has the last value that was sent on it.
// Cells have no values before time 0 has been simulated, so Grid does that if no call has.
func (s *Simulation) Grid(q Quantity) (Grid, error) {
	var grid Grid
	err := s.engine().Read(func(present *engine.Result) error {
		view, err := newResult(present).Grid(q)
		if err != nil {
			return err
		}
		release, err := memory.Reserve(8 * view.space.Cells())
		if err != nil {
			return fmt.Errorf("a copy of %d cells needs %w", view.space.Cells(), err)
		}
		defer release()
		values := view.Values()
		grid = view
		grid.read = func(from int64, dst []float64) { copy(dst, values[from:]) }
		return nil
	})
	return grid, err
}

// Send plans inputs to the top model, for times that have not been simulated: after Now, or from 0 on in
// a new simulation. Those of one time arrive after Options.Events, in the order sent. If one is refused, all are.
//
// Cells are compiled for the model and Options.Events alone. A tuple longer than any in those is refused,
// and small inputs do not lower the default tolerance as they would in Options.Events.
func (s *Simulation) Send(events ...Event) error {
	m := s.engine().Model()
	if m == nil {
		return s.engine().Send(nil) // It says what is missing.
	}
	resolved, err := resolveEvents(events, m.Inputs)
	if err != nil {
		return err
	}
	return s.engine().Send(resolved)
}

// Save writes a checkpoint of the present state, with the inputs that have been sent for later times.
// Recorders of frames, probes and activation maps keep a copy for it only if Options.Checkpoint is set,
// so with any of those it must be.
func (s *Simulation) Save(path string) error { return s.engine().Save(path) }

// Close ends the simulation as [Run] would with Now as the stop time: it reports the warnings, and
// writes the recorders' files and Options.Checkpoint. If Advance has failed, Close returns that error instead.
// A second call does nothing but return an error, so it is safe to defer one.
func (s *Simulation) Close() (*Result, error) {
	ended, err := s.engine().Close()
	return newResult(ended), err
}
