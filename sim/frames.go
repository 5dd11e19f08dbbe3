package sim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reporting/record"
)

// A Sampling says what frames show, and when.
type Sampling struct {
	// Quantities belong to one space. With none, frames show the zero Quantity.
	Quantities []Quantity
	// Every is the model time between frames.
	Every time.Duration
	// Stride, if given, has a number for each dimension. Frames then have only the cells
	// whose coordinates are multiples of these.
	Stride []int
}

// A Frame is the state of a space after all rounds of a time.
type Frame struct {
	Time time.Duration
	// Grids has an element for each quantity.
	Grids []Grid
}

// WatchFrames calls take with a frame at each multiple of s.Every from 0 on, and at the stop time.
// With no stop time, the last frame is the first at or after the last event.
//
// The grids are valid during the call, and an error ends the run. The calls come in order while
// the run goes on, and may overlap with those of other recorders. A run that is resumed from a
// checkpoint begins by repeating the earlier ones.
func WatchFrames(s Sampling, take func(Frame) error) Recorder {
	return Recorder{func(r *run) error {
		if s.Every <= 0 {
			return fmt.Errorf("got frames every %v, want a time above 0", s.Every)
		}
		return cmp.Or(r.watchFrames(s, record.Every(s.Every), nil, take), needFunction(take != nil))
	}}
}

func (r *run) watchFrames(s Sampling, schedule record.Schedule, keeper record.Keeper, take func(Frame) error) error {
	if len(s.Quantities) == 0 {
		s.Quantities = []Quantity{{}}
	}
	frames := &record.Frames{Schedule: schedule, Stride: slices.Clone(s.Stride), Keeper: keeper}
	var space Space
	var names []string
	for i, q := range s.Quantities {
		in, quantity, err := r.model.find(q)
		if err != nil {
			return err
		}
		if i > 0 && in.id != space.id {
			return fmt.Errorf("got quantities of %s and %s for one series of frames, want those of one space", space.Name(), in.Name())
		}
		space = in
		frames.Quantities = append(frames.Quantities, quantity)
		names = append(names, in.nameOf(quantity))
	}
	if len(s.Stride) == 0 {
		frames.Stride = slices.Repeat([]int{1}, len(space.cells.Size))
	}
	if len(frames.Stride) != len(space.cells.Size) || slices.Min(frames.Stride) < 1 {
		return fmt.Errorf("got stride %v, want %d numbers of 1 or more for %s", s.Stride, len(space.cells.Size), space.Name())
	}
	frames.Space = space.id
	frames.Name = space.Name() + "." + strings.Join(names, ",")
	if err := r.reserve("the frames of "+frames.Name, frames.MostHeld(space.cells.Size, r.options.Until)); err != nil {
		return err
	}
	frames.Take = func(f record.Snapshot) error {
		thinned := &lattice.Space{Scope: rules.Scope{Size: f.Size}}
		grids := make([]Grid, len(names))
		for i, name := range names {
			grids[i] = Grid{space: thinned, name: name, read: func(from int64, dst []float64) { f.Read(i, from, dst) }}
		}
		return guard.Call(func() error { return take(Frame{f.Time, grids}) })
	}
	r.options.Recorders = append(r.options.Recorders, frames)
	return nil
}

// nameOf returns the name by which a quantity is found.
func (s Space) nameOf(q lattice.Quantity) string {
	ports := s.cells.Ports
	if int(q) < len(ports) {
		return ports[q]
	}
	name := s.cells.Variables[int(q)-len(ports)]
	if slices.Contains(ports, name) {
		return "$" + name
	}
	return name
}
