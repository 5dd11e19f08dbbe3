package chart

import (
	"math"
	"slices"
	"strconv"
)

// Sizes beyond these are not drawn, which leaves room to round an axis outwards.
const smallest, largest = 1e-300, 1e300

func (a Axis) shows(x float64) bool { return math.Abs(x) <= largest && (!a.Log || x >= smallest) }

// A scale maps the values of an axis to pixels.
type scale struct {
	log       bool
	low, high float64
	from, to  float64
	ticks     []float64
}

func newScale(a Axis, values []float64, from, to float64) scale {
	if len(values) == 0 {
		values = []float64{1}
	}
	s := scale{log: a.Log, from: from, to: to}
	if low, high := slices.Min(values), slices.Max(values); a.Log {
		s.fitLogarithmic(math.Log10(low), math.Log10(high))
	} else {
		s.fitLinear(min(low, 0), max(high, 0))
	}
	return s
}

func (s *scale) fitLinear(low, high float64) {
	if high-low < smallest {
		high = 1
	}
	step := roundUp((high - low) / 6)
	first, last := math.Floor(low/step), math.Ceil(high/step)
	s.low, s.high = first*step, last*step
	for i := range int(last-first) + 1 {
		s.ticks = append(s.ticks, (first+float64(i))*step)
	}
}

// fitLogarithmic takes the logarithms of the extremes.
func (s *scale) fitLogarithmic(low, high float64) {
	// Half a decade, the least that is shown, always has ticks.
	margin := max((high-low)/20, (0.5-(high-low))/2)
	s.low, s.high = low-margin, high+margin
	multiples := []float64{1}
	decades := int(roundUp(max((s.high-s.low)/7, 1)))
	if span := s.high - s.low; span < 1 {
		multiples = []float64{1, 1.5, 2, 3, 5, 7}
	} else if span < 2.2 {
		multiples = []float64{1, 2, 5}
	}
	for exponent := int(math.Floor(s.low)); exponent <= min(int(s.high), 300); exponent++ {
		for _, multiple := range multiples {
			at := float64(exponent) + math.Log10(multiple)
			if exponent%decades == 0 && exponent >= -300 && s.low <= at && at <= s.high {
				s.ticks = append(s.ticks, multiple*math.Pow10(exponent))
			}
		}
	}
}

// roundUp returns the least of 1, 2 and 5 times a power of ten that is no less than x.
func roundUp(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= x {
			return multiple * power
		}
	}
	return 10 * power
}

func (s scale) pixel(x float64) float64 {
	if s.log {
		x = math.Log10(x)
	}
	return s.from + (x-s.low)/(s.high-s.low)*(s.to-s.from)
}

// label spells a tick in few letters.
func label(x float64) string {
	suffix := ""
	if size := math.Abs(x); size >= 1e3 && size < 999e12 {
		thousands := int(math.Log10(size)+1e-9) / 3
		x, suffix = x/math.Pow10(3*thousands), "kMGT"[thousands-1:thousands]
	}
	return strconv.FormatFloat(x, 'g', 4, 64) + suffix
}
