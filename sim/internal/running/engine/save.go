package engine

import (
	"errors"
	"io"
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
)

// Save writes a checkpoint of the present state. The simulation can go on even if that fails.
func (s *Simulation) Save(path string) error {
	return s.use(func() error {
		if len(s.options.Recorders) > 0 && s.options.Checkpoint == "" {
			return errors.New("a simulation with recorders can be saved only if Options.Checkpoint is set, since only then do they keep a copy")
		}
		if err := s.options.Files.AddCheckpoint(path); err != nil {
			return err
		}
		if err := s.begin(); err != nil {
			return err
		}
		return s.save(path)
	})
}

// restingTime returns the time since which the state has been as it is, if nothing more is due, or
// else the present. A checkpoint serves any stop time from then on.
func (s *Simulation) restingTime() time.Duration {
	if !s.exhausted {
		return s.Now()
	}
	s.count()
	return max(s.resumed, s.result.Stats.End)
}

func (s *Simulation) save(path string) error {
	s.count()
	head := &summary{
		At: s.restingTime(), Reached: s.Now(), Settings: s.settings(), AsVersion1: s.options.AsVersion1, LastInput: s.events.last,
	}
	for _, e := range s.events.sent {
		head.Inputs = append(head.Inputs, storeEvent(lookahead.Instant{Time: e.Time}, e.Port, e.Value))
	}
	for _, e := range s.outputs.waiting() {
		head.Outputs = append(head.Outputs, storeEvent(e.at, e.port, e.value))
	}
	sections := []func(io.Writer) error{head.write, s.result.Atomics.Save}
	for _, l := range s.result.lattices {
		if l != nil {
			sections = append(sections, l.Save)
		}
	}
	for _, r := range s.options.Recorders {
		head.Recordings = append(head.Recordings, r.String())
		sections = append(sections, func(w io.Writer) error { return r.Save(w, s.result.Stats.End) })
	}
	return checkpoint.Write(path, sections...)
}
