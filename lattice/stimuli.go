package lattice

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// stimuli are the parts of a space's stimuli that lie in a tile.
type stimuli struct {
	parts []stimulusPart
	next  time.Duration
}

type stimulusPart struct {
	*Stimulus
	box geometry.Box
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

func (l *Lattice) placeStimuli() {
	for _, t := range l.tiles {
		for i := range l.space.Stimuli {
			if box, ok := t.clip(l.space.Stimuli[i].Box); ok {
				t.stimuli.parts = append(t.stimuli.parts, stimulusPart{&l.space.Stimuli[i], box})
			}
		}
		t.stimuli.planFrom(0)
	}
}

func (s *stimuli) planFrom(t time.Duration) {
	s.next = lookahead.Forever
	for _, part := range s.parts {
		s.next = min(s.next, part.from(t))
	}
}

// stimulate adds the stimuli of this instant to what the cells send.
func (t *tile) stimulate() {
	if t.now.Time != t.stimuli.next {
		return
	}
	for _, part := range t.stimuli.parts {
		if part.from(t.now.Time) != t.now.Time {
			continue
		}
		fields := slices.Repeat([]float64{math.NaN()}, t.fields)
		fields[0] = part.Value
		t.eachRow(part.box, func(place, cells int, _ []int) {
			for word, lanes := range bitmap.Range(place, place+cells) {
				t.whole.SetWord(word)
				for field, x := range fields {
					t.force(int(part.Port)*t.fields+field, lanes, x)
				}
			}
		})
	}
	t.stimuli.planFrom(t.now.Time + 1)
}

// force makes some lanes of t.whole send x, and take it as their own value and latest result.
func (t *tile) force(index int, lanes uint64, x float64) {
	e := t.pool.AppendBlock(&t.sending, &t.whole, index, lanes)
	e.Values = t.pool.Column()
	for lane := range e.Values {
		e.Values[lane] = x
	}
	if index%t.fields == 0 {
		t.turn(index, lanes, x)
	}
	for _, kept := range []*plane.Plane{t.own[index], t.latest[index]} {
		if kept != nil {
			t.write(kept, e)
		}
	}
}

// turn tells a quantizer with hysteresis that some lanes of t.whole send x.
func (t *tile) turn(index int, lanes uint64, x float64) {
	headings := t.machine.Plane(vm.Heading, index/t.fields)
	for ; headings != nil && lanes != 0; lanes &= lanes - 1 {
		place := t.whole.Index(bits.TrailingZeros64(lanes))
		last := t.visible[index].At(place)
		if headings[place] = float64(cmp.Compare(x, last)); math.IsNaN(x) || math.IsNaN(last) {
			headings[place] = 0
		}
		t.visible[index].Set(place, x)
	}
}
