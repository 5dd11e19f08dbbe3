package engine

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
)

// A summary is a checkpoint's first section. Those of the atomic models, of each space and of each recording follow.
type summary struct {
	// At is the time after whose rounds the run was saved.
	At         time.Duration `json:"at_ns"`
	Settings   []setting     `json:"settings"`
	Recordings []string      `json:"recordings"`
}

func (s *simulation) save() error {
	s.count()
	head := summary{At: s.reached, Settings: s.settings()}
	sections := []func(io.Writer) error{
		func(w io.Writer) error { return json.NewEncoder(w).Encode(&head) },
		s.Atomics.Save,
	}
	for _, l := range s.lattices {
		if l != nil {
			sections = append(sections, l.Save)
		}
	}
	for _, r := range s.options.Recorders {
		head.Recordings = append(head.Recordings, r.String())
		sections = append(sections, func(w io.Writer) error { return r.Save(w, s.Stats.End) })
	}
	return checkpoint.Write(s.options.Checkpoint, sections...)
}

// advanceSaving runs the network to the stop time, or until ctx is cancelled, and saves it on the way and at the end.
//
// A pause takes effect at the latest time that any process has begun, and one with no inputs, such
// as the source of events, can be far ahead. So the run goes in legs of a fraction of a second.
func (s *simulation) advanceSaving(ctx context.Context) (err error) {
	o := &s.options
	defer context.AfterFunc(ctx, s.net.Pause)()
	saved, timer := time.Now(), time.AfterFunc(o.CheckpointEvery, s.net.Pause)
	defer timer.Stop()
	for leg := time.Microsecond; ; {
		began := time.Now()
		if s.Protocol, err = s.net.Run(context.WithoutCancel(ctx), s.reached+min(leg, o.Until-s.reached), o.CPUs); err != nil {
			return err
		}
		leg = nextLeg(leg, time.Since(began), s.Protocol.Paused)
		if s.Protocol.Exhausted {
			// Nothing will ever happen again, so the checkpoint serves any stop time after the last event.
			s.count()
			s.reached = max(s.resumed, s.Stats.End)
			s.Unsaved = s.save()
			return nil
		}
		switch s.reached = max(s.reached, s.Protocol.Reached); {
		case s.reached >= o.Until:
			s.Unsaved = s.save()
			return nil
		case ctx.Err() != nil:
			if err := s.save(); err != nil {
				return err
			}
			return fmt.Errorf("stopped at %v and saved in %s: %w", s.reached, o.Checkpoint, ctx.Err())
		case time.Since(saved) >= o.CheckpointEvery:
			if err := s.save(); err != nil {
				return err
			}
			saved = time.Now()
			timer.Reset(o.CheckpointEvery)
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
