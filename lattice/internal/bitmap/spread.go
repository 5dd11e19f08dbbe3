package bitmap

import (
	"math/bits"
	"slices"
)

// A Spread moves every place of a set by each of some distances.
type Spread []reach

// A reach is the distances that move a word's places into the same two words.
type reach struct {
	words  int
	shifts []uint
}

// NewSpread returns the spread over the distances.
func NewSpread(distances []int) Spread {
	var s Spread
	for _, d := range slices.Compact(slices.Sorted(slices.Values(distances))) {
		if len(s) == 0 || s[len(s)-1].words != d>>6 {
			s = append(s, reach{words: d >> 6})
		}
		last := &s[len(s)-1]
		last.shifts = append(last.shifts, uint(d&63))
	}
	return s
}

// Add adds to a set the places that the words spread to, as far as they lie in its plane.
func (s Spread) Add(to *Sparse, words []Word) {
	for _, w := range words {
		for i := range s {
			var low, high uint64
			for _, shift := range s[i].shifts {
				turned, kept := bits.RotateLeft64(w.Places, int(shift)), ^uint64(0)<<(shift&63)
				low, high = low|turned&kept, high|turned&^kept
			}
			word := w.Index + s[i].words
			if low != 0 && uint(word) < uint(len(to.words)) {
				to.AddWord(word, low)
			}
			if high != 0 && uint(word+1) < uint(len(to.words)) {
				to.AddWord(word+1, high)
			}
		}
	}
}
