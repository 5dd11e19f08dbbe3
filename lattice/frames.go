package lattice

import (
	"math"
	"time"

	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lookahead"
)

// afterAllRounds is the round in which taps read the planes. No model reaches it.
const afterAllRounds = math.MaxInt64 - 1<<31

// Frames bring an observer some quantities of every cell, at the times of a schedule.
//
// A tile sends its part only if it has been active since it last did, and the observer keeps the
// other parts. So a quiet tile costs nothing, and frames alone never keep a run going.
type Frames struct {
	lattice      *Lattice
	quantities   []Quantity
	stride, size []int
	schedule     func(time.Duration) time.Duration
	// parts has an element for each tile, nil if the stride passes over all its cells.
	parts []*frameTap
}

// framesInFlight lets a tile go on while the observer is busy with its last part.
const framesInFlight = 2

// Frames connects the tiles to an observer. On each axis it takes the cells whose coordinate is
// a multiple of stride. The schedule returns the first frame's time that is no earlier than its
// argument, or lookahead.Forever, and is called from several goroutines.
func (l *Lattice) Frames(observer *lookahead.Node, quantities []Quantity, stride []int, schedule func(time.Duration) time.Duration) *Frames {
	thin := func(coordinates []int) []int {
		thinned := make([]int, len(coordinates))
		for axis, x := range coordinates {
			thinned[axis] = x/stride[axis] + min(x%stride[axis], 1)
		}
		return thinned
	}
	f := &Frames{lattice: l, quantities: quantities, stride: stride, size: thin(l.space.Size), schedule: schedule}
	for _, t := range l.tiles {
		var part *frameTap
		if box := (geometry.Box{Low: thin(t.box.Low), High: thin(t.box.High)}); box.Cells() > 0 {
			part = &frameTap{
				tile: t, frames: f, box: box, cells: box.Cells(), spare: make(chan []float64, framesInFlight+1),
				channel: lookahead.Connect[[]float64](t.node, observer, lookahead.Terms{Capacity: framesInFlight}),
			}
			t.taps = append(t.taps, part)
		}
		f.parts = append(f.parts, part)
	}
	return f
}

// Size returns the number of cells that a frame has along each axis.
func (f *Frames) Size() []int { return f.size }

// Receive brings the frame up to the time of the observer's Transition.
func (f *Frames) Receive() {
	for _, part := range f.parts {
		if part == nil {
			continue
		}
		if message := part.channel.Received(); message != nil {
			part.hold(*message)
		}
	}
}

// Refresh brings the frame up to date while the network is not running.
func (f *Frames) Refresh() {
	for _, part := range f.parts {
		if part != nil {
			part.hold(part.snapshot())
		}
	}
}

// Read fills dst with the frame's values that start at from, in cell order, of the quantity with the given index.
func (f *Frames) Read(quantity int, from int64, dst []float64) {
	thinned, cell := make([]int, len(f.size)), make([]int, len(f.size))
	last := len(f.size) - 1
	for len(dst) > 0 {
		for axis, rest := last, from; axis >= 0; axis-- {
			thinned[axis], rest = int(rest%int64(f.size[axis])), rest/int64(f.size[axis])
			cell[axis] = thinned[axis] * f.stride[axis]
		}
		part, offset := f.parts[f.lattice.tiling.TileOf(cell)], quantity
		for axis, x := range thinned {
			offset = offset*(part.box.High[axis]-part.box.Low[axis]) + x - part.box.Low[axis]
		}
		n := copy(dst, part.held[offset:][:part.box.High[last]-thinned[last]])
		dst, from = dst[n:], from+int64(n)
	}
}

// A frameTap is a tile's part of the frames: its cells in cell order, one quantity after another.
type frameTap struct {
	tile   *tile
	frames *Frames
	// box is in the frame's coordinates.
	box     geometry.Box
	cells   int
	channel *lookahead.Channel[[]float64]
	// held is the observer's, which hands the buffers that it has done with back through spare.
	held  []float64
	spare chan []float64
	// evaluations is the tile's count when it last sent its part. Every change comes with an evaluation.
	evaluations int64
}

func (p *frameTap) next() lookahead.Instant {
	if p.evaluations == p.tile.evaluations {
		return lookahead.Never()
	}
	return lookahead.Instant{Time: p.frames.schedule(p.tile.now.Time), Round: afterAllRounds}
}

func (p *frameTap) output() {
	if p.tile.now.Round == afterAllRounds && p.tile.now == p.next() {
		message, _ := p.channel.Compose()
		*message, p.evaluations = p.snapshot(), p.tile.evaluations
	}
}

func (p *frameTap) hold(values []float64) {
	if p.held != nil {
		p.spare <- p.held
	}
	p.held = values
}

func (p *frameTap) snapshot() (values []float64) {
	select {
	case values = <-p.spare:
	default:
		values = make([]float64, p.cells*len(p.frames.quantities))
	}
	t, stride := p.tile, p.frames.stride
	last, cell, rest := len(stride)-1, make([]int, len(stride)), values
	length, step := p.box.High[last]-p.box.Low[last], t.tiling.Strides[last]*stride[last]
	for _, quantity := range p.frames.quantities {
		plane := t.plane(quantity)
		for first := range p.box.Rows(last) {
			for axis, x := range first {
				cell[axis] = x * stride[axis]
			}
			plane.Read(rest[:length], t.cells.Index(cell), step)
			rest = rest[length:]
		}
	}
	return values
}
