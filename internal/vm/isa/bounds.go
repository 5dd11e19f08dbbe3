package isa

import "math"

// Bounds describe every value that a number can take. If Low exceeds High it is never defined.
type Bounds struct {
	Low, High                           float64
	Fractional, Undefined, NegativeZero bool
}

// Anything returns the bounds that say nothing.
func Anything() Bounds { return Bounds{-math.MaxFloat64, math.MaxFloat64, true, true, true} }

// Nothing returns the bounds of no value at all.
func Nothing() Bounds { return Bounds{Low: math.MaxFloat64, High: -math.MaxFloat64} }

// With returns bounds that also admit some values.
func (b Bounds) With(values ...float64) Bounds {
	low, high := b.Low, b.High
	for _, x := range values {
		switch {
		case x < low || x > high:
			low, high = min(low, x), max(high, x)
		case x != x:
			b.Undefined = true
			continue
		}
		if math.Float64bits(x) == 1<<63 {
			b.NegativeZero = true
		}
		if !b.Fractional && x != float64(int64(x)) && math.Abs(x) < 1<<52 {
			b.Fractional = true
		}
	}
	return b.between(low, high)
}

// Union returns bounds that admit all that either does.
func (b Bounds) Union(c Bounds) Bounds {
	return Bounds{
		min(b.Low, c.Low), max(b.High, c.High),
		b.Fractional || c.Fractional, b.Undefined || c.Undefined, b.NegativeZero || c.NegativeZero,
	}
}

// Widen is Union, but an end that moves goes far, so that iteration soon stops: to zero, to the end of a byte, or all the way.
func (b Bounds) Widen(c Bounds) Bounds {
	outwards := func(x float64) float64 {
		switch {
		case x <= 0:
			return 0
		case x <= MostByte && !c.Fractional:
			return MostByte
		}
		return math.MaxFloat64
	}
	wide := b.Union(c)
	if wide.Low < b.Low {
		wide.Low = 0 - outwards(-c.Low)
	}
	if wide.High > b.High {
		wide.High = outwards(c.High)
	}
	return wide
}

// FitByte reports whether every value is a Byte.
func (b Bounds) FitByte() bool {
	return !b.Fractional && !b.NegativeZero && -MostByte <= b.Low && b.High <= MostByte
}

func (b Bounds) magnitude() float64 { return max(math.Abs(b.Low), math.Abs(b.High)) }

func (b Bounds) spansZero() bool { return b.Low <= 0 && b.High >= 0 }

// between returns the bounds with other ends.
func (b Bounds) between(low, high float64) Bounds {
	b.Low, b.High = low, high
	return b
}

// underflowing admits -0 if there are negative numbers, for an operation that can take one to zero.
func (b Bounds) underflowing() Bounds {
	b.NegativeZero = b.NegativeZero || b.Low < 0
	return b
}
