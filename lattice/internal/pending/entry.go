package pending

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm"
)

// An Entry is one plane's values for one cell; for some lanes of a batch, a block; or for a sheaf.
// A tuple is consecutive entries, one for each field.
type Entry struct {
	// Where is a cell's place, a word, a group, or the pool's number for a scattered batch.
	Where int32
	Plane uint16
	Shape Shape
	// Bits is a cell's value, the lanes of a block, or the pool's number for a sheaf.
	Bits   uint64
	Values *vm.Column
}

// A Shape is which cells an entry is for.
type Shape uint8

const (
	OneCell Shape = iota
	ScatteredStrips
	OneWord
	WordGroup
)

// IsBlock reports whether the entry is for more than one cell.
func (e *Entry) IsBlock() bool { return e.Shape != OneCell }

// Value returns that of an entry of one cell.
func (e *Entry) Value() float64 { return math.Float64frombits(e.Bits) }

// Append adds an empty entry to a list, for the caller to fill. Copying a fresh one in would stall:
// a wide load of narrow stores waits for every earlier store, and those miss the cache.
func Append(list *[]Entry) *Entry {
	*list = append(*list, Entry{})
	return &(*list)[len(*list)-1]
}

// AppendCell adds the entry of one cell to a list.
func AppendCell(list *[]Entry, place, plane int, x float64) {
	e := Append(list)
	e.Where, e.Plane, e.Bits = int32(place), uint16(plane), math.Float64bits(x)
}
