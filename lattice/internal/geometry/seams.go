package geometry

import "slices"

// A Seam is everything that one tile shows to one side of another, or of itself.
type Seam struct {
	From, To int
	Patches  []Patch
	// Source is the box around the cells that are shown; Halo, around where the other tile sees them.
	Source, Halo Box
}

// A Patch is a box of cells, and the halo coordinates at which its first cell is seen.
type Patch struct {
	Source Box
	SeenAt []int
}

// A span is a stretch of one axis around a tile, which shows consecutive cells of one part.
type span struct {
	low, high    int
	source, part int
	// side is -1, 0 or 1 for below, inside and above the tile.
	side int
}

// Seams returns those that fill the halo of a tile.
func (t *Tiling) Seams(tile int) []*Seam {
	s := &seamFinder{Tiling: t, tile: tile, box: t.box(tile)}
	for axis := range t.Size {
		s.spans = append(s.spans, t.spansAround(axis, s.box.Low[axis], s.box.High[axis]))
	}
	s.search(nil, slices.DeleteFunc(slices.Clone(t.Offsets), func(offset []int) bool { return offset == nil }))
	return s.seams
}

func (t *Tiling) spansAround(axis, low, high int) []span {
	spans := []span{{low, high, low, t.partOf(axis, low), 0}}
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

type seamFinder struct {
	*Tiling
	tile  int
	box   Box
	spans [][]span
	seams []*Seam
	// sides has, for each seam, its side on the axes that are cut.
	sides [][]int
}

// search tries each span of the next axis that one of the offsets reaches.
func (s *seamFinder) search(chosen []span, offsets [][]int) {
	axis := len(chosen)
	if axis == len(s.Size) {
		if slices.ContainsFunc(chosen, func(sp span) bool { return sp.side != 0 }) {
			s.add(chosen)
		}
		return
	}
	for _, sp := range s.spans[axis] {
		var reaching [][]int
		for _, offset := range offsets {
			if s.box.Low[axis]+offset[axis] < sp.high && sp.low < s.box.High[axis]+offset[axis] {
				reaching = append(reaching, offset)
			}
		}
		if reaching != nil {
			s.search(append(chosen, sp), reaching)
		}
	}
}

func (s *seamFinder) add(spans []span) {
	var source, halo Box
	var sides []int
	from := 0
	for axis, sp := range spans {
		source.Low, source.High = append(source.Low, sp.source), append(source.High, sp.source+sp.high-sp.low)
		halo.Low, halo.High = append(halo.Low, sp.low), append(halo.High, sp.high)
		if from = from*s.parts[axis] + sp.part; s.parts[axis] > 1 {
			sides = append(sides, sp.side)
		}
	}
	i := 0
	for i < len(s.seams) && (s.seams[i].From != from || from != s.tile && !slices.Equal(s.sides[i], sides)) {
		i++
	}
	if i == len(s.seams) {
		s.seams, s.sides = append(s.seams, &Seam{From: from, To: s.tile}), append(s.sides, sides)
	}
	seam := s.seams[i]
	seam.Patches = append(seam.Patches, Patch{source, halo.Low})
	seam.Source, seam.Halo = seam.Source.Hull(source), seam.Halo.Hull(halo)
}
