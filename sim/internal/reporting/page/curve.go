package page

import (
	"slices"
	"time"
)

// A Curve is the changes of a probe. Past Limit of them it keeps, of each short stretch of time,
// the least, the greatest and the last, so that no spike is lost.
type Curve struct {
	Name string
	// Space and Quantity name the movie that it belongs to.
	Space, Quantity string
	// Low and High are the corners of the probed cells, both included.
	Low, High []int
	Limit     int

	points []point
	// stretch is 0 while every change is kept.
	stretch time.Duration
}

type point struct {
	time  time.Duration
	value float64
}

// CurveLimit returns the Limit for each of so many curves of one page.
func CurveLimit(curves int) int { return min(max(100_000/max(curves, 1), 16), 20_000) }

// Add records a change. They come in order of time.
func (c *Curve) Add(t time.Duration, value float64) {
	c.points = append(c.points, point{t, value})
	if len(c.points) <= c.Limit {
		return
	}
	for c.stretch = max(c.stretch, 1); t/c.stretch >= time.Duration(c.Limit/6); {
		c.stretch *= 2
	}
	kept := c.points[:0]
	for rest := c.points; len(rest) > 0; {
		least, greatest, n := 0, 0, 0
		for ; n < len(rest) && rest[n].time/c.stretch == rest[0].time/c.stretch; n++ {
			// Written so that an undefined value gives way to any other.
			if v := rest[n].value; v == v && !(v >= rest[least].value) {
				least = n
			}
			if v := rest[n].value; v == v && !(v <= rest[greatest].value) {
				greatest = n
			}
		}
		for _, i := range slices.Compact([]int{min(least, greatest), max(least, greatest), n - 1}) {
			kept = append(kept, rest[i])
		}
		rest = rest[n:]
	}
	c.points = kept
}
