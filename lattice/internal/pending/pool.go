package pending

import (
	"unsafe"

	"github.com/celldevs/celldevs/internal/hugepage"
	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// A pool lends what entries are made of, and reuses what comes back. What came back last is lent
// first, since it is still in the cache.
type pool struct {
	// untouched is used for columns before any more is allocated; made counts the sets cut from it.
	untouched []float64
	made      int
	// lent counts the single columns that are out, to assert that they come back.
	lent int

	freeColumns []*vm.Column
	freeSets    []*plane.Columns
	freeBlocks  []*plane.Block

	batches Table[bitmap.Batch]
	blocks  Table[*plane.Block]
	// word is room for the batch of a oneWord entry.
	word bitmap.Batch
}

func (p *pool) column() *vm.Column {
	if len(p.freeColumns) == 0 {
		p.splitColumns()
	}
	if invariant.Enabled {
		p.lent++
	}
	return pop(&p.freeColumns)
}

func (p *pool) splitColumns() {
	columns := p.columns()
	for i := len(columns) - 1; i >= 0; i-- {
		p.freeColumns = append(p.freeColumns, &columns[i])
	}
}

func (p *pool) freeColumn(column *vm.Column) {
	if invariant.Enabled {
		p.lent--
		invariant.Assert(p.lent >= 0, "a column came back that was not lent")
		for lane := range column {
			column[lane] = poison
		}
	}
	p.freeColumns = append(p.freeColumns, column)
}

// poison fills what has come back, so that a late reader gets a wrong result at once.
const poison = -123

// columns lends those of a block.
func (p *pool) columns() *plane.Columns {
	if len(p.freeSets) > 0 {
		return pop(&p.freeSets)
	}
	if len(p.untouched) < plane.BlockCells {
		numbers := max(1, p.made/8) * plane.BlockCells
		afford(8 * numbers)
		p.untouched = hugepage.Zeros(numbers)
	}
	columns := (*plane.Columns)(unsafe.Pointer((*[plane.BlockCells]float64)(p.untouched)))
	p.untouched = p.untouched[plane.BlockCells:]
	p.made++
	return columns
}

// appendBatch adds to a list an entry for some lanes of a batch, and returns its column for the caller to fill.
func (p *pool) appendBatch(list *[]entry, to int, batch *bitmap.Batch, lanes uint64) *vm.Column {
	e := appendEntry(list)
	e.where, e.plane, e.shape, e.bits = batch.Word, uint16(to), oneWord, lanes
	if batch.Word == bitmap.Scattered {
		e.where, e.shape = p.batches.Add(), scatteredBatch
		*p.batches.At(e.where) = *batch
	}
	e.values = p.column()
	return e.values
}

// appendBlock adds to a list the entry of a block, and returns that for the caller to fill.
func (p *pool) appendBlock(list *[]entry, to, number int) *plane.Block {
	var b *plane.Block
	if len(p.freeBlocks) > 0 {
		b = pop(&p.freeBlocks)
	} else {
		afford(int(unsafe.Sizeof(*b)))
		b = new(plane.Block)
	}
	b.Plane, b.Number = to, number
	e := appendEntry(list)
	e.where, e.plane, e.shape = p.blocks.Add(), uint16(to), oneBlock
	*p.blocks.At(e.where) = b
	return b
}

// batch returns that of a oneWord or a scatteredBatch entry, valid until the pool is next used.
func (p *pool) batch(e *entry) *bitmap.Batch {
	if e.shape == scatteredBatch {
		return p.batches.At(e.where)
	}
	p.word.SetWord(int(e.where))
	return &p.word
}

// block returns that of a oneBlock entry.
func (p *pool) block(e *entry) *plane.Block { return *p.blocks.At(e.where) }

// free takes back what an entry has borrowed, but for a block, which outlives its entry.
func (p *pool) free(e *entry) {
	switch e.shape {
	case scatteredBatch:
		p.batches.Remove(e.where)
		p.freeColumn(e.values)
	case oneWord:
		p.freeColumn(e.values)
	case oneBlock:
		p.blocks.Remove(e.where)
	}
}

func (p *pool) freeBlock(b *plane.Block) {
	if b.Columns != nil {
		for i := 0; invariant.Enabled && i < plane.BlockCells; i++ {
			b.Columns[i/vm.Lanes][i%vm.Lanes] = poison
		}
		p.freeSets = append(p.freeSets, b.Columns)
	}
	p.freeBlocks = append(p.freeBlocks, b)
}
