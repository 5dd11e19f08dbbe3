package pending

import (
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pages"
	"github.com/celldevs/celldevs/rules"
)

// A Batch is eight strips of a plane.
type Batch struct {
	Strips rules.Strips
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

// Place returns where a lane's cell lies in a plane.
func (b *Batch) Place(lane int) int { return int(b.Strips[lane>>3&7])*rules.StripCells + lane&7 }

// In returns the lanes whose cells are in a set.
func (b *Batch) In(set bitmap.Bitmap) uint64 {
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
func (b *Batch) AddTo(set *bitmap.Sparse, lanes uint64) {
	if b.Word != Scattered {
		set.AddWord(int(b.Word), lanes)
		return
	}
	for _, strip := range b.Strips {
		set.AddWord(int(strip>>3), lanes&0xff<<(strip&7*8))
		lanes >>= 8
	}
}

// A Block is a batch with a value for each lane.
type Block struct {
	Batch
	Values *rules.Column
}

// A Pool lends blocks by number, and reuses those that come back.
type Pool struct {
	Blocks []Block
	// Reserve is used for the values of blocks before any more is allocated.
	Reserve []float64
	free    []int32
}

// Borrow returns a block for a batch.
func (p *Pool) Borrow(batch *Batch) (int32, *rules.Column) {
	number, block := p.next()
	switch {
	case batch.Word == Scattered:
		block.Batch = *batch
	case batch.Word != block.Word:
		block.SetWord(int(batch.Word))
	}
	return number, block.Values
}

// Exchange returns a block for a word that has the given values, and gives other room for them.
func (p *Pool) Exchange(word int, values **rules.Column) int32 {
	number, block := p.next()
	if block.Values, *values = *values, block.Values; int(block.Word) != word {
		block.SetWord(word)
	}
	return number
}

func (p *Pool) next() (int32, *Block) {
	if len(p.free) == 0 {
		p.grow()
	}
	last := len(p.free) - 1
	number := p.free[last]
	p.free = p.free[:last]
	return number, &p.Blocks[number]
}

func (p *Pool) grow() {
	count := max(4, len(p.Blocks)/8)
	if len(p.Reserve) == 0 {
		p.Reserve = pages.Zeros(count * rules.Lanes)
	}
	count = min(count, len(p.Reserve)/rules.Lanes)
	for range count {
		p.Blocks = append(p.Blocks, Block{Batch{Word: Scattered}, (*rules.Column)(p.Reserve)})
		p.Reserve = p.Reserve[rules.Lanes:]
	}
	for i := range count {
		p.free = append(p.free, int32(len(p.Blocks)-1-i))
	}
}

// Lent returns the number of blocks that are out.
func (p *Pool) Lent() int { return len(p.Blocks) - len(p.free) }

// Free takes back some blocks, as Return does.
func (p *Pool) Free(blocks ...int32) {
	for i := len(blocks) - 1; i >= 0; i-- {
		p.free = append(p.free, blocks[i])
	}
}

// Return takes back the blocks of some entries. They will be lent again in the same order,
// which keeps a dense step walking forwards through memory.
func (p *Pool) Return(entries []Entry) {
	for i := len(entries) - 1; i >= 0; i-- {
		if entries[i].IsBlock {
			p.free = append(p.free, entries[i].Where)
		}
	}
}
