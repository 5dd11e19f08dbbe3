// Package exact adds floating-point numbers with no rounding, so that their order does not matter.
package exact

import (
	"math"
	"math/big"
)

const (
	// digitBits leaves room in a digit for 2³⁵ terms, so that nothing is ever carried.
	digitBits = 28
	digitMask = 1<<digitBits - 1
	// leastExponent is that of the least positive float64.
	leastExponent = -1074
)

// A Sum is the sum of a set of numbers, as one long fixed-point number. NaNs are left out.
// The zero value is that of no numbers.
type Sum struct {
	digits [2046/digitBits + 3]int64
	// terms counts the numbers, and infinite those that are +Inf and -Inf.
	terms    int64
	infinite [2]int64
}

// Add adds a number.
func (s *Sum) Add(x float64) { s.count(x, 1) }

// Remove undoes an Add to this sum, or to one that it will be merged with.
func (s *Sum) Remove(x float64) { s.count(x, -1) }

func (s *Sum) count(x float64, times int64) {
	if math.IsNaN(x) {
		return
	}
	s.terms += times
	bits := math.Float64bits(x)
	if math.IsInf(x, 0) {
		s.infinite[bits>>63] += times
		return
	}
	mantissa, shift := bits&(1<<52-1), bits>>52&0x7ff
	if shift > 0 {
		mantissa |= 1 << 52
		shift--
	}
	if x < 0 {
		times = -times
	}
	digits, within := s.digits[shift/digitBits:][:3], shift%digitBits
	upper := mantissa >> (digitBits - within)
	digits[0] += times * int64(mantissa<<within&digitMask)
	digits[1] += times * int64(upper&digitMask)
	digits[2] += times * int64(upper>>digitBits)
}

// Merge does to s what was done to another sum.
func (s *Sum) Merge(other *Sum) {
	for i, digit := range &other.digits {
		s.digits[i] += digit
	}
	s.terms += other.terms
	s.infinite[0] += other.infinite[0]
	s.infinite[1] += other.infinite[1]
}

// Mean returns the mean, correctly rounded unless it is subnormal, or NaN if there are no numbers.
func (s *Sum) Mean() float64 {
	switch above, below := s.infinite[0] > 0, s.infinite[1] > 0; {
	case s.terms == 0, above && below:
		return math.NaN()
	case above:
		return math.Inf(1)
	case below:
		return math.Inf(-1)
	}
	var total, digit big.Int
	least := len(s.digits)
	for i := least - 1; i >= 0; i-- {
		if s.digits[i] != 0 {
			total.Lsh(&total, uint((least-i)*digitBits)).Add(&total, digit.SetInt64(s.digits[i]))
			least = i
		}
	}
	var sum, terms, mean big.Float
	mean.SetPrec(53).Quo(sum.SetInt(&total), terms.SetInt64(s.terms))
	x, _ := mean.SetMantExp(&mean, least*digitBits+leastExponent).Float64()
	return x
}
