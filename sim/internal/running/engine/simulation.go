// Package engine simulates a checked model: it makes the tiles of its spaces, its atomic models, its
// events and its observers the processes of one network. Every command is built on its [Simulation].
package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/atomics"
)

// A Simulation is a model wired into a network. It is started, then advanced, read, given inputs and
// saved in any order, and closed. Between calls it rests after all rounds of one time, with no message in flight.
type Simulation struct {
	model   *model.Model
	options Options
	// ctx also ends when a callback panics.
	ctx       context.Context
	callbacks *callbacks

	net     *lookahead.Network
	workers int
	events  *eventSource
	outputs *outputQueue
	// journals holds what the recorders keep for checkpoints.
	journals *output.Spool
	legs     legs
	result   Result

	// busy is held during each call, and guards all that follows.
	busy sync.Mutex
	// past is the last time that has been simulated, or -1. Now reads it without the lock.
	past atomic.Int64
	// resumed is the time of the state from which the simulation began.
	resumed time.Duration
	// ran is set once the network has run, and exhausted while nothing is due at any time.
	ran, exhausted bool
	// failure is what ended an Advance. The simulation cannot go on after it.
	failure error
	closed  bool
	// wall is the real time of the calls before the one that began at entered.
	wall    time.Duration
	entered time.Time
}

// Run simulates a model to its stop time.
func Run(ctx context.Context, m *model.Model, o Options) (*Result, error) {
	s, err := Start(ctx, m, o)
	if err != nil {
		return nil, err
	}
	_ = s.Advance(o.Until) // Close returns the failure.
	return s.Close()
}

// Start prepares a simulation, which lasts as long as ctx, and takes no step of it. The caller must close it.
func Start(ctx context.Context, m *model.Model, o Options) (*Simulation, error) {
	began := time.Now()
	if err := o.complete(); err != nil {
		return nil, err
	}
	s := &Simulation{model: m, options: o, net: lookahead.New(), workers: o.CPUs, result: Result{Model: m}}
	s.past.Store(-1)
	s.ctx, s.callbacks = guardCallbacks(ctx, &s.options)
	if err := s.start(); err != nil {
		err = cmp.Or(s.callbacks.failed(), err)
		if s.result.Atomics != nil {
			err = errors.Join(err, s.result.Atomics.Close())
		}
		s.free()
		return nil, err
	}
	s.wall = time.Since(began)
	return s, nil
}

func (s *Simulation) start() (err error) {
	o := &s.options
	if o.Checkpoint != "" {
		if err := o.Files.AddCheckpoint(o.Checkpoint); err != nil {
			return err
		}
	}
	if err := o.Files.Open(o); err != nil {
		return err
	}
	o.Options.Kernels, err = rules.KernelsNamed(cmp.Or(o.Kernels, os.Getenv(KernelsVariable)))
	if err != nil {
		return err
	}
	rounds := cmp.Or(o.MaxRounds, defaultMaxRounds(s.model))
	s.result.Atomics, err = atomics.Start(s.net, s.model, atomics.Options{Seed: o.Seed, CPUs: o.CPUs, MaxRounds: rounds})
	if err != nil {
		return err
	}
	if err := s.addSpaces(rounds); err != nil {
		return err
	}
	s.wire()
	s.attachRecorders()
	if o.Checkpoint != "" {
		if err := s.result.Atomics.CanSave(); err != nil {
			return err
		}
	}
	if o.Resume != "" {
		return s.resume()
	}
	return nil
}

// Model returns the model that is simulated, or nil if there is no simulation.
func (s *Simulation) Model() *model.Model {
	if s == nil {
		return nil
	}
	return s.model
}

// Now returns the time that the simulation has reached. Any goroutine may call it.
func (s *Simulation) Now() time.Duration { return time.Duration(max(s.past.Load(), 0)) }

// Until returns the stop time.
func (s *Simulation) Until() time.Duration { return s.options.Until }

// UseOneWorker leaves the processes to one goroutine, however many cores they were made for.
func (s *Simulation) UseOneWorker() { s.workers = 1 }

// Measure, called before the first Advance, times every step for Result.Protocol.
func (s *Simulation) Measure() { s.net.Measure() }

// enter begins a call, which must end with leave unless there is an error.
func (s *Simulation) enter() error {
	if s.Model() == nil {
		return errors.New("got no simulation, want one from Start")
	}
	if !s.busy.TryLock() {
		return errors.New("the simulation is in another call; a callback or a second goroutine must wait for that to return")
	}
	if s.closed {
		s.busy.Unlock()
		return errors.New("the simulation is closed")
	}
	s.entered = time.Now()
	return nil
}

func (s *Simulation) leave() {
	s.wall += time.Since(s.entered)
	s.busy.Unlock()
}

// use makes a call that needs a simulation that can go on.
func (s *Simulation) use(call func() error) error {
	if err := s.enter(); err != nil {
		return err
	}
	defer s.leave()
	if s.failure != nil {
		return fmt.Errorf("the simulation cannot go on after an error: %w", s.failure)
	}
	return call()
}

// Read calls read with the present state, which is valid until that returns.
func (s *Simulation) Read(read func(*Result) error) error {
	return s.use(func() error {
		if err := s.begin(); err != nil {
			return err
		}
		return read(&s.result)
	})
}

// Close ends the simulation as if the time reached were its stop time. If it has failed, Close returns
// that failure and no file is written. If only a file fails, the last checkpoint included, the others
// are written and there is a result as well as an error.
func (s *Simulation) Close() (*Result, error) {
	if err := s.enter(); err != nil {
		return nil, err
	}
	defer s.leave()
	defer s.free()
	s.closed = true
	failure := s.begin()
	var unwritten error
	if failure == nil && s.options.Checkpoint != "" {
		unwritten = s.save(s.options.Checkpoint)
	}
	s.warn()
	if err := cmp.Or(failure, s.result.Atomics.Close()); err != nil {
		return nil, err
	}
	s.count()
	result := s.result
	result.Until = s.Now()
	for _, r := range s.options.Recorders {
		if err := r.Finish(s.ctx, result.Until, result.Stats.End); err != nil {
			return nil, cmp.Or(s.callbacks.failed(), unwritten, err)
		}
	}
	result.Stats.Wall = s.wall + time.Since(s.entered)
	unwritten = errors.Join(unwritten, s.options.Files.Commit(&result))
	return &result, errors.Join(s.callbacks.failed(), unwritten)
}

func (s *Simulation) free() {
	s.callbacks.cancel()
	if s.journals != nil {
		s.journals.Close()
	}
	s.options.Files.Discard()
}

// warn reports the warnings that every tiling would have met before the simulation ended.
func (s *Simulation) warn() {
	fault, faulted := errors.AsType[*lattice.Fault](s.failure)
	if s.options.Warn == nil || s.failure != nil && !faulted {
		return
	}
	until := lookahead.Never()
	if faulted {
		until = fault.At
	}
	for _, l := range s.result.lattices {
		if l == nil {
			continue
		}
		for _, warning := range l.Warnings(until) {
			s.options.Warn(warning.Error())
		}
	}
	if s.exhausted && !faulted && s.Now() == s.options.Until {
		s.count()
		if warning := s.model.SleepWarning(s.result.Stats.End, s.options.Until); warning != "" {
			s.options.Warn(warning)
		}
	}
}
