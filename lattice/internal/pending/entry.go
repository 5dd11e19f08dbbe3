package pending

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm"
)

// An entry is one plane's values for some cells. A tuple is consecutive entries, one for each field.
//
// Planes are numbered as plane.Set.Visible is; those past its end are for values from send.
type entry struct {
	where int32
	plane uint16
	shape shape
	bits  uint64
	// values is borrowed from the pool.
	values *vm.Column
}

// A shape says which cells an entry is for, and so what its other fields mean.
type shape uint8

const (
	// oneCell has its index in where, and its value in bits.
	oneCell shape = iota
	// scatteredBatch has in where its number in pool.batches, its lanes in bits, and values.
	scatteredBatch
	// oneWord has the word in where, its lanes in bits, and values.
	oneWord
	// oneBlock has in where its number in pool.blocks.
	oneBlock
)

// LeastBatchLanes is the number of cells from which a batch is cheaper to handle whole than cell by cell.
const LeastBatchLanes = 6

// value returns that of an entry of one cell.
func (e *entry) value() float64 { return math.Float64frombits(e.bits) }

// appendEntry adds an empty entry to a list, for the caller to fill. Copying a fresh one in would stall:
// a wide load of narrow stores waits for every earlier store, and those miss the cache.
func appendEntry(list *[]entry) *entry {
	*list = append(*list, entry{})
	return &(*list)[len(*list)-1]
}

func appendCell(list *[]entry, p, index int, x float64) {
	e := appendEntry(list)
	e.where, e.plane, e.bits = int32(index), uint16(p), math.Float64bits(x)
}
