// Package record follows a run as it goes: frames, probes and activation maps. What it gives for
// a time is the state after all rounds of that time.
package record

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"time"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// A Schedule gives the times of frames, of which 0 is the first.
type Schedule struct {
	// Name tells it from any other schedule, as in "every 5ms".
	Name string
	// From returns the first time that is no earlier than t, or lookahead.Forever. It is a pure function.
	From func(t time.Duration) time.Duration
}

// Every returns the schedule of all multiples of an interval.
func Every(interval time.Duration) Schedule {
	return Schedule{"every " + interval.String(), func(t time.Duration) time.Duration {
		wait := (interval - t%interval) % interval
		return t + min(wait, lookahead.Forever-t)
	}}
}

// A Snapshot is some quantities of a space at one time.
type Snapshot struct {
	Time time.Duration
	Size []int
	// Read fills dst in cell order, with the quantity of the given index.
	Read func(quantity int, from int64, dst []float64)
}

// A Keeper holds what it needs of the frames that it has taken.
type Keeper interface {
	Save(w io.Writer) error
	Restore(r io.Reader) error
}

// Frames is the recorder that takes a frame at each time of a schedule, and at the stop time.
// With no stop time, the last frame is the first that shows the state in which the run ended.
type Frames struct {
	// Name says which quantities of which space these are.
	Name       string
	Space      model.ComponentID
	Quantities []lattice.Quantity
	Stride     []int
	Schedule   Schedule
	// Take gets each frame, which is valid during the call.
	Take func(Snapshot) error
	// Keeper, if not nil, is saved instead of all the frames, and a resumed run repeats none.
	Keeper Keeper

	// ctx can end a long row of frames with no event between them.
	ctx     context.Context
	cells   *lattice.Frames
	journal *checkpoint.Journal
	// last is the time of the last frame, or -1; next, that of the next on the schedule.
	last, next time.Duration
	// lost is the failure of a frame that Save took. The series cannot be finished without that frame.
	lost error
}

func (f *Frames) String() string {
	return fmt.Sprintf("frames of %s %s with stride %v", f.Name, f.Schedule.Name, f.Stride)
}

// MostHeld returns how many values can be in memory at once, for a space of some size and a stop time:
// those of the frame that is being taken, and of two that the tiles may be ahead.
func (f *Frames) MostHeld(size []int, until time.Duration) int64 {
	values := int64(len(f.Quantities))
	for axis, length := range size {
		values *= int64((length-1)/f.Stride[axis] + 1)
	}
	switch {
	case until == 0:
		return values
	case until <= f.Schedule.From(1):
		return 2 * values
	}
	return 3 * values
}

func (f *Frames) Attach(ctx context.Context, net *lookahead.Network, run *engine.Result, journal *checkpoint.Journal) {
	f.ctx = ctx
	f.journal = journal
	f.last = -1
	node := net.AddObserver("frames", engine.Observer(func(at lookahead.Instant) error {
		if err := f.takeBefore(at.Time); err != nil {
			return err
		}
		f.cells.Receive()
		return f.takeBefore(at.Time + 1)
	}))
	f.cells = run.Lattice(f.Space).Frames(node, f.Quantities, f.Stride, f.Schedule.From)
}

// takeBefore takes the frames that are still due before a time, all with the values at hand.
func (f *Frames) takeBefore(t time.Duration) error {
	for f.next < t {
		if err := f.ctx.Err(); err != nil {
			return err
		}
		if err := f.take(f.next, f.cells.Read); err != nil {
			return err
		}
	}
	return nil
}

func (f *Frames) count() int64 { return output.Count(f.cells.Size()) }

func (f *Frames) take(t time.Duration, read func(int, int64, []float64)) error {
	f.last, f.next = t, f.Schedule.From(t+1)
	if f.journal != nil && f.Keeper == nil {
		if err := writeRow(f.journal, t, f.count(), len(f.Quantities), read); err != nil {
			return err
		}
	}
	return f.Take(Snapshot{t, f.cells.Size(), read})
}

// Save first takes the frames before the last event. A resumed run finds any later one in the planes.
func (f *Frames) Save(w io.Writer, end time.Duration) error {
	f.lost = f.takeBefore(end)
	if f.lost != nil {
		return f.lost
	}
	if f.Keeper == nil {
		return f.journal.Copy(w)
	}
	if err := binary.Write(w, binary.LittleEndian, [2]time.Duration{f.last, f.next}); err != nil {
		return err
	}
	return f.Keeper.Save(w)
}

func (f *Frames) Restore(saved io.Reader, at, until time.Duration) error {
	f.cells.Refresh()
	if saved == nil {
		f.next = f.Schedule.From(at)
		return nil
	}
	if f.Keeper != nil {
		var times [2]time.Duration
		if err := binary.Read(saved, binary.LittleEndian, &times); err != nil {
			return fmt.Errorf("a recording is cut short: %w", err)
		}
		f.last, f.next = times[0], times[1]
		if f.next <= f.last || f.next < 0 {
			return fmt.Errorf("got a recording that goes on at %v, want a time after %v", f.next, f.last)
		}
		return f.Keeper.Restore(saved)
	}
	values := f.count() * int64(len(f.Quantities))
	release, err := memory.Reserve(8 * values)
	if err != nil {
		return fmt.Errorf("its frames of %s need %w", f.Name, err)
	}
	defer release()
	return replay(saved, until, make([]float64, values), func(t time.Duration, values []float64) error {
		return f.take(t, readerOf(values, f.count()))
	})
}

func (f *Frames) Finish(ctx context.Context, until, end time.Duration) error {
	if f.lost != nil {
		return f.lost
	}
	f.ctx = ctx
	f.journal = nil
	if err := f.takeBefore(end); err != nil {
		return err
	}
	if until == lookahead.Forever {
		until = f.Schedule.From(end)
		if until == lookahead.Forever {
			until = end
		}
	}
	if f.last >= until {
		return nil
	}
	f.cells.Refresh()
	if err := f.takeBefore(until); err != nil {
		return err
	}
	return f.take(until, f.cells.Read)
}
