package pending

import (
	"math"

	"github.com/celldevs/celldevs/lattice/internal/pages"
	"github.com/celldevs/celldevs/rules"
)

// A Block is a batch with a value for each lane.
type Block struct {
	Batch
	// constant, if not 0, is 1 more than the index of the constant whose column Values is.
	constant int32
	Values   *rules.Column
}

// A constant is a column of one value, which any number of blocks share.
type constant struct {
	values *rules.Column
	blocks int
}

// A Pool lends blocks by number, and reuses those that come back.
type Pool struct {
	Blocks []Block
	// Reserve is used for the values of blocks before any more is allocated.
	Reserve []float64
	// free blocks have values of their own; bare ones do not.
	free, bare []int32

	constants []constant
	unused    []int32
	// newest is the constant that Share last used, as Block.constant has it.
	newest int32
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

// Share returns a block for a word that has x in every lane. Its values may only be read.
func (p *Pool) Share(word int, x float64) int32 {
	if p.newest == 0 || math.Float64bits(p.constants[p.newest-1].values[0]) != math.Float64bits(x) {
		p.newConstant(x)
	}
	if len(p.bare) == 0 {
		p.bare, p.Blocks = append(p.bare, int32(len(p.Blocks))), append(p.Blocks, Block{})
	}
	number, c := pop(&p.bare), &p.constants[p.newest-1]
	block := &p.Blocks[number]
	block.SetWord(word)
	block.constant, block.Values = p.newest, c.values
	c.blocks++
	return number
}

func (p *Pool) newConstant(x float64) {
	if len(p.unused) == 0 {
		p.constants = append(p.constants, constant{values: new(rules.Column)})
		p.unused = append(p.unused, int32(len(p.constants)))
	}
	p.newest = pop(&p.unused)
	values := p.constants[p.newest-1].values
	for lane := range values {
		values[lane] = x
	}
}

func pop(stack *[]int32) int32 {
	top := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return top
}

func (p *Pool) next() (int32, *Block) {
	if len(p.free) == 0 {
		p.grow()
	}
	number := pop(&p.free)
	return number, &p.Blocks[number]
}

func (p *Pool) grow() {
	count := max(4, len(p.Blocks)/8)
	if len(p.Reserve) == 0 {
		p.Reserve = pages.Zeros(count * rules.Lanes)
	}
	count = min(count, len(p.Reserve)/rules.Lanes)
	for range count {
		p.Blocks = append(p.Blocks, Block{Batch: Batch{Word: Scattered}, Values: (*rules.Column)(p.Reserve)})
		p.Reserve = p.Reserve[rules.Lanes:]
	}
	for i := range count {
		p.free = append(p.free, int32(len(p.Blocks)-1-i))
	}
}

// Lent returns the number of blocks that are out.
func (p *Pool) Lent() int { return len(p.Blocks) - len(p.free) - len(p.bare) }

func (p *Pool) takeBack(number int32) {
	shared := p.Blocks[number].constant
	if shared == 0 {
		p.free = append(p.free, number)
		return
	}
	c := &p.constants[shared-1]
	p.bare = append(p.bare, number)
	if c.blocks--; c.blocks == 0 {
		if p.unused = append(p.unused, shared); p.newest == shared {
			p.newest = 0
		}
	}
}

// Free takes back some blocks. They will be lent again in the same order, which keeps a dense
// step walking forwards through memory.
func (p *Pool) Free(blocks ...int32) {
	for i := len(blocks) - 1; i >= 0; i-- {
		p.takeBack(blocks[i])
	}
}

// Return frees the blocks of some entries.
func (p *Pool) Return(entries []Entry) {
	for i := len(entries) - 1; i >= 0; i-- {
		if entries[i].IsBlock {
			p.takeBack(entries[i].Where)
		}
	}
}
