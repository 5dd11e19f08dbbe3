package pending

import (
	"math/bits"
	"unsafe"

	"github.com/celldevs/celldevs/internal/hugepage"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
)

// A Pool lends what blocks and sheaves are made of, and reuses what comes back. What came back last
// is lent first, since it is still in the cache.
type Pool struct {
	// Reserve is used for columns before any more is allocated.
	Reserve    []float64
	free       []*vm.Column
	freeGroups []*Columns
	made       int

	scattered []bitmap.Batch
	unused    []int32
	word      bitmap.Batch

	sheaves       []*Sheaf
	unusedSheaves []int32
	part          [1]Entry
}

// Column lends a column.
func (p *Pool) Column() *vm.Column {
	if len(p.free) == 0 {
		p.split(p.Columns())
	}
	return pop(&p.free)
}

func (p *Pool) split(columns *Columns) {
	for i := len(columns) - 1; i >= 0; i-- {
		p.free = append(p.free, &columns[i])
	}
}

// Columns lends those of a group.
func (p *Pool) Columns() *Columns {
	if len(p.freeGroups) > 0 {
		return pop(&p.freeGroups)
	}
	const cells = GroupWords * vm.Lanes
	if len(p.Reserve) < cells {
		p.Reserve = hugepage.Zeros(max(1, p.made/8) * cells)
	}
	columns := (*Columns)(unsafe.Pointer((*[cells]float64)(p.Reserve)))
	p.Reserve, p.made = p.Reserve[cells:], p.made+1
	return columns
}

func pop[T any](stack *[]T) T {
	top := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return top
}

// Free takes back some columns. They will be lent again in the same order, which keeps a dense
// step walking forwards through memory.
func (p *Pool) Free(columns ...*vm.Column) {
	for i := len(columns) - 1; i >= 0; i-- {
		p.free = append(p.free, columns[i])
	}
}

// AppendBlock adds to a list an entry for some lanes of a batch. It has no values yet.
func (p *Pool) AppendBlock(list *[]Entry, batch *bitmap.Batch, plane int, lanes uint64) *Entry {
	e := Append(list)
	e.Where, e.Plane, e.Shape, e.Bits = batch.Word, uint16(plane), OneWord, lanes
	if batch.Word == bitmap.Scattered {
		if len(p.unused) == 0 {
			p.unused, p.scattered = append(p.unused, int32(len(p.scattered))), append(p.scattered, bitmap.Batch{})
		}
		e.Where, e.Shape = pop(&p.unused), ScatteredStrips
		p.scattered[e.Where] = *batch
	}
	return e
}

// Batch returns that of a block, valid until the pool is next used.
func (p *Pool) Batch(e *Entry) *bitmap.Batch {
	if e.Shape == ScatteredStrips {
		return &p.scattered[e.Where]
	}
	p.word.SetWord(int(e.Where))
	return &p.word
}

// Cells counts those of an entry.
func (p *Pool) Cells(e *Entry) int {
	switch e.Shape {
	case OneCell:
		return 1
	case WordGroup:
		return p.Sheaf(e).Cells
	}
	return bits.OnesCount64(e.Bits)
}

// Return takes back what an entry has borrowed.
func (p *Pool) Return(e *Entry) {
	switch e.Shape {
	case ScatteredStrips:
		p.unused = append(p.unused, e.Where)
	case WordGroup:
		if p.unusedSheaves = append(p.unusedSheaves, int32(e.Bits)); e.Values == nil {
			p.freeGroups = append(p.freeGroups, p.Sheaf(e).Columns)
		}
		return
	}
	if e.Values != nil {
		p.free = append(p.free, e.Values)
	}
}

// ReturnAll returns entries so that their columns are lent again in the same order.
func (p *Pool) ReturnAll(entries []Entry) {
	for i := len(entries) - 1; i >= 0; i-- {
		p.Return(&entries[i])
	}
}
