// Package picture draws the values of a space as a PNG, or a series of them as a GIF.
package picture

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
)

// A Reader fills dst with the values of the cells that start at from, in cell order.
type Reader = func(from int64, dst []float64)

const (
	// maxPanels is the number of slices that are shown of a space with more than two axes.
	maxPanels = 16
	// panelGap lies between slices, and has their labels.
	panelGap = 22
)

// A layout arranges the cells of a space: its first axis runs down and its second across, and the
// slices along any others stand side by side. Axes of one cell do not count.
type layout struct {
	// rows and columns count the cells of a slice that are shown, of which each is every stride-th.
	rows, columns, stride int
	// rowStep and columnStep are the distances, in cell order, between neighbours in the space.
	rowStep, columnStep int64
	// cell is the size of one in pixels.
	cell   image.Point
	panels []panel
	bounds image.Rectangle
}

type panel struct {
	first  int64
	label  string
	corner image.Point
}

// newLayout enlarges a small space by a whole factor, and thins one that would be over maxSide pixels.
func newLayout(size []int, maxSide int) *layout {
	var axes []int
	for axis, n := range size {
		if n > 1 {
			axes = append(axes, axis)
		}
	}
	rows, columns, depth := 1, 1, int64(1)
	if len(axes) == 1 {
		columns = size[axes[0]]
	} else if len(axes) > 1 {
		rows, columns = size[axes[0]], size[axes[1]]
		for _, axis := range axes[2:] {
			depth *= int64(size[axis])
		}
	}
	count := int(min(depth, maxPanels))
	across := min(count, int(math.Ceil(math.Sqrt(float64(count)*float64(rows)/float64(columns)))))
	down := (count-1)/across + 1

	l := &layout{stride: (max(rows*down, columns*across)-1)/maxSide + 1, rowStep: int64(columns) * depth, columnStep: depth}
	l.rows, l.columns = (rows-1)/l.stride+1, (columns-1)/l.stride+1
	const wide, high, thinnest = 800, 520, 32
	zoom := max(1, min(wide/(l.columns*across), high/(l.rows*down)))
	l.cell = image.Pt(max(zoom, thinnest/l.columns), max(zoom, thinnest/l.rows))

	for i := range count {
		p := panel{first: int64(i) * (depth - 1) / int64(max(count-1, 1))}
		p.corner = image.Pt(i%across*(l.columns*l.cell.X+panelGap), i/across*(l.rows*l.cell.Y+panelGap))
		end := p.corner.Add(image.Pt(l.columns*l.cell.X, l.rows*l.cell.Y))
		if count > 1 {
			p.label = sliceLabel(size, axes[1], p.first)
			end.Y += panelGap
		}
		l.panels = append(l.panels, p)
		l.bounds = l.bounds.Union(image.Rectangle{Max: end})
	}
	return l
}

// sliceLabel spells the slice through a cell as NumPy would, such as [:, :, 3].
func sliceLabel(size []int, lastShown int, cell int64) string {
	parts := slices.Repeat([]string{":"}, len(size))
	for axis := len(size) - 1; axis > lastShown; axis-- {
		parts[axis], cell = fmt.Sprint(cell%int64(size[axis])), cell/int64(size[axis])
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

// count returns the number of values that are shown.
func (l *layout) count() int { return len(l.panels) * l.rows * l.columns }

// sample fills shown with the values that are: slice by slice, and row by row.
func (l *layout) sample(read Reader, shown []float64) {
	step := l.columnStep * int64(l.stride)
	for _, p := range l.panels {
		for row := range l.rows {
			from := p.first + int64(row*l.stride)*l.rowStep
			if step == 1 {
				read(from, shown[:l.columns])
			} else {
				for column := range l.columns {
					read(from+int64(column)*step, shown[column:column+1])
				}
			}
			shown = shown[l.columns:]
		}
	}
}
