package atomics

import (
	"bytes"
	"encoding"
	"encoding/binary"
	"fmt"
	"io"
	"time"

	"github.com/celldevs/celldevs/internal/guard"
)

// The saved form is a header and then, for each actor, a record and the bytes of its state.
// It is made between times, when no round or contest is under way, so clocks and states are all there is.
const checkpointVersion = 1

type header struct {
	Version, Actors uint32
	Transitions     int64
	End             time.Duration
}

type record struct {
	Clock clock
	Size  uint32
}

type savable interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// CanSave names the first model that cannot be saved, or returns nil.
func (ms *Models) CanSave() error {
	for i := range ms.actors {
		a := &ms.actors[i]
		if _, ok := a.state.(savable); !ok {
			return fmt.Errorf("%s cannot be saved in a checkpoint: %T needs the methods MarshalBinary and UnmarshalBinary", ms.name(a), a.state)
		}
	}
	return nil
}

// Save writes the state of every model. The network must not be running.
func (ms *Models) Save(w io.Writer) error {
	if err := ms.CanSave(); err != nil {
		return err
	}
	if err := binary.Write(w, binary.LittleEndian, header{checkpointVersion, uint32(len(ms.actors)), ms.Transitions(), ms.End()}); err != nil {
		return err
	}
	for i := range ms.actors {
		a := &ms.actors[i]
		var state []byte
		err := guard.Call(func() (err error) {
			state, err = a.state.(savable).MarshalBinary()
			return err
		})
		if err == nil {
			err = binary.Write(w, binary.LittleEndian, record{a.clock, uint32(len(state))})
		}
		if err == nil {
			_, err = w.Write(state)
		}
		if err != nil {
			return fmt.Errorf("saving %s: %w", ms.name(a), err)
		}
	}
	return nil
}

// Restore reads what Save wrote for the same model, in any grouping, and no more.
// The network must not be running, and after an error it must not be run.
func (ms *Models) Restore(r io.Reader) error {
	if err := ms.CanSave(); err != nil {
		return err
	}
	var h header
	switch err := binary.Read(r, binary.LittleEndian, &h); {
	case err != nil:
		return fmt.Errorf("restoring atomic models: %w", err)
	case h.Version != checkpointVersion:
		return fmt.Errorf("restoring atomic models: got version %d, want %d", h.Version, checkpointVersion)
	case int(h.Actors) != len(ms.actors):
		return fmt.Errorf("restoring atomic models: got %d of them, want %d", h.Actors, len(ms.actors))
	}
	for i := range ms.actors {
		if err := restore(r, &ms.actors[i]); err != nil {
			return fmt.Errorf("restoring %s: %w", ms.name(&ms.actors[i]), err)
		}
	}
	for _, g := range ms.groups {
		g.fillAgenda()
		g.transitions = h.Transitions
		g.end = h.End
		h.Transitions = 0
	}
	return nil
}

func restore(r io.Reader, a *actor) error {
	var saved record
	if err := binary.Read(r, binary.LittleEndian, &saved); err != nil {
		return err
	}
	c := saved.Clock
	if c.Since < 0 || c.Due.Time < c.Since || c.Due != a.firstChance(c.Due.Time) {
		return fmt.Errorf("got a clock that began at %v and ends at %v in round %d, which no run leaves", c.Since, c.Due.Time, c.Due.Round)
	}
	var state bytes.Buffer // grows only as far as the data goes, whatever size is claimed
	if _, err := io.CopyN(&state, r, int64(saved.Size)); err != nil {
		return err
	}
	a.clock = c
	return guard.Call(func() error { return a.state.(savable).UnmarshalBinary(state.Bytes()) })
}
