package kernel

import "math/bits"

// SweepWords is the most batches that one Sweep takes.
const SweepWords = 16

// A Word is some lanes of the batch whose strips are the eight from 8*Index on.
type Word struct {
	Index int
	Lanes uint64
}

// A Harvest takes a mask and a column out of the frame after each word of a Sweep.
type Harvest struct {
	Where Mask
	// Column is an offset in Memory.
	Column int
	// Lanes receives the mask, and Into the column's values in those lanes, unless it is nil.
	Lanes [SweepWords]uint64
	Into  [SweepWords]*[Lanes]float64
}

// A Sweep is a run of a program over several batches of adjacent cells, which costs less than a Run for each.
type Sweep struct {
	// Cleared is the number of masks after the first to empty before each word.
	Cleared  int
	Harvests []Harvest
	// Prefetches asks for the cells of each word a little before its turn, and then of the Following.
	Prefetches bool
	Following  []Word
	// Upcoming are moves whose memory is asked for while the words are evaluated.
	Upcoming []Move
}

// Sweep evaluates at most SweepWords words. It sets the frame's strips before any Call.
func (c *Code) Sweep(f *Frame, s *Sweep, words []Word, caller Caller) {
	if len(words) > SweepWords || s.Cleared >= len(f.Masks) {
		panic("kernel: a sweep is too long, or clears too many masks")
	}
	if len(words) > 0 {
		c.sweep(f, s, words, caller)
	}
}

func (c *Code) goSweep(f *Frame, s *Sweep, words []Word, caller Caller) {
	for i, w := range words {
		f.place(w)
		f.Masks[0] = w.Lanes
		clear(f.Masks[1:][:s.Cleared])
		interpret(c.program, f, caller)
		s.harvest(f, i, ^uint64(0))
	}
}

func (f *Frame) place(w Word) {
	for i := range f.Strips {
		f.Strips[i] = int32(w.Index*BatchStrips + i)
	}
}

// harvest collects a part of the batch of word i.
func (s *Sweep) harvest(f *Frame, i int, part uint64) {
	for k := range s.Harvests {
		h := &s.Harvests[k]
		lanes := f.Masks[h.Where] & part
		if h.Lanes[i] = h.Lanes[i]&^part | lanes; lanes != 0 && h.Into[i] != nil {
			first, end := bits.TrailingZeros64(lanes), bits.Len64(lanes)
			copy(h.Into[i][first:end], f.Memory[h.Column+first:])
		}
	}
}

// A Move stores some lanes of one column in another, which may lie anywhere in a plane.
type Move struct {
	To, From *[Lanes]float64
	Lanes    uint64
}

func goApply(moves []Move) {
	for _, m := range moves {
		goScatter(m.To[:], &columnStrips, m.Lanes, m.From)
	}
}
