package scalar

import "math"

// A BitRange is an interval that one comparison of integers can test, since numbers of one sign
// are in the order of their bits.
type BitRange struct{ Kept, First, Span uint64 }

// BitRangeOf succeeds for an interval that is centred on zero or excludes it.
func BitRangeOf(low, high float64) (r BitRange, ok bool) {
	a, b := math.Float64bits(low), math.Float64bits(high)
	if low == -high {
		return BitRange{math.MaxInt64, 0, b & math.MaxInt64}, low <= high
	}
	return BitRange{math.MaxUint64, min(a, b), max(a, b) - min(a, b)}, low <= high && (low > 0 || high < 0)
}

// Holds reports whether the number with those bits lies in the range.
func (r BitRange) Holds(x uint64) bool { return x&r.Kept-r.First <= r.Span }
