package plane

import (
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
)

// BlockCells is the number of cells in a block. A plane's first block starts with its first cell.
const BlockCells = vm.BlockWords * vm.Lanes

// BlockOf returns the block that a word lies in.
func BlockOf(word int) int { return int(uint(word) / vm.BlockWords) }

// Columns are one for each word of a block.
type Columns = [vm.BlockWords]vm.Column

// A Block is new values for some cells of one block of a plane. A dense round handles it for
// little more than it would one word.
type Block struct {
	// Plane indexes Set.Visible, and Number is that of the block in the plane.
	Plane, Number int
	Lanes         [vm.BlockWords]uint64
	// Cells counts the lanes.
	Cells int
	// Either Columns has the values, or they are all the same and Uniform has that in every lane.
	Columns *Columns
	Uniform *vm.Column
}

// FirstWord returns the word that the block starts with.
func (b *Block) FirstWord() int { return b.Number * vm.BlockWords }

// Column returns the values of the block's ith word.
func (b *Block) Column(i int) *vm.Column {
	if b.Columns == nil {
		return b.Uniform
	}
	return &b.Columns[i]
}

// WordsIn has bit i set if the block's ith word is in a set of words.
func (b *Block) WordsIn(words bitmap.Bitmap) uint64 {
	first := b.FirstWord()
	return words[first>>6] >> (first & 63) & (1<<vm.BlockWords - 1)
}
