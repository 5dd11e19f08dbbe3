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
	// Column is an offset in Memory. It holds anything when a word starts.
	Column int
	// Lanes receives the mask, and Into the column's values in those lanes, unless all are nil.
	Lanes [SweepWords]uint64
	Into  [SweepWords]*[Lanes]float64
}

// A Sweep is a run of a program over several batches of adjacent cells, which costs less than a Run for each.
// It serves one Code, and after its first use only the columns of Into may be exchanged.
type Sweep struct {
	// Cleared is the number of masks after the first to empty before each word.
	Cleared  int
	Harvests []Harvest
	// Ahead are moves that will be made soon. Their memory may be asked for meanwhile.
	Ahead []Move
	loop  *loop
}

// Sweep evaluates at most SweepWords words. It sets the frame's strips before any Call.
func (c *Code) Sweep(f *Frame, s *Sweep, words []Word, caller Caller) {
	if len(words) > SweepWords || s.Cleared >= len(f.Masks) {
		panic("kernel: a sweep is too long, or clears too many masks")
	}
	if s.loop == nil {
		s.loop = c.loopFor(s)
	}
	if len(words) > 0 {
		c.sweep(f, s, words, caller)
	}
}

func (c *Code) runEach(f *Frame, s *Sweep, words []Word, caller Caller) {
	for i, w := range words {
		f.place(w)
		f.Masks[0] = w.Lanes
		clear(f.Masks[1:][:s.Cleared])
		c.run(f, caller)
		s.harvest(f, i)
	}
}

func (f *Frame) place(w Word) {
	for i := range f.Strips {
		f.Strips[i] = int32(w.Index*BatchStrips + i)
	}
}

func (s *Sweep) harvest(f *Frame, i int) {
	for k := range s.Harvests {
		h := &s.Harvests[k]
		lanes := f.Masks[h.Where]
		if h.Lanes[i] = lanes; lanes != 0 && h.Into[i] != nil {
			first, end := bits.TrailingZeros64(lanes), bits.Len64(lanes)
			copy(h.Into[i][first:end], f.Memory[h.Column+first:])
		}
	}
}
