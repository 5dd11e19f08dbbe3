// Package frames draws the values of a cell space as text, as CD++'s drawlog does.
package frames

import (
	"math"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
)

// MaxCells is the size of the largest space that is drawn.
const MaxCells = 1 << 27

// A Timeline takes values in time order and decides which frames to show. A frame has the
// values at the end of its time, so what lasts only some rounds is never seen.
type Timeline struct {
	show func(t time.Duration, values []float64) error
	step time.Duration
	// due is the time of the next frame, or Forever if only a change can bring one.
	due time.Duration
	// unshown says that no frame has had the values as they now are.
	unshown bool
	values  []float64

	now     time.Duration
	pending []change
	// slots holds, for each cell, one more than its index in pending, or 0.
	slots []int32
}

type change struct {
	cell  lattice.Cell
	value float64
}

// NewTimeline starts from the given values, which it keeps and changes. Frames begin at first
// and are step apart; if step is 0 there is one for each later time with a change.
func NewTimeline(values []float64, first, step time.Duration, show func(time.Duration, []float64) error) *Timeline {
	return &Timeline{show: show, step: step, due: first, unshown: true, values: values, slots: make([]int32, len(values))}
}

// Set records that a cell took a value at time t.
func (l *Timeline) Set(t time.Duration, cell lattice.Cell, value float64) error {
	if t != l.now {
		if err := l.settle(); err != nil {
			return err
		}
		l.now = t
	}
	if l.slots[cell] == 0 {
		l.pending = append(l.pending, change{cell: cell})
		l.slots[cell] = int32(len(l.pending))
	}
	l.pending[l.slots[cell]-1].value = value
	return nil
}

// End shows the last frames.
func (l *Timeline) End() error {
	if err := l.settle(); err != nil || !l.unshown {
		return err
	}
	return l.showDue()
}

// settle ends the present time.
func (l *Timeline) settle() error {
	changed := false
	for _, c := range l.pending {
		old := l.values[c.cell]
		changed = changed || old != c.value && !(math.IsNaN(old) && math.IsNaN(c.value))
		l.slots[c.cell] = 0
	}
	pending := l.pending
	l.pending = l.pending[:0]
	if !changed {
		return nil
	}
	for l.due < l.now {
		if err := l.showDue(); err != nil {
			return err
		}
	}
	for _, c := range pending {
		l.values[c.cell] = c.value
	}
	l.unshown = true
	if l.due == lookahead.Forever {
		l.due = l.now
	}
	return nil
}

func (l *Timeline) showDue() error {
	t := l.due
	l.due = lookahead.Forever
	l.unshown = false
	if l.step > 0 {
		l.due = lookahead.Instant{Time: t}.After(l.step).Time
	}
	return l.show(t, l.values)
}
