package observe

import (
	"time"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// A Sampling says which values a frame has, and when.
type Sampling struct {
	Quantities []int
	// Stride takes, on each axis, the cells whose coordinate is a multiple of it.
	Stride []int
	// Schedule returns the first time of a frame that is no earlier than its argument, or lookahead.Forever.
	Schedule func(time.Duration) time.Duration
}

// Thin returns, for each axis, how many of the coordinates below the given one a frame takes.
func (s *Sampling) Thin(coordinates []int) []int {
	thinned := make([]int, len(coordinates))
	for axis, x := range coordinates {
		thinned[axis] = x/s.Stride[axis] + min(x%s.Stride[axis], 1)
	}
	return thinned
}

// A Sampler is a monitor that takes a tile's part of each frame, if the tile has been active since
// the last. So a quiet tile costs nothing, and frames alone never keep a run going.
type Sampler struct {
	*Sampling
	// Box is the part, in the coordinates of the frame. It may be empty.
	Box geometry.Box
	// Due is called when the part should be read.
	Due func()

	tile   *geometry.Tile
	planes *plane.Set
	// evaluations is the tile's count when it was last due.
	evaluations int64
}

// NewSampler returns that of a tile.
func NewSampler(s *Sampling, tile *geometry.Tile, planes *plane.Set) *Sampler {
	return &Sampler{Sampling: s, Box: geometry.Box{Low: s.Thin(tile.Box.Low), High: s.Thin(tile.Box.High)}, tile: tile, planes: planes}
}

// Next implements Monitor.
func (s *Sampler) Next(v *View) lookahead.Instant {
	if s.evaluations == v.Evaluations {
		return lookahead.Never()
	}
	return afterAllRounds(s.Schedule(v.Now.Time))
}

// Output implements Monitor.
func (s *Sampler) Output(v *View) {
	if order.Round(v.Now.Round) == order.Final && v.Now == s.Next(v) {
		s.evaluations = v.Evaluations
		s.Due()
	}
}

// Len returns the number of values in the part.
func (s *Sampler) Len() int { return s.Box.Cells() * len(s.Quantities) }

// Read fills values with the part: its cells in cell order, one quantity after another.
func (s *Sampler) Read(values []float64) {
	last := len(s.Stride) - 1
	length := s.Box.High[last] - s.Box.Low[last]
	step := s.tile.Strides[last] * s.Stride[last]
	cell := make([]int, len(s.Stride))
	for _, quantity := range s.Quantities {
		from := s.planes.Shown(quantity)
		for first := range s.Box.Rows(last) {
			for axis, x := range first {
				cell[axis] = x * s.Stride[axis]
			}
			from.Read(values[:length], s.tile.Index(cell), step)
			values = values[length:]
		}
	}
}
