package page

import (
	"math"
	"slices"
	"time"
)

// MaxMovies is the number of quantities that a page can hold.
const MaxMovies = 32

// The bounds on what is held during a run, and later by the browser.
const (
	maxFrameValues = 512 * 512
	// Between these, a smaller grid gets more frames.
	fewFrames, manyFrames = 80, 250
	// The first movie may hold firstValues, and the others share otherValues.
	firstValues = fewFrames * maxFrameValues
	otherValues = firstValues / 2
)

const never time.Duration = math.MaxInt64

// A Schedule gives the times of frames without knowing how long a run will last, so that it also
// serves a run with no stop time, and one that is extended. The interval is the least of
// 1, 2, 5, 10, 20 and so on Steps that spans the time so far in at most Frames frames.
type Schedule struct {
	Step   time.Duration
	Frames int
}

// RoundStep returns a delay if it has at most two digits, and else the next power of ten, so that
// frames have times that people can read.
func RoundStep(delay time.Duration) time.Duration {
	unit := time.Duration(1)
	for delay/unit >= 100 {
		unit *= 10
	}
	if delay%unit == 0 || unit > never/100 {
		return delay
	}
	return 100 * unit
}

// intervals returns the interval for a run that ends at t, and the one that comes after it.
// Every later one is a multiple of one of the two, so frames at their multiples serve any end.
func (s Schedule) intervals(t time.Duration) (now, next time.Duration) {
	now = s.Step
	for i := 0; ; i++ {
		switch {
		case now > never/5:
			return now, now
		case i%3 == 1:
			next = now / 2 * 5
		default:
			next = now * 2
		}
		if (t-1)/now < time.Duration(s.Frames) {
			return now, next
		}
		now = next
	}
}

// From returns the first time of a frame that is no earlier than t, or the greatest duration.
func (s Schedule) From(t time.Duration) time.Duration {
	now, next := s.intervals(t)
	return min(multipleFrom(t, now), multipleFrom(t, next))
}

func multipleFrom(t, interval time.Duration) time.Duration {
	return t + min((interval-t%interval)%interval, never-t)
}

// Plan sets the strides, and the frames of the schedules, of movies of which the first matters most.
func Plan(movies []*Movie) {
	for i, m := range movies {
		values := firstValues
		if i > 0 {
			values = otherValues / (len(movies) - 1)
		}
		m.Stride = strideFor(m.Size, min(maxFrameValues, values/fewFrames))
		m.Schedule.Frames = min(values/product(shapeOf(m.Size, m.Stride)), manyFrames)
	}
}

// strideFor thins the longest axes first, so that a few layers or a narrow tube keep all their cells.
func strideFor(size []int, most int) []int {
	// A browser's canvas can be no wider.
	const maxSide = 1 << 14
	stride := make([]int, len(size))
	for side := min(slices.Max(size), maxSide); ; side-- {
		for axis, n := range size {
			stride[axis] = (n-1)/side + 1
		}
		if product(shapeOf(size, stride)) <= most {
			return stride
		}
	}
}
