package geometry

import (
	"iter"
	"slices"
)

// A Box holds the cells from Low up to, but not including, High.
type Box struct{ Low, High []int }

func newBox(axes int) Box { return Box{make([]int, axes), make([]int, axes)} }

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

// extend makes a box the least one around itself and another. The zero Box is empty.
func (b *Box) extend(c Box) {
	if b.Low == nil {
		*b = c.clone()
	}
	for axis := range b.Low {
		b.Low[axis], b.High[axis] = min(b.Low[axis], c.Low[axis]), max(b.High[axis], c.High[axis])
	}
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
