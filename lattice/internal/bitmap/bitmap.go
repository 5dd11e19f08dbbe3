// Package bitmap keeps sets of a tile's cells as bits, so that waking is shifting and OR-ing words.
package bitmap

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
)

// A Bitmap has a bit for each place of a plane.
type Bitmap []uint64

// New returns an empty bitmap for a plane of the given length.
func New(places int) Bitmap { return make(Bitmap, (places+63)/64) }

// A Set is anything that places can be added to.
type Set interface {
	// AddWord adds some of the 64 places of a word.
	AddWord(word int, places uint64)
}

// AddWord adds some of the 64 places of a word.
func (b Bitmap) AddWord(word int, places uint64) { b[word] |= places }

// Flip adds a place that is not in the set, or removes one that is.
func (b Bitmap) Flip(place int) { b[place>>6] ^= 1 << (place & 63) }

// Has reports whether a place is in the set.
func (b Bitmap) Has(place int) bool { return b[place>>6]>>(place&63)&1 != 0 }

// Strip returns the bits of the eight places of a strip.
func (b Bitmap) Strip(strip int32) uint64 { return b[strip>>3] >> (strip & 7 * 8) & 0xff }

// Range yields, word by word, the places from low up to, but not including, high.
func Range(low, high int) iter.Seq2[int, uint64] {
	return func(yield func(int, uint64) bool) {
		for low < high {
			n := min(high-low, 64-low&63)
			if !yield(low>>6, ^uint64(0)>>(64-n)<<(low&63)) {
				return
			}
			low += n
		}
	}
}

// AddRange adds the places from low up to, but not including, high.
func (b Bitmap) AddRange(low, high int) {
	for word, places := range Range(low, high) {
		b[word] |= places
	}
}

// A Sparse is a bitmap with two levels of summary, so that finding its few bits costs nothing for the rest.
type Sparse struct {
	words, summary, top Bitmap
}

// NewSparse returns an empty set for a plane of the given length.
func NewSparse(places int) Sparse {
	words := New(places)
	summary := New(len(words))
	return Sparse{words, summary, New(len(summary))}
}

// AddWord adds some of the 64 places of a word.
func (s *Sparse) AddWord(word int, places uint64) {
	s.words[word] |= places
	s.summary[word>>6] |= 1 << (word & 63)
	s.top[word>>12] |= 1 << (word >> 6 & 63)
}

// fill adds all places of the words from first up to, but not including, end.
func (s *Sparse) fill(first, end int) {
	if first >= end {
		return
	}
	for i, words := 0, s.words[first:end]; i < len(words); i++ {
		words[i] = ^uint64(0)
	}
	s.summary.AddRange(first, end)
	s.top.AddRange(first>>6, (end-1)>>6+1)
}

// Add adds a place.
func (s *Sparse) Add(place int) { s.AddWord(place>>6, 1<<(place&63)) }

// A Word is the places of a set from 64 times Index on.
type Word = vm.Word

// Remove takes a place out of a list of words that is in order.
func Remove(list []Word, place int) {
	if i, ok := slices.BinarySearchFunc(list, place>>6, func(w Word, index int) int { return w.Index - index }); ok {
		list[i].Lanes &^= 1 << (place & 63)
	}
}

// Drain empties the set, and appends to list its words that were not empty, in order.
func (s *Sparse) Drain(list []Word) []Word {
	for i, top := range s.top {
		for s.top[i] = 0; top != 0; top &= top - 1 {
			j := i<<6 + bits.TrailingZeros64(top)
			for summary := s.summary[j]; summary != 0; summary &= summary - 1 {
				k := j<<6 + bits.TrailingZeros64(summary)
				if places := s.words[k]; places != 0 {
					list, s.words[k] = append(list, Word{}), 0
					list[len(list)-1].Index, list[len(list)-1].Lanes = k, places
				}
			}
			s.summary[j] = 0
		}
	}
	return list
}

func (s *Sparse) isEmpty() bool {
	return !slices.ContainsFunc(s.top, func(top uint64) bool { return top != 0 })
}
