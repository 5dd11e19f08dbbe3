// Package geometry cuts a cell space into tiles, lays each out as a flat plane with a halo,
// and works out which cells fill which halos.
package geometry

import "github.com/celldevs/celldevs/internal/vm"

// A Border says what lies past the edge of a space.
type Border uint8

const (
	Open Border = iota
	Wrapped
	Mirrored
)

// A Grid is the shape of a space and of its neighbourhood.
type Grid struct {
	Size   []int
	Border Border
	// Offsets are the shortest that reach the same cells as those listed; nil if no cell is reached.
	Offsets [][]int
	// Below and Above are how far the neighbourhood reaches on each axis.
	Below, Above []int
	// Inner is the axis along which cells are adjacent in memory.
	Inner int
	// tails are those of the offsets, for finding halos.
	tails [][]tail
}

// NewGrid returns the grid of a space.
func NewGrid(size []int, border Border, neighbourhood [][]int) *Grid {
	g := &Grid{Size: size, Border: border, Below: make([]int, len(size)), Above: make([]int, len(size))}
	for _, listed := range neighbourhood {
		offset := g.shorten(listed)
		g.Offsets = append(g.Offsets, offset)
		for axis, d := range offset {
			g.Below[axis], g.Above[axis] = max(g.Below[axis], -d), max(g.Above[axis], d)
		}
	}
	g.tails = tailsOf(g.Offsets, len(size))
	// The last axis keeps cell order, but a short one, such as the layers of a plane, would leave lanes idle.
	const longEnough = 48
	g.Inner = len(size) - 1
	for axis := g.Inner - 1; axis >= 0; axis-- {
		if size[g.Inner] < longEnough && size[axis] > roundUp(size[g.Inner], vm.StripCells) || size[g.Inner] < min(size[axis], vm.StripCells) {
			g.Inner = axis
		}
	}
	return g
}

// Number returns a cell's number in cell order, in which the last coordinate runs fastest.
func (g *Grid) Number(cell []int) int64 {
	var n int64
	for axis, size := range g.Size {
		n = n*int64(size) + int64(cell[axis])
	}
	return n
}

// RowStep returns the difference between the numbers of cells that are adjacent in a row.
func (g *Grid) RowStep() int {
	step := 1
	for _, size := range g.Size[g.Inner+1:] {
		step *= size
	}
	return step
}

func (g *Grid) shorten(listed []int) []int {
	offset := make([]int, len(listed))
	for axis, d := range listed {
		period := g.Size[axis]
		if g.Border == Mirrored {
			period *= 2
		}
		switch {
		case g.Border != Open:
			d = modulo(d, period)
			if d > period/2 {
				d -= period
			}
		case d >= period || d <= -period:
			return nil
		}
		offset[axis] = d
	}
	return offset
}

// source returns the coordinate of the cell that is seen at x, which may lie past the border.
func (g *Grid) source(axis, x int) (int, bool) {
	size := g.Size[axis]
	switch g.Border {
	case Wrapped:
		x = modulo(x, size)
	case Mirrored:
		x = modulo(x, 2*size)
		x = min(x, 2*size-1-x)
	}
	return x, 0 <= x && x < size
}

func modulo(a, n int) int { return (a%n + n) % n }

func roundUp(a, n int) int { return (a + n - 1) / n * n }
