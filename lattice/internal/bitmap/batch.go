package bitmap

import "github.com/celldevs/celldevs/internal/vm"

// A Batch is eight strips of a plane: the 64 cells that the machine evaluates together.
type Batch struct {
	Strips vm.Strips
	// Word is the bitmap word whose strips these are, in order, or Scattered.
	Word int32
}

// Scattered is the Word of a batch whose strips lie anywhere.
const Scattered = -1

// SetWord makes the batch the strips of a word.
func (b *Batch) SetWord(word int) {
	// One by one, and never copied afterwards: a wide load of narrow stores waits for all earlier stores.
	first, s := int32(word)*8, &b.Strips
	s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7] = first, first+1, first+2, first+3, first+4, first+5, first+6, first+7
	b.Word = int32(word)
}

// SetCell makes the batch the word of one cell, and returns that cell's lane as a mask.
func (b *Batch) SetCell(index int) uint64 {
	b.SetWord(index >> 6)
	return 1 << (index & 63)
}

// Index returns where a lane's cell lies in a plane.
func (b *Batch) Index(lane int) int { return int(b.Strips[lane>>3&7])*vm.StripCells + lane&7 }

// In returns the lanes whose cells are in a set.
func (b *Batch) In(set Bitmap) uint64 {
	if b.Word != Scattered {
		return set[b.Word]
	}
	var lanes uint64
	for i, strip := range b.Strips {
		lanes |= set.Strip(strip) << (8 * i)
	}
	return lanes
}

// AddTo adds the cells of some lanes to a set.
func (b *Batch) AddTo(set Set, lanes uint64) {
	if b.Word != Scattered {
		set.AddWord(int(b.Word), lanes)
		return
	}
	for _, strip := range b.Strips {
		if lanes&0xff != 0 {
			set.AddWord(int(strip>>3), lanes&0xff<<(strip&7*8))
		}
		lanes >>= 8
	}
}

// RemoveFrom takes the cells of some lanes out of a set.
func (b *Batch) RemoveFrom(set Bitmap, lanes uint64) {
	for _, strip := range b.Strips {
		set[strip>>3] &^= lanes & 0xff << (strip & 7 * 8)
		lanes >>= 8
	}
}
