package pending

import (
	"math"

	"github.com/celldevs/celldevs/rules"
)

// An Entry is one plane's values for one cell, or for some lanes of a batch: a block.
// A tuple is consecutive entries, one for each field.
type Entry struct {
	// Where is a cell's place, a word, or the pool's number for a scattered batch.
	Where int32
	Plane uint16
	Shape Shape
	// Inner is set only if no halo shows any of the cells.
	Inner bool
	// Bits is a cell's value, or the lanes of a block.
	Bits   uint64
	Values *rules.Column
}

// A Shape is which cells an entry is for.
type Shape uint8

const (
	OneCell Shape = iota
	ScatteredStrips
	OneWord
	// ConstantWord is OneWord with Values that are all alike, and that other entries share.
	ConstantWord
)

// IsBlock reports whether the entry has lanes.
func (e *Entry) IsBlock() bool { return e.Shape != OneCell }

// IsWord reports whether Where is a word.
func (e *Entry) IsWord() bool { return e.Shape >= OneWord }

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
