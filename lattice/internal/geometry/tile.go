package geometry

import (
	"iter"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
)

// A Tile is one box of a tiling. It translates between the three names of a cell: its coordinates,
// its number in the space, and its index in the tile's planes.
type Tile struct {
	*Tiling
	Box         Box
	coordinates []int
}

// Tile returns the tile with the given number.
func (t *Tiling) Tile(number int) *Tile {
	return &Tile{Tiling: t, Box: t.box(number), coordinates: make([]int, len(t.Size))}
}

// Index returns where a cell, which may be in the halo, lies in the planes.
func (t *Tile) Index(cell []int) int {
	index := t.origin
	for axis, x := range cell {
		index += (x - t.Box.Low[axis]) * t.Strides[axis]
	}
	return index
}

// Coordinates is the inverse of Index for a cell inside the tile. The result is valid until the
// next call of Coordinates or Cell.
func (t *Tile) Coordinates(index int) []int {
	cell, low := t.coordinates, t.Box.Low
	rest := uint32(index - t.origin)
	for axis, stride := range t.Strides {
		if axis != t.Inner {
			cell[axis] = low[axis] + int(rest/uint32(stride))
			rest %= uint32(stride)
		}
	}
	cell[t.Inner] = low[t.Inner] + int(rest)
	return cell
}

// Cell returns the number in the space of the cell at an index.
func (t *Tile) Cell(index int) int64 { return t.Number(t.Coordinates(index)) }

// A Row is some cells that are adjacent in a plane.
type Row struct {
	Index, Cells int
	// First has the coordinates of the first cell, until the next row is yielded.
	First []int
}

// End returns the index that follows the row's last cell.
func (r Row) End() int { return r.Index + r.Cells }

// Rows yields those of a box inside the tile, in the order of their indices.
func (t *Tile) Rows(box Box) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		cells := box.High[t.Inner] - box.Low[t.Inner]
		for first := range box.Rows(t.Inner) {
			if !yield(Row{t.Index(first), cells, first}) {
				return
			}
		}
	}
}

// Holds reports whether the cell at an index lies inside the tile, rather than in its halo.
func (t *Tile) Holds(index int) bool {
	if index < t.origin {
		return false
	}
	for axis, x := range t.Coordinates(index) {
		if x >= t.Box.High[axis] {
			return false
		}
	}
	return true
}

// Inside returns the cells that lie inside the tile.
func (t *Tile) Inside() bitmap.Bitmap {
	inside := bitmap.New(t.PlaneLength)
	for row := range t.Rows(t.Box) {
		inside.AddRange(row.Index, row.End())
	}
	return inside
}
