//go:build !purego

package kernel

import "unsafe"

// wordsAhead is how many words before its turn a sweep asks for a word's memory.
const wordsAhead = 4

// A sweeper is all that the assembly of a sweep knows.
type sweeper struct {
	// half is first, so that its address is the struct's.
	half         uintptr
	start        *step
	memory       *float64
	masks        *uint64
	words        *Word
	harvests     *Harvest
	planes, rows *int
	// ahead has, for each word, the one to ask for.
	ahead                                [SweepWords]int32
	done, count                          int
	cleared                              int
	harvestCount, planesCount, rowsCount int
	// upcoming ends just past its list, where no pointer may point. The Sweep keeps the list alive.
	upcoming                   uintptr
	upcomingLeft, upcomingEach int
}

func (c *Code) sweep(f *Frame, s *Sweep, words []Word, caller Caller) {
	if c.level == pureGo {
		c.goSweep(f, s, words, caller)
		return
	}
	c.checkSweep(f, s, words)
	state := sweeper{
		start: &c.steps[0], memory: unsafe.SliceData(f.Memory), masks: unsafe.SliceData(f.Masks),
		words: &words[0], count: len(words), cleared: s.Cleared,
		harvests: unsafe.SliceData(s.Harvests), harvestCount: len(s.Harvests),
	}
	if s.Prefetches {
		state.planes, state.planesCount = unsafe.SliceData(c.touched.planes), len(c.touched.planes)
		state.rows, state.rowsCount = unsafe.SliceData(c.touched.rows), len(c.touched.rows)
		for i, w := range words {
			switch later := i + wordsAhead; {
			case later < len(words):
				state.ahead[i] = int32(words[later].Index)
			case later-len(words) < len(s.Following):
				state.ahead[i] = int32(s.Following[later-len(words)].Index)
			default:
				state.ahead[i] = int32(w.Index + wordsAhead)
			}
		}
	}
	if len(s.Upcoming) > 0 {
		state.upcoming, state.upcomingLeft = uintptr(unsafe.Pointer(&s.Upcoming[0])), len(s.Upcoming)
		state.upcomingEach = (len(s.Upcoming) + len(words) - 1) / len(words)
	}
	if c.level == avx512 {
		c.sweepPart(&state, f, s, words, ^uint64(0), caller)
		return
	}
	c.sweepPart(&state, f, s, words, 1<<32-1, caller)
	state.half, state.done = 1, 0
	c.sweepPart(&state, f, s, words, (1<<32-1)<<32, caller)
}

func (c *Code) checkSweep(f *Frame, s *Sweep, words []Word) {
	count := c.stripCount(f)
	for _, w := range words {
		if first := w.Index*BatchStrips - c.lowestStrip; first < 0 || first+BatchStrips > count {
			panicOutside()
		}
	}
	for i := range s.Harvests {
		if h := &s.Harvests[i]; uint(h.Where) >= uint(len(f.Masks)) || h.Column < 0 || h.Column+Lanes > len(f.Memory) {
			panicOutside()
		}
	}
}

// sweepPart leaves the assembly's loop only to finish a word that has a Call.
func (c *Code) sweepPart(state *sweeper, f *Frame, s *Sweep, words []Word, part uint64, caller Caller) {
	for ; state.done < state.count; state.done++ {
		var next int
		var lanes uint64
		if c.level == avx512 {
			next, lanes = avx512Sweep(&state.half)
		} else {
			next, lanes = avx2Sweep(&state.half)
		}
		if lanes == 0 {
			return
		}
		f.place(words[state.done])
		caller.Call(c.program[next-1].Target, lanes<<(32*state.half))
		c.resume(f, int(state.half), next, caller)
		s.harvest(f, state.done, part)
	}
}

// Apply makes the moves in order. Like every masked store, it may rewrite other lanes with the bits that they hold.
func (s Set) Apply(moves []Move) {
	switch {
	case len(moves) == 0:
	case s.level == avx512:
		avx512Apply(&moves[0].To, len(moves))
	case s.level == avx2:
		avx2Apply(&moves[0].To, len(moves))
	default:
		goApply(moves)
	}
}
