//go:build !purego

package kernel

import (
	"slices"
	"sync"
	"unsafe"
)

// A sweepShape is what the machine code of a sweep takes for granted.
type sweepShape struct {
	cleared int
	// Each harvest has one of masks, and one of columns, which may be noColumn.
	masks   []Mask
	columns []int
}

const noColumn = -1

// A loop is the machine code for one shape of sweep. It has none if the program is not translated.
type loop struct {
	sweepShape
	*translation
}

// loops are those of one program. In practice all its sweeps have one shape.
type loops struct {
	mutex sync.Mutex
	made  []*loop
}

func (c *Code) loopFor(s *Sweep) *loop {
	shape := sweepShape{cleared: s.Cleared}
	for i := range s.Harvests {
		h, column := &s.Harvests[i], noColumn
		if h.Into[0] != nil {
			if column = h.Column; slices.Contains(shape.columns, column) {
				panic("kernel: a sweep harvests a column twice")
			}
		}
		shape.masks, shape.columns = append(shape.masks, h.Where), append(shape.columns, column)
	}
	c.loops.mutex.Lock()
	defer c.loops.mutex.Unlock()
	for _, l := range c.loops.made {
		if l.cleared == shape.cleared && slices.Equal(l.masks, shape.masks) && slices.Equal(l.columns, shape.columns) {
			return l
		}
	}
	l := &loop{sweepShape: shape}
	if c.translation != nil {
		l.translation = translateSweep(c.level, c.program, &l.sweepShape)
	}
	c.loops.made = append(c.loops.made, l)
	return l
}

// sweep leaves the machine code's loop only to finish a word that has a Call.
func (c *Code) sweep(f *Frame, s *Sweep, words []Word, caller Caller) {
	if s.loop.translation == nil {
		c.runEach(f, s, words, caller)
		return
	}
	c.checkSweep(f, s, words)
	f.place(words[0])
	for done := 0; done < len(words); done++ {
		state := sweeper{entry: s.loop.Address, word: &words[done], left: len(words) - done}
		if n := uintptr(len(s.Ahead)); n > 0 && done == 0 {
			const size = unsafe.Sizeof(Move{})
			state.ahead, state.moves, state.pace = &s.Ahead[0], n*size, (n+SweepWords-1)/SweepWords*size
		}
		if len(s.Harvests) > 0 {
			state.harvests = unsafe.Add(unsafe.Pointer(&s.Harvests[0]), 8*done)
		}
		next, lanes := c.enter(&state.entry, f, 0)
		if lanes == 0 {
			return
		}
		done = len(words) - state.left
		half := int(state.masks / 4 % 2)
		for k, column := range s.loop.columns {
			if column != noColumn {
				copy(f.Memory[column:], s.Harvests[k].Into[done][:])
			}
		}
		f.place(words[done])
		if c.answer(f, half, next, lanes, caller); c.level == avx2 && half == 0 && f.Masks[0]>>32 != 0 {
			next, lanes = c.enter(&c.steps[0].kernel, f, 1)
			c.answer(f, 1, next, lanes, caller)
		}
		s.harvest(f, done)
	}
}

func (c *Code) checkSweep(f *Frame, s *Sweep, words []Word) {
	count := c.stripCount(f)
	for _, w := range words {
		if first := w.Index*BatchStrips - c.lowestStrip; first < 0 || first+BatchStrips > count {
			panicOutside()
		}
	}
	for k, column := range s.loop.columns {
		if uint(s.loop.masks[k]) >= uint(len(f.Masks)) || column+Lanes > len(f.Memory) || column != noColumn && slices.Contains(s.Harvests[k].Into[:len(words)], nil) {
			panicOutside()
		}
	}
}
