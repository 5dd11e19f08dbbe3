package vm

import (
	"math"
	"time"
)

// A Value is a number, or a tuple if its Len is not 0. rules.Value is one.
type Value interface {
	Float() float64
	Len() int
	At(i int) float64
}

// Split writes a value as Code.Fields numbers: the elements and then the length, all undefined
// where absent. In a space without tuples that is the number alone.
func Split[V Value](fields []float64, v V) {
	fields[0] = v.Float()
	width := len(fields) - 1
	if width == 0 {
		return
	}
	length := min(v.Len(), width)
	for i := 1; i <= width; i++ {
		fields[i] = math.NaN()
	}
	for i := range length {
		fields[i] = v.At(i)
	}
	if length > 0 {
		fields[width] = float64(length)
	}
}

// Tuple returns the elements that Split wrote, or nil if the value is the number fields[0].
func Tuple(fields []float64) []float64 {
	if width := len(fields) - 1; width > 0 && fields[width] > 0 {
		return fields[:int(fields[width])]
	}
	return nil
}

// Milliseconds is a time in the unit of the rules.
func Milliseconds(d time.Duration) float64 { return float64(d) / 1e6 }

// Duration is a delay in milliseconds to the nearest nanosecond; the longest Duration means never.
func Duration(ms float64) time.Duration {
	whole := math.Floor(ms)
	if whole >= math.MaxInt64/1_000_000 {
		return math.MaxInt64
	}
	if whole == ms {
		return time.Duration(whole) * time.Millisecond
	}
	return time.Duration(math.Round(ms * 1e6))
}
