// Package notation spells times and values as CD++ prints them.
package notation

import (
	"math"
	"strconv"
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// AppendClock appends HH:MM:SS:mmm:f, where f is the fraction of a millisecond.
func AppendClock(dst []byte, t time.Duration) []byte {
	dst = AppendShortClock(dst, t)
	if t != lookahead.Forever && t%time.Millisecond == 0 {
		dst = append(dst, ":0"...)
	}
	return dst
}

// AppendShortClock is AppendClock without a fraction of zero, as older releases wrote times.
func AppendShortClock(dst []byte, t time.Duration) []byte {
	if t == lookahead.Forever {
		return append(dst, "..."...)
	}
	dst = append(AppendTwoDigits(dst, int64(t/time.Hour)), ':')
	dst = append(AppendTwoDigits(dst, int64(t/time.Minute%60)), ':')
	dst = append(AppendTwoDigits(dst, int64(t/time.Second%60)), ':')
	ms := int64(t / time.Millisecond % 1000)
	dst = AppendTwoDigits(append(dst, byte('0'+ms/100)), ms%100)
	if rest := t % time.Millisecond; rest != 0 {
		dst = strconv.AppendFloat(append(dst, ':'), float64(rest)/float64(time.Millisecond), 'g', 6, 64)
	}
	return dst
}

// Clock returns what AppendClock appends.
func Clock(t time.Duration) string { return string(AppendClock(nil, t)) }

// AppendTwoDigits appends n, which must not be negative, with at least two digits.
func AppendTwoDigits(dst []byte, n int64) []byte {
	if n < 10 {
		return append(dst, '0', byte('0'+n))
	}
	return strconv.AppendInt(dst, n, 10)
}

// AppendCell appends coordinates as (i,j,…).
func AppendCell(dst []byte, coordinates []int) []byte {
	separator := byte('(')
	for _, x := range coordinates {
		dst = strconv.AppendInt(append(dst, separator), int64(x), 10)
		separator = ','
	}
	return append(dst, ')')
}

// MaxDigits bounds the width and the decimals of a Format.
const MaxDigits = 1000

// A Format prints numbers in fixed notation, right-aligned. A longer number is never cut.
type Format struct{ Width, Decimals int }

// AppendValue appends a number in the format, or a tuple with six significant digits an element.
func (f Format) AppendValue(dst []byte, v rules.Value) []byte {
	if v.Len() == 0 {
		return f.AppendNumber(dst, v.Float())
	}
	dst = append(dst, '[')
	for i := range v.Len() {
		if i > 0 {
			dst = append(dst, ", "...)
		}
		if x := v.At(i); math.IsNaN(x) {
			dst = append(dst, '?')
		} else {
			dst = strconv.AppendFloat(dst, x, 'g', 6, 64)
		}
	}
	return append(dst, ']')
}

// AppendNumber appends x, or ? if it is undefined.
func (f Format) AppendNumber(dst []byte, x float64) []byte {
	var room [40]byte
	digits := room[:0]
	switch {
	case math.IsNaN(x):
		digits = append(digits, '?')
	case x == math.Trunc(x) && x < 1e15 && !math.Signbit(x):
		// Most states are small whole numbers, which need no rounding.
		digits = strconv.AppendInt(digits, int64(x), 10)
		if f.Decimals > 0 {
			digits = AppendRepeated(append(digits, '.'), '0', f.Decimals)
		}
	default:
		digits = strconv.AppendFloat(digits, x, 'f', f.Decimals, 64)
	}
	return append(AppendRepeated(dst, ' ', f.Width-len(digits)), digits...)
}

// AppendRepeated appends c n times, if n is positive.
func AppendRepeated(dst []byte, c byte, n int) []byte {
	for range n {
		dst = append(dst, c)
	}
	return dst
}
