package colour

import (
	"image/color"
	"math"
)

// Unlisted is the colour of a value that no band of a palette holds.
var Unlisted = color.RGBA{150, 150, 150, 255}

// A Range is the values at the two ends of a ramp.
type Range struct{ Low, High float64 }

// Nothing is the range of no values, which Include widens.
func Nothing() Range { return Range{math.Inf(1), math.Inf(-1)} }

// Include widens the range to the finite ones of the values.
func (r *Range) Include(values []float64) {
	for _, v := range values {
		if v < r.Low && v >= -math.MaxFloat64 {
			r.Low = v
		}
		if v > r.High && v <= math.MaxFloat64 {
			r.High = v
		}
	}
}

// A Scale gives every number a colour.
type Scale struct {
	// Palette, unless it is empty, replaces Ramp and Range.
	Palette Palette
	Ramp    *Ramp
	// Range is nil where it is to be that of the values.
	Range *Range
}

// Colour returns the colour of a number. Without a palette, the Range must be set.
func (s *Scale) Colour(v float64) color.RGBA {
	if len(s.Palette) > 0 {
		return s.Palette.Colour(v)
	}
	low, high := s.Range.Low, s.Range.High
	switch {
	case v <= low:
		return s.Ramp.Colours[0]
	case v >= high:
		return s.Ramp.Colours[Steps-1]
	}
	// Halves, because the whole difference may overflow.
	share := (v/2 - low/2) / (high/2 - low/2)
	if !(share < 1) {
		return s.Ramp.Colours[Steps-1]
	}
	return s.Ramp.Colours[int(share*Steps)]
}
