package pending

import (
	"github.com/celldevs/celldevs/lattice/internal/pages"
	"github.com/celldevs/celldevs/rules"
)

// A Pool lends what blocks are made of, and reuses what comes back.
type Pool struct {
	// Reserve is used for columns before any more is allocated.
	Reserve []float64
	free    []*rules.Column
	made    int

	scattered []Batch
	unused    []int32
	word      Batch
}

// Column lends a column.
func (p *Pool) Column() *rules.Column {
	if len(p.free) == 0 {
		p.grow()
	}
	return pop(&p.free)
}

func pop[T any](stack *[]T) T {
	top := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return top
}

func (p *Pool) grow() {
	count := max(4, p.made/8)
	if len(p.Reserve) == 0 {
		p.Reserve = pages.Zeros(count * rules.Lanes)
	}
	count = min(count, len(p.Reserve)/rules.Lanes)
	for i := count - 1; i >= 0; i-- {
		p.free = append(p.free, (*rules.Column)(p.Reserve[i*rules.Lanes:]))
	}
	p.Reserve, p.made = p.Reserve[count*rules.Lanes:], p.made+count
}

// Free takes back some columns. They will be lent again in the same order, which keeps a dense
// step walking forwards through memory.
func (p *Pool) Free(columns ...*rules.Column) {
	for i := len(columns) - 1; i >= 0; i-- {
		p.free = append(p.free, columns[i])
	}
}

// AppendBlock adds to a list an entry for some lanes of a batch. It has no values yet.
func (p *Pool) AppendBlock(list *[]Entry, batch *Batch, plane int, lanes uint64) *Entry {
	e := Append(list)
	e.Where, e.Plane, e.Shape, e.Bits = batch.Word, uint16(plane), OneWord, lanes
	if batch.Word == Scattered {
		if len(p.unused) == 0 {
			p.unused, p.scattered = append(p.unused, int32(len(p.scattered))), append(p.scattered, Batch{})
		}
		e.Where, e.Shape = pop(&p.unused), ScatteredStrips
		p.scattered[e.Where] = *batch
	}
	return e
}

// Batch returns that of a block, valid until the pool is next used.
func (p *Pool) Batch(e *Entry) *Batch {
	if e.Shape == ScatteredStrips {
		return &p.scattered[e.Where]
	}
	p.word.SetWord(int(e.Where))
	return &p.word
}

// Return takes back what an entry has borrowed.
func (p *Pool) Return(e *Entry) {
	if e.Shape == ScatteredStrips {
		p.unused = append(p.unused, e.Where)
	}
	if e.Values != nil && e.Shape != ConstantWord {
		p.free = append(p.free, e.Values)
	}
}

// ReturnAll returns entries so that their columns are lent again in the same order.
func (p *Pool) ReturnAll(entries []Entry) {
	for i := len(entries) - 1; i >= 0; i-- {
		p.Return(&entries[i])
	}
}
