package engine

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
)

// resume puts a network that has not run yet into the state of a checkpoint.
func (s *simulation) resume() error {
	err := s.restoreFile(s.options.Resume)
	if cause, ok := err.(*fs.PathError); ok {
		err = cause.Err
	}
	if err != nil {
		return fmt.Errorf("cannot resume from %s: %w", s.options.Resume, err)
	}
	return nil
}

func (s *simulation) restoreFile(path string) error {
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
	r, err := checkpoint.NewReader(file, info.Size())
	if err != nil {
		return err
	}
	return s.restore(r)
}

// longestSummary bounds the memory that a forged file can take.
const longestSummary = 256 << 20

func (s *simulation) restore(r *checkpoint.Reader) error {
	var head summary
	if err := r.Section(func(r io.Reader) error { return json.NewDecoder(io.LimitReader(r, longestSummary)).Decode(&head) }); err != nil {
		return err
	}
	if err := compareSettings(head.Settings, s.settings()); err != nil {
		return err
	}
	if head.At < 0 || head.At > s.options.Until || head.At == lookahead.Forever {
		return fmt.Errorf("got the stop time %v, want %v, which it has reached, or later", s.options.Until, head.At)
	}
	s.reached, s.resumed = head.At, head.At
	s.events.skipThrough(head.At)
	if err := r.Section(s.Atomics.Restore); err != nil {
		return err
	}
	for _, l := range s.lattices {
		if l == nil {
			continue
		}
		if err := r.Section(func(r io.Reader) error { return l.Restore(r, head.At) }); err != nil {
			return err
		}
	}
	return s.restoreRecorders(r, head.Recordings)
}

func (s *simulation) restoreRecorders(r *checkpoint.Reader, recordings []string) error {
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
			return recorder.Restore(saved, s.reached, o.Until)
		})
		if err != nil {
			return err
		}
	}
	for _, recorder := range waiting {
		if o.Warn != nil {
			o.Warn(fmt.Sprintf("%s has no %v, so that recording begins at %v", o.Resume, recorder, s.reached))
		}
		if err := recorder.Restore(nil, s.reached, o.Until); err != nil {
			return err
		}
	}
	return nil
}
