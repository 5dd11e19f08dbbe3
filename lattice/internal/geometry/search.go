package geometry

// A span is a stretch of one axis around a tile, which shows consecutive cells of one part.
type span struct {
	low, high    int
	source, part int
	// side is -1, 0 or 1 for below, inside and above the tile.
	side int
}

func (sp span) length() int { return sp.high - sp.low }

// appendSpans cuts into spans a tile's stretch of an axis, from low to high, and its halo there.
func (t *Tiling) appendSpans(spans []span, axis, low, high int) []span {
	spans = append(spans, span{low, high, low, t.partOf(axis, low), 0})
	extend := func(from, to, side int) {
		for x := from; x < to; x++ {
			source, ok := t.source(axis, x)
			if !ok {
				continue
			}
			last, part := &spans[len(spans)-1], t.partOf(axis, source)
			if last.side == side && last.part == part && last.high == x && last.source+x-last.low == source {
				last.high++
			} else {
				spans = append(spans, span{x, x + 1, source, part, side})
			}
		}
	}
	extend(low-t.Below[axis], low, -1)
	extend(high, high+t.Above[axis], 1)
	return spans
}

// A tail is what is left of an offset from some axis on. Many offsets share one, so the search
// meets fewer with each axis.
type tail struct {
	// step is along that axis, and rest indexes the tails of the next.
	step, rest int
}

// tailsOf returns the distinct tails of some offsets, for each axis, and then the empty one.
func tailsOf(offsets [][]int, axes int) [][]tail {
	tails := make([][]tail, axes+1)
	tails[axes] = []tail{{}}
	rests := make([]int, len(offsets))
	for axis := axes - 1; axis >= 0; axis-- {
		numbers := map[tail]int{}
		for i, offset := range offsets {
			if offset == nil {
				continue
			}
			t := tail{offset[axis], rests[i]}
			if _, known := numbers[t]; !known {
				numbers[t] = len(tails[axis])
				tails[axis] = append(tails[axis], t)
			}
			rests[i] = numbers[t]
		}
	}
	return tails
}

// A search finds the patches of a tile's halo: a span of each axis, such that some offset reaches
// them all from inside the tile.
type search struct {
	*Tiling
	// steps is how many are left; the search stops once it is negative.
	steps int64
	found func(patch []span)
	// The others have an element for each axis.
	spans  [][]span
	chosen []span
	// reaching lists the tails of the offsets that reach the spans chosen before the axis; listed marks them.
	reaching [][]int
	listed   [][]bool
}

func newSearch(t *Tiling, steps int64) *search {
	axes := len(t.Size)
	s := &search{Tiling: t, steps: steps, spans: make([][]span, axes), chosen: make([]span, axes), reaching: make([][]int, axes+1)}
	for _, tails := range t.tails {
		s.listed = append(s.listed, make([]bool, len(tails)))
	}
	for i := range t.tails[0] {
		s.reaching[0] = append(s.reaching[0], i)
	}
	return s
}

// run calls found with each patch of a tile.
func (s *search) run(tile int, found func(patch []span)) {
	const stepsPerCell = 8
	box := s.box(tile)
	for axis := range s.spans {
		s.spans[axis] = s.appendSpans(s.spans[axis][:0], axis, box.Low[axis], box.High[axis])
		s.steps -= stepsPerCell * int64(s.Below[axis]+s.Above[axis])
	}
	s.found = found
	s.choose(0, false)
}

// choose tries each span of an axis. The patch is in the halo if any chosen span is.
func (s *search) choose(axis int, inHalo bool) {
	if axis == len(s.Size) {
		if inHalo {
			s.found(s.chosen)
		}
		return
	}
	inside, listed := s.spans[axis][0], s.listed[axis+1]
	for _, sp := range s.spans[axis] {
		s.steps -= int64(len(s.reaching[axis]))
		if s.steps < 0 {
			return
		}
		rests := s.reaching[axis+1][:0]
		for _, i := range s.reaching[axis] {
			if t := s.tails[axis][i]; inside.low+t.step < sp.high && sp.low < inside.high+t.step && !listed[t.rest] {
				listed[t.rest] = true
				rests = append(rests, t.rest)
			}
		}
		for _, i := range rests {
			listed[i] = false
		}
		s.reaching[axis+1] = rests
		s.chosen[axis] = sp
		if len(rests) > 0 {
			s.choose(axis+1, inHalo || sp.side != 0)
		}
	}
}
