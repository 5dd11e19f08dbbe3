package engine

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
)

// An Origin tells which model a checkpoint was made from.
type Origin struct {
	// Fingerprint is in hexadecimal.
	Fingerprint string
	// AsVersion1 is as in Options.
	AsVersion1 bool
}

// OriginOf reads no more than the start of a checkpoint. What is wrong with a file is left for Start to say.
func OriginOf(path string) (origin Origin, found bool) {
	var head summary
	err := readCheckpoint(path, checkpoint.Peek, func(r *checkpoint.Reader) (err error) {
		head, err = readSummary(r)
		return err
	})
	i := slices.IndexFunc(head.Settings, func(s setting) bool { return s.Name == filesSetting })
	if err != nil || i < 0 {
		return Origin{}, false
	}
	return Origin{head.Settings[i].Value, head.AsVersion1}, true
}

// resume puts a network that has not run yet into the state of a checkpoint.
func (s *Simulation) resume() error {
	err := readCheckpoint(s.options.Resume, checkpoint.NewReader, s.restore)
	if cause, ok := err.(*fs.PathError); ok {
		err = cause.Err
	}
	if err != nil {
		return fmt.Errorf("cannot resume from %s: %w", s.options.Resume, err)
	}
	for _, flaw := range s.options.Flaws {
		if s.options.Warn != nil {
			s.options.Warn(flaw)
		}
	}
	return nil
}

func readCheckpoint(path string, open func(io.ReaderAt, int64) (*checkpoint.Reader, error), read func(*checkpoint.Reader) error) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return errors.New("it is not a regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	r, err := open(file, info.Size())
	if err != nil {
		return err
	}
	return read(r)
}

func (s *Simulation) restore(r *checkpoint.Reader) error {
	head, err := readSummary(r)
	if err != nil {
		return err
	}
	if err := compareSettings(head.Settings, s.settings()); err != nil {
		return err
	}
	if head.AsVersion1 && slices.ContainsFunc(s.model.Components, isExact) {
		return errors.New("it was made with the arithmetic of version 1, and the model cannot be read with that")
	}
	if head.At < 0 || head.At > s.options.Until || head.At == lookahead.Forever {
		return fmt.Errorf("got the stop time %v, want %v, which it has reached, or later", s.options.Until, head.At)
	}
	s.resumed = head.At
	s.past.Store(int64(min(head.Reached, s.options.Until)))
	if err := s.restoreEvents(head); err != nil {
		return err
	}
	if err := r.Section(s.result.Atomics.Restore); err != nil {
		return err
	}
	for _, l := range s.result.lattices {
		if l == nil {
			continue
		}
		if err := r.Section(func(r io.Reader) error { return l.Restore(r, head.At) }); err != nil {
			return err
		}
	}
	return s.restoreRecorders(r, head.Recordings)
}

func (s *Simulation) restoreEvents(head summary) error {
	s.events.skipThrough(head.At)
	s.events.last = max(s.events.last, min(head.LastInput, head.At))
	for _, stored := range head.Outputs {
		e, err := stored.restore(s.model.Outputs)
		if err != nil {
			return err
		}
		s.outputs.push(outputEvent{lookahead.Instant{Time: e.Time, Round: stored.Round}, e.Port, e.Value})
	}
	inputs := make([]model.Event, len(head.Inputs))
	for i, stored := range head.Inputs {
		var err error
		inputs[i], err = stored.restore(s.model.Inputs)
		if err != nil {
			return err
		}
	}
	return s.send(inputs)
}

func (s *Simulation) restoreRecorders(r *checkpoint.Reader, recordings []string) error {
	o := &s.options
	waiting := slices.Clone(o.Recorders)
	for _, recording := range recordings {
		err := r.Section(func(saved io.Reader) error {
			i := slices.IndexFunc(waiting, func(r Recorder) bool { return r.String() == recording })
			if i < 0 {
				if o.Checkpoint != "" && o.Warn != nil {
					o.Warn(fmt.Sprintf("%s has the %s, which this run does not ask for and will not save again", o.Resume, recording))
				}
				return nil
			}
			recorder := waiting[i]
			waiting = slices.Delete(waiting, i, i+1)
			return recorder.Restore(saved, s.resumed, o.Until)
		})
		if err != nil {
			return err
		}
	}
	for _, recorder := range waiting {
		if o.Warn != nil {
			o.Warn(fmt.Sprintf("%s has no %v, so that recording begins at %v", o.Resume, recorder, s.resumed))
		}
		if err := recorder.Restore(nil, s.resumed, o.Until); err != nil {
			return err
		}
	}
	return nil
}
