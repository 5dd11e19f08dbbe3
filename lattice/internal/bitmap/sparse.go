package bitmap

import (
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
)

// A Sparse is a bitmap with two levels of summary, so that finding its few bits costs nothing for the rest.
type Sparse struct {
	// summary has a bit for each of words that may not be empty, and top one for each word of summary.
	words, summary, top Bitmap
}

// NewSparse returns an empty set for a plane of the given length.
func NewSparse(length int) Sparse {
	words := New(length)
	summary := New(len(words))
	return Sparse{words, summary, New(len(summary))}
}

// AddWord adds some lanes of a word.
func (s *Sparse) AddWord(word int, lanes uint64) {
	s.words[word] |= lanes
	s.summary[word>>6] |= 1 << (word & 63)
	s.top[word>>12] |= 1 << (word >> 6 & 63)
}

// Add adds an index.
func (s *Sparse) Add(index int) { s.AddWord(index>>6, 1<<(index&63)) }

// AddRange adds the indices from low up to, but not including, high.
func (s *Sparse) AddRange(low, high int) {
	for word, lanes := range Range(low, high) {
		s.AddWord(word, lanes)
	}
}

// AddFullWords adds all cells of the words from first up to, but not including, end.
func (s *Sparse) AddFullWords(first, end int) {
	if first >= end {
		return
	}
	words := s.words[first:end]
	for i := range words {
		words[i] = ^uint64(0)
	}
	s.summary.AddRange(first, end)
	s.top.AddRange(first>>6, (end-1)>>6+1)
}

// Remove takes an index out of the set.
func (s *Sparse) Remove(index int) { s.words[index>>6] &^= 1 << (index & 63) }

// Bits returns the set as a plain bitmap, for reading.
func (s *Sparse) Bits() Bitmap { return s.words }

// Summary has a bit for each word to which something has been added. It is small enough to stay in the cache.
func (s *Sparse) Summary() Bitmap { return s.summary }

// IsEmpty reports whether nothing has been added since the set was last emptied.
func (s *Sparse) IsEmpty() bool {
	return !slices.ContainsFunc(s.top, func(top uint64) bool { return top != 0 })
}

// Drain empties the set, and appends to list its words that were not empty, in order.
func (s *Sparse) Drain(list []vm.Word) []vm.Word {
	for i, top := range s.top {
		s.top[i] = 0
		for ; top != 0; top &= top - 1 {
			j := i<<6 + bits.TrailingZeros64(top)
			for summary := s.summary[j]; summary != 0; summary &= summary - 1 {
				k := j<<6 + bits.TrailingZeros64(summary)
				if lanes := s.words[k]; lanes != 0 {
					s.words[k] = 0
					list = append(list, vm.Word{})
					last := &list[len(list)-1]
					last.Index, last.Lanes = k, lanes
				}
			}
			s.summary[j] = 0
		}
	}
	return list
}

// DrainBits is Drain for a caller that will go through every word anyway. The set is empty once
// the caller has cleared the result.
func (s *Sparse) DrainBits() Bitmap {
	clear(s.summary)
	clear(s.top)
	return s.words
}
