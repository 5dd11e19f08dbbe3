package geometry

import (
	"iter"
	"slices"
)

// A Box holds the cells from Low up to, but not including, High.
type Box struct{ Low, High []int }

// Intersect returns the cells of both boxes, and whether there are any.
func (b Box) Intersect(c Box) (Box, bool) {
	for axis := range b.Low {
		if max(b.Low[axis], c.Low[axis]) >= min(b.High[axis], c.High[axis]) {
			return Box{}, false
		}
	}
	both := b.clone()
	for axis := range b.Low {
		both.Low[axis], both.High[axis] = max(b.Low[axis], c.Low[axis]), min(b.High[axis], c.High[axis])
	}
	return both, true
}

func (b Box) clone() Box { return Box{slices.Clone(b.Low), slices.Clone(b.High)} }

// Hull returns the least box around both; the zero Box is empty.
func (b Box) Hull(c Box) Box {
	hull := c.clone()
	for axis := range b.Low {
		hull.Low[axis], hull.High[axis] = min(b.Low[axis], c.Low[axis]), max(b.High[axis], c.High[axis])
	}
	return hull
}

// Rows yields the first cell of each line of the box along an axis, in cell order. The slice is reused.
func (b Box) Rows(along int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		first := slices.Clone(b.Low)
		for yield(first) {
			axis := len(first) - 1
			for ; axis >= 0 && (axis == along || first[axis]+1 == b.High[axis]); axis-- {
				first[axis] = b.Low[axis]
			}
			if axis < 0 {
				return
			}
			first[axis]++
		}
	}
}

// Cells returns the number of cells in the box.
func (b Box) Cells() int {
	n := 1
	for axis, low := range b.Low {
		n *= b.High[axis] - low
	}
	return n
}
