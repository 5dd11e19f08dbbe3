package page

import (
	"slices"
	"time"
)

// A Movie is the frames of one quantity. However long the run, it keeps a bounded number of
// them, evenly spaced, by widening its interval.
type Movie struct {
	Space, Name, Units string
	// Size is that of the space. Along each axis a frame has the cells 0, Stride, 2·Stride and so on.
	Size, Stride []int
	Schedule     Schedule

	times   []time.Duration
	frames  [][]float64
	changes bool
}

// Add copies the frame of the next time of the schedule, or of the stop time.
func (m *Movie) Add(t time.Duration, values []float64) {
	// A model that has fallen quiet long before its stop time must not lose its early frames.
	if n := len(m.frames); n > 0 && slices.EqualFunc(m.frames[n-1], values, func(a, b float64) bool { return bitsOf(a) == bitsOf(b) }) {
		return
	}
	m.changes = len(m.frames) > 0
	now, next := m.Schedule.intervals(t)
	m.resample(t, now, next)
	m.times, m.frames = append(m.times, t), append(m.frames, slices.Clone(values))
}

// End gives the last frame that was added the time of the run's last event, or the stop time if that
// is within a step of it, and spaces the others evenly.
func (m *Movie) End(t, stop time.Duration) {
	if stop-t < m.Schedule.Step {
		t = stop
	}
	last := len(m.frames) - 1
	final := m.frames[last]
	interval, _ := m.Schedule.intervals(max(t, m.times[last]))
	m.resample(t, interval, interval)
	m.times, m.frames = append(m.times, t), append(m.frames, final)
}

// Changes reports whether any two frames differ.
func (m *Movie) Changes() bool { return m.changes }

// resample leaves a frame at each multiple of either interval before a time.
func (m *Movie) resample(before, a, b time.Duration) {
	if len(m.times) == 0 {
		return
	}
	var times []time.Duration
	var frames [][]float64
	for t, i := m.times[0], 0; t < before; t = min(multipleFrom(t+1, a), multipleFrom(t+1, b)) {
		for i+1 < len(m.times) && m.times[i+1] <= t {
			i++
		}
		times, frames = append(times, t), append(frames, m.frames[i])
	}
	m.times, m.frames = times, frames
}

// everyOther returns a movie with half of the frames, the first and the last among them.
func (m *Movie) everyOther() *Movie {
	half := *m
	half.times, half.frames = nil, nil
	for i, t := range m.times {
		if i%2 == 0 || i == len(m.times)-1 {
			half.times, half.frames = append(half.times, t), append(half.frames, m.frames[i])
		}
	}
	return &half
}

// coarser returns a movie with every other cell along its longer axes.
func (m *Movie) coarser() *Movie {
	shape := shapeOf(m.Size, m.Stride)
	coarse := *m
	coarse.Stride = slices.Clone(m.Stride)
	kept := []int{0}
	for axis, n := range shape {
		step := 1
		if n > 1 && 2*n > slices.Max(shape) {
			step = 2
		}
		coarse.Stride[axis] *= step
		var longer []int
		for _, start := range kept {
			for i := 0; i < n; i += step {
				longer = append(longer, start*n+i)
			}
		}
		kept = longer
	}
	coarse.frames = make([][]float64, len(m.frames))
	for f, frame := range m.frames {
		coarse.frames[f] = make([]float64, len(kept))
		for i, from := range kept {
			coarse.frames[f][i] = frame[from]
		}
	}
	return &coarse
}

func shapeOf(size, stride []int) []int {
	shape := make([]int, len(size))
	for axis := range shape {
		shape[axis] = (size[axis]-1)/stride[axis] + 1
	}
	return shape
}

func product(shape []int) int {
	n := 1
	for _, side := range shape {
		n *= side
	}
	return n
}
