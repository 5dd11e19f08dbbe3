package kernel

import "math"

func (b *batch) compare(in *Instruction, from source) (lanes uint64) {
	op, tolerance := in.Op, in.Low
	for i := range b.acc[:b.strips] {
		acc, x := &b.acc[i], from.strip(i)
		var d uint8
		switch op {
		case Less:
			d = lower(acc).less(lower(x)) | upper(acc).less(upper(x))<<4
		case LessOrEqual:
			d = lower(acc).atMost(lower(x)) | upper(acc).atMost(upper(x))<<4
		case Greater:
			d = lower(x).less(lower(acc)) | upper(x).less(upper(acc))<<4
		case GreaterOrEqual:
			d = lower(x).atMost(lower(acc)) | upper(x).atMost(upper(acc))<<4
		case Near:
			d = near(acc, x, tolerance)
		case NearTo:
			d = near(x, acc, tolerance)
		}
		lanes |= uint64(d) << b.firstLane(i)
	}
	return lanes
}

func near(values, centres *strip, tolerance float64) uint8 {
	is := func(i int) uint8 {
		v, c := values[i], centres[i]
		if v != v {
			return bit(c != c) << i
		}
		return bit(c-tolerance <= v) & bit(v <= c+tolerance) << i
	}
	return is(0) | is(1) | is(2) | is(3) | is(4) | is(5) | is(6) | is(7)
}

func (b *batch) within(low, high float64) (lanes uint64) {
	r, quick := bitRangeOf(low, high)
	for i := range b.acc[:b.strips] {
		acc := &b.acc[i]
		var d uint8
		if quick {
			is := func(j int) uint8 { return r.holds(bitsOf(acc)[j]) << j }
			d = is(0) | is(1) | is(2) | is(3) | is(4) | is(5) | is(6) | is(7)
		} else {
			for j, v := range acc {
				d |= bit(low <= v) & bit(v <= high) << j
			}
		}
		lanes |= uint64(d) << b.firstLane(i)
	}
	return lanes
}

func (b *batch) undefined() (lanes uint64) {
	for i := range b.acc[:b.strips] {
		acc := &b.acc[i]
		lanes |= uint64(lower(acc).undefined()|upper(acc).undefined()<<4) << b.firstLane(i)
	}
	return lanes
}

// A bitRange is an interval that one comparison of integers can test, since numbers of one sign
// are in the order of their bits.
type bitRange struct{ kept, first, span uint64 }

// bitRangeOf succeeds for an interval that is centred on zero or excludes it.
func bitRangeOf(low, high float64) (r bitRange, ok bool) {
	a, b := math.Float64bits(low), math.Float64bits(high)
	if low == -high {
		return bitRange{math.MaxInt64, 0, b & math.MaxInt64}, low <= high
	}
	return bitRange{math.MaxUint64, min(a, b), max(a, b) - min(a, b)}, low <= high && (low > 0 || high < 0)
}

func (r bitRange) holds(x uint64) uint8 { return bit(x&r.kept-r.first <= r.span) }
