package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/lookahead"
)

// Advance simulates all rounds of every time up to the given one. After any error but a refused time,
// the simulation can only be closed.
func (s *Simulation) Advance(to time.Duration) error {
	return s.use(func() error {
		switch {
		case to < s.Now():
			return fmt.Errorf("got the time %v to advance to, want %s, which has been reached, or later", to, spellTime(s.Now()))
		case to > s.options.Until:
			return fmt.Errorf("got the time %s to advance to, want at most the stop time %v, which Options.Until sets", spellTime(to), s.options.Until)
		}
		return s.advance(to)
	})
}

func spellTime(t time.Duration) string {
	if t == lookahead.Forever {
		return "Forever"
	}
	return t.String()
}

// begin simulates the first time if no call has, since cells have no state before it.
func (s *Simulation) begin() error {
	if s.ran {
		return s.failure
	}
	return s.advance(s.Now())
}

func (s *Simulation) advance(to time.Duration) error {
	s.ran = true
	stopProgress := s.reportProgress()
	err := s.runWithinMemory(to)
	stopProgress()
	s.failure = cmp.Or(s.callbacks.failed(), err)
	return s.failure
}

func (s *Simulation) runWithinMemory(to time.Duration) error {
	ctx, run := s.ctx, s.runTo
	if s.options.Checkpoint != "" {
		// A cancellation must not leave the network in the middle of a time.
		ctx = context.WithoutCancel(ctx)
		run = s.runInLegs
	}
	ctx, stop := memory.Watch(ctx)
	defer stop()
	err := s.outputs.flush()
	if err == nil {
		err = run(ctx, to)
	}
	if shortage, ok := errors.AsType[*memory.Shortage](context.Cause(ctx)); ok && errors.Is(err, context.Canceled) {
		return fmt.Errorf("at %v, pending outputs, queues or recordings have grown to need %w", s.net.Progress(), shortage)
	}
	return err
}

// runTo runs the network until a time or a pause.
func (s *Simulation) runTo(ctx context.Context, to time.Duration) (err error) {
	s.result.Protocol, err = s.net.Run(ctx, to, s.workers)
	if err != nil {
		return err
	}
	s.exhausted = s.result.Protocol.Exhausted
	if !s.result.Protocol.Paused {
		s.past.Store(int64(to))
	} else if cut := s.result.Protocol.Reached; cut >= s.Now() {
		s.past.Store(int64(cut))
	}
	return nil
}

// legs is the pace of a simulation that is saved as it goes.
type legs struct {
	// length is the model time of the next leg, and saved the real time of the last checkpoint.
	length time.Duration
	saved  time.Time
}

// runInLegs runs the network until a time or a cancellation, and saves it on the way.
//
// A pause takes effect at the latest time that any process has begun, and one with no inputs, such
// as the source of events, can be far ahead. So the run goes in legs of a fraction of a second.
func (s *Simulation) runInLegs(ctx context.Context, to time.Duration) error {
	o := &s.options
	if s.legs.saved.IsZero() {
		s.legs = legs{length: time.Microsecond, saved: time.Now()}
	}
	defer context.AfterFunc(s.ctx, s.net.Pause)()
	timer := time.AfterFunc(o.CheckpointEvery-time.Since(s.legs.saved), s.net.Pause)
	defer timer.Stop()
	for {
		began := time.Now()
		leg := min(s.legs.length, to-s.Now())
		if err := s.runTo(ctx, s.Now()+leg); err != nil {
			return err
		}
		s.legs.length = nextLeg(max(leg, 1), time.Since(began), s.result.Protocol.Paused)
		if s.exhausted {
			s.past.Store(int64(to))
		}
		switch {
		case s.Now() == o.Until && !s.outputs.isStalled():
			return nil // Close saves it.
		case s.ctx.Err() != nil:
			if err := s.save(o.Checkpoint); err != nil {
				return err
			}
			return fmt.Errorf("stopped at %v and saved in %s: %w", s.restingTime(), o.Checkpoint, s.ctx.Err())
		case time.Since(s.legs.saved) >= o.CheckpointEvery:
			if err := s.save(o.Checkpoint); err != nil {
				return err
			}
			s.legs.saved = time.Now()
			timer.Reset(o.CheckpointEvery)
		}
		if s.Now() == to {
			return nil
		}
	}
}

// nextLeg returns the model time to cover next, from how long the last leg took.
func nextLeg(leg, took time.Duration, paused bool) time.Duration {
	const short, long = 200 * time.Millisecond, time.Second
	switch {
	case took > long:
		return max(leg/2, 1)
	case took < short && !paused:
		return 2 * min(leg, lookahead.Forever/2)
	}
	return leg
}

// reportProgress calls Options.Progress from another goroutine until stop returns.
func (s *Simulation) reportProgress() (stop func()) {
	if s.options.Progress == nil {
		return func() {}
	}
	ticker, done := time.NewTicker(100*time.Millisecond), make(chan struct{})
	go func() {
		for {
			select {
			case <-ticker.C:
				s.options.Progress(s.net.Progress())
			case <-done:
				return
			}
		}
	}()
	return func() {
		ticker.Stop()
		done <- struct{}{}
	}
}
