// Package bitmap names sets of a tile's cells: all of a plane as bits, and 64 at a time as a batch.
//
// A cell is known by its index in the planes. A word is the 64 cells from a multiple of 64 on.
package bitmap

import "iter"

// A Bitmap has a bit for each index of a plane.
type Bitmap []uint64

// New returns an empty bitmap for a plane of the given length.
func New(length int) Bitmap { return make(Bitmap, (length+63)/64) }

// A Set is anything that cells can be added to.
type Set interface {
	// AddWord adds some lanes of a word.
	AddWord(word int, lanes uint64)
}

// AddWord adds some lanes of a word.
func (b Bitmap) AddWord(word int, lanes uint64) { b[word] |= lanes }

// Flip adds an index that is not in the set, or removes one that is.
func (b Bitmap) Flip(index int) { b[index>>6] ^= 1 << (index & 63) }

// Has reports whether an index is in the set.
func (b Bitmap) Has(index int) bool { return b[index>>6]>>(index&63)&1 != 0 }

// Strip returns the bits of the eight cells of a strip.
func (b Bitmap) Strip(strip int32) uint64 { return b[strip>>3] >> (strip & 7 * 8) & 0xff }

// AddRange adds the indices from low up to, but not including, high.
func (b Bitmap) AddRange(low, high int) {
	for word, lanes := range Range(low, high) {
		b[word] |= lanes
	}
}

// Batches yields each word that is not empty as a batch, which is reused, with its lanes.
func (b Bitmap) Batches() iter.Seq2[*Batch, uint64] {
	return func(yield func(*Batch, uint64) bool) {
		var batch Batch
		for word, lanes := range b {
			if lanes == 0 {
				continue
			}
			batch.SetWord(word)
			if !yield(&batch, lanes) {
				return
			}
		}
	}
}

// Range yields, word by word, the indices from low up to, but not including, high.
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

// OccupiedStrips has the top bit of each strip in which some of the lanes lie.
func OccupiedStrips(lanes uint64) uint64 {
	const low7 = 0x7f7f7f7f7f7f7f7f
	return (lanes&low7 + low7 | lanes) &^ low7
}
