// Package stimulus makes the cells of a box send a value at set times.
package stimulus

import (
	"cmp"
	"math"
	"math/bits"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// A Stimulus acts Count times, Period apart, from At on.
type Stimulus struct {
	Box        geometry.Box
	Port       int
	Value      float64
	At, Period time.Duration
	Count      int64
}

// from returns the first time, no earlier than t, at which the stimulus acts.
func (s *Stimulus) from(t time.Duration) time.Duration {
	if t <= s.At {
		return s.At
	}
	if s.Period <= 0 {
		return lookahead.Forever
	}
	n := (t-s.At-1)/s.Period + 1
	if int64(n) >= s.Count || n > (lookahead.Forever-s.At)/s.Period {
		return lookahead.Forever
	}
	return s.At + n*s.Period
}

// A Schedule has the parts of a space's stimuli that lie in one tile.
type Schedule struct {
	tile  *geometry.Tile
	parts []Stimulus
	next  time.Duration
	word  bitmap.Batch
}

// NewSchedule returns that of a tile, from time 0 on.
func NewSchedule(tile *geometry.Tile, all []Stimulus) Schedule {
	s := Schedule{tile: tile}
	for _, stimulus := range all {
		if box, ok := tile.Box.Intersect(stimulus.Box); ok {
			stimulus.Box = box
			s.parts = append(s.parts, stimulus)
		}
	}
	s.SkipTo(0)
	return s
}

// Next returns when a stimulus next acts, in the first round, or lookahead.Forever.
func (s *Schedule) Next() time.Duration { return s.next }

// SkipTo passes over what would act before a time.
func (s *Schedule) SkipTo(t time.Duration) {
	s.next = lookahead.Forever
	for i := range s.parts {
		s.next = min(s.next, s.parts[i].from(t))
	}
}

// Apply adds the stimuli of the time Next to what the cells send.
func (s *Schedule) Apply(planes *plane.Set, due *pending.Outputs) {
	for i := range s.parts {
		part := &s.parts[i]
		if part.from(s.next) != s.next {
			continue
		}
		for row := range s.tile.Rows(part.Box) {
			for word, lanes := range bitmap.Range(row.Index, row.End()) {
				s.word.SetWord(word)
				turn(planes, part, &s.word, lanes)
				force(planes, due, part, &s.word, lanes)
			}
		}
	}
	s.SkipTo(s.next + 1)
}

// force makes some lanes send a stimulus's number, and take it as their own value and latest result.
func force(planes *plane.Set, due *pending.Outputs, s *Stimulus, batch *bitmap.Batch, lanes uint64) {
	x := s.Value
	for field := range planes.Fields {
		p := s.Port*planes.Fields + field
		column := due.AddBatch(p, batch, lanes)
		for lane := range column {
			column[lane] = x
		}
		for _, kept := range []*plane.Plane{planes.Own[p], planes.Latest[p]} {
			if kept != nil {
				kept.Scatter(&batch.Strips, lanes, column)
			}
		}
		x = math.NaN() // The other fields of a value that is no tuple.
	}
}

// turn tells a quantizer with hysteresis which way a stimulus moves some lanes.
func turn(planes *plane.Set, s *Stimulus, batch *bitmap.Batch, lanes uint64) {
	headings := planes.Role(vm.Heading)[s.Port]
	if headings == nil {
		return
	}
	sent := planes.Shown(s.Port)
	for ; lanes != 0; lanes &= lanes - 1 {
		index := batch.Index(bits.TrailingZeros64(lanes))
		heading := 0
		if last := sent.At(index); !math.IsNaN(s.Value) && !math.IsNaN(last) {
			heading = cmp.Compare(s.Value, last)
		}
		headings.Set(index, float64(heading))
		sent.Set(index, s.Value) // A second stimulus of this round starts from here.
	}
}
