package lattice

import (
	"slices"
	"time"

	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/observe"
	"github.com/celldevs/celldevs/lookahead"
)

// Frames bring an observer some quantities of every cell, at the times of a schedule.
//
// A tile sends its part only if it has been active since it last did, and the observer keeps the
// other parts. So a quiet tile costs nothing, and frames alone never keep a run going.
type Frames struct {
	tiling       *geometry.Tiling
	stride, size []int
	// parts has an element for each tile, nil if the stride passes over all its cells.
	parts []*framePart
}

// framesInFlight lets a tile go on while the observer is busy with its last part.
const framesInFlight = 2

// Frames connects the tiles to an observer. On each axis it takes the cells whose coordinate is
// a multiple of stride. The schedule returns the first frame's time that is no earlier than its
// argument, or lookahead.Forever, and is called from several goroutines.
func (l *Lattice) Frames(observer *lookahead.Node, quantities []Quantity, stride []int, schedule func(time.Duration) time.Duration) *Frames {
	sampling := &observe.Sampling{Stride: stride, Schedule: schedule}
	for _, q := range quantities {
		sampling.Quantities = append(sampling.Quantities, int(q))
	}
	f := &Frames{tiling: l.tiling, stride: stride, size: sampling.Thin(l.space.Size), parts: make([]*framePart, len(l.tiles))}
	for i, t := range l.tiles {
		sampler := observe.NewSampler(sampling, t.cells, &t.planes)
		if sampler.Box.Cells() == 0 {
			continue
		}
		f.parts[i] = &framePart{
			Sampler: sampler, spare: make(chan []float64, framesInFlight+1),
			channel: lookahead.Connect[[]float64](t.node, observer, lookahead.Terms{Capacity: framesInFlight}),
		}
		sampler.Due = f.parts[i].send
		t.monitors.Add(sampler)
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
		rest := from
		for axis, size := range slices.Backward(f.size) {
			thinned[axis] = int(rest % int64(size))
			rest /= int64(size)
			cell[axis] = thinned[axis] * f.stride[axis]
		}
		part := f.parts[f.tiling.TileOf(cell)]
		offset := quantity
		for axis, x := range thinned {
			offset = offset*(part.Box.High[axis]-part.Box.Low[axis]) + x - part.Box.Low[axis]
		}
		n := copy(dst, part.held[offset:][:part.Box.High[last]-thinned[last]])
		dst = dst[n:]
		from += int64(n)
	}
}

// A framePart carries what a tile's sampler takes to the observer.
type framePart struct {
	*observe.Sampler
	channel *lookahead.Channel[[]float64]
	// held is the observer's, which hands the buffers that it has done with back through spare.
	held  []float64
	spare chan []float64
}

func (p *framePart) send() {
	message, _ := p.channel.Compose()
	*message = p.snapshot()
}

func (p *framePart) snapshot() (values []float64) {
	select {
	case values = <-p.spare:
	default:
		values = make([]float64, p.Len())
	}
	p.Read(values)
	return values
}

func (p *framePart) hold(values []float64) {
	if p.held != nil {
		p.spare <- p.held
	}
	p.held = values
}
