package bitmap

import (
	"slices"
)

// A Spread moves every place of a set by each of some distances, 0 among them.
type Spread struct {
	reaches []reach
	// distances are those other than 0.
	distances []int
}

// A reach is the distances that move a word's places into the same two words.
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
		last, kept := &s.reaches[len(s.reaches)-1], ^uint64(0)<<(d&63)
		last.shifts, last.full = append(last.shifts, uint(d&63)), [2]uint64{last.full[0] | kept, last.full[1] | ^kept}
		if d != 0 {
			s.distances = append(s.distances, d)
		}
	}
	return s
}

// Apply empties from and also, and appends to list the words of all places inside that from
// spreads to or that also has, in order.
func (s *Spread) Apply(list []Word, from, also *Sparse, inside Bitmap) []Word {
	if from.occupied()*denseShare >= len(inside) {
		return s.pull(list, from, also, inside)
	}
	start := len(list)
	list = from.Drain(list)
	s.push(also, list[start:], inside)
	return also.Drain(list[:start])
}

// A set is dense if one word in denseShare is occupied.
const denseShare = 4

// push takes time in proportion to the words that spread.
func (s *Spread) push(to *Sparse, words []Word, inside Bitmap) {
	for i := range s.reaches {
		r := &s.reaches[i]
		for _, w := range words {
			low, high := r.full[0], r.full[1]
			if ^w.Lanes != 0 {
				low, high = 0, 0
				for _, shift := range r.shifts {
					low, high = low|w.Lanes<<(shift&63), high|w.Lanes>>1>>(^shift&63)
				}
			}
			word := w.Index + r.words
			if uint(word) < uint(len(inside)) && low != 0 {
				to.AddWord(word, low&inside[word])
			}
			if word++; uint(word) < uint(len(inside)) && high != 0 {
				to.AddWord(word, high&inside[word])
			}
		}
	}
}

// pull takes time in proportion to the plane, but little for each word, and least where all is sent.
func (s *Spread) pull(list []Word, from, also *Sparse, inside Bitmap) []Word {
	sent := from.words
	for word, wanted := range inside {
		places := sent[word] | also.words[word]
		for i := 0; wanted&^places != 0 && i < len(s.distances); i++ {
			// The places that spread here start at this one, and lie in the plane as those inside do.
			first := word<<6 - s.distances[i]
			places |= sent[first>>6]>>(first&63) | sent[first>>6+1]<<1<<(^first&63)
		}
		if places &= wanted; places != 0 {
			list = append(list, Word{Index: word, Lanes: places})
		}
	}
	from.clear()
	also.clear()
	return list
}
