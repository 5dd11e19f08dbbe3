package wake

import "slices"

// A Spread moves every cell of a set by each of some distances, 0 among them. The tiles of a space share one.
type Spread struct {
	reaches []reach
	// distances are those other than 0.
	distances []int
	// strips has what each cell of strip 0 spreads to.
	strips     [8][]Strip
	mostStrips int
}

// A reach is the distances that move a word's cells into the same two words.
type reach struct {
	words  int
	shifts []uint
	// full is what becomes of a full word.
	full [2]uint64
}

// NewSpread returns the spread over the distances.
func NewSpread(distances []int) *Spread {
	s := &Spread{}
	for _, d := range slices.Compact(slices.Sorted(slices.Values(distances))) {
		if len(s.reaches) == 0 || s.reaches[len(s.reaches)-1].words != d>>6 {
			s.reaches = append(s.reaches, reach{words: d >> 6})
		}
		last := &s.reaches[len(s.reaches)-1]
		last.shifts = append(last.shifts, uint(d&63))
		kept := ^uint64(0) << (d & 63)
		last.full = [2]uint64{last.full[0] | kept, last.full[1] | ^kept}
		for cell, strips := range s.strips {
			if index := int32((cell + d) >> 3); len(strips) == 0 || strips[len(strips)-1].Index != index {
				s.strips[cell] = append(strips, Strip{Index: index})
			}
			s.strips[cell][len(s.strips[cell])-1].Lanes |= 1 << ((cell + d) & 7)
			s.mostStrips = max(s.mostStrips, len(s.strips[cell]))
		}
		if d != 0 {
			s.distances = append(s.distances, d)
		}
	}
	return s
}

// of returns what some cells of a word become, in the first of the two words and in the second.
func (r *reach) of(lanes uint64) (low, high uint64) {
	if ^lanes == 0 {
		return r.full[0], r.full[1]
	}
	for _, shift := range r.shifts {
		low, high = low|lanes<<(shift&63), high|lanes>>1>>(^shift&63)
	}
	return low, high
}
