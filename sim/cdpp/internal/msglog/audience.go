package msglog

import (
	"slices"

	"github.com/celldevs/celldevs/lattice"
)

// An audience finds the cells that have a given cell as a neighbour.
type audience struct {
	space *lattice.Space
	// reach is the longest offset along each axis.
	reach []int
	// steps lead from a cell that no border affects to its audience, in cell order.
	steps []lattice.Cell
	found []lattice.Cell
}

func newAudience(s *lattice.Space) *audience {
	a := &audience{space: s, reach: make([]int, len(s.Size))}
	for _, offset := range s.Neighbourhood {
		for axis, d := range offset {
			a.reach[axis] = max(a.reach[axis], d, -d)
		}
		a.steps = append(a.steps, -s.CellAt(offset))
	}
	slices.Sort(a.steps)
	return a
}

// of returns each receiver of a cell once, in cell order. The result lasts until the next call.
func (a *audience) of(cell lattice.Cell, coordinates []int) []lattice.Cell {
	a.found = a.found[:0]
	if a.interior(coordinates) {
		for _, step := range a.steps {
			a.found = append(a.found, cell+step)
		}
		return a.found
	}
	for _, offset := range a.space.Neighbourhood {
		a.search(coordinates, offset, 0, 0)
	}
	slices.Sort(a.found)
	return slices.Compact(a.found)
}

func (a *audience) interior(coordinates []int) bool {
	for axis, x := range coordinates {
		if x < a.reach[axis] || x >= a.space.Size[axis]-a.reach[axis] {
			return false
		}
	}
	return true
}

// search adds the cells whose offset reaches the sender, given their index along earlier axes.
func (a *audience) search(sender, offset []int, axis int, index lattice.Cell) {
	if axis == len(sender) {
		a.found = append(a.found, index)
		return
	}
	size := a.space.Size[axis]
	direct, mirrored := sender[axis]-offset[axis], -1
	switch a.space.Border {
	case lattice.Wrapped:
		direct = modulo(direct, size)
	case lattice.NoFlux:
		direct, mirrored = modulo(direct, 2*size), modulo(-1-sender[axis]-offset[axis], 2*size)
	}
	for _, x := range [...]int{direct, mirrored} {
		if 0 <= x && x < size {
			a.search(sender, offset, axis+1, index*lattice.Cell(size)+lattice.Cell(x))
		}
	}
}

func modulo(x, n int) int { return (x%n + n) % n }
