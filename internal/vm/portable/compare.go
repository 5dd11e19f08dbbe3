package portable

import (
	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/internal/vm/scalar"
)

func (b *batch) compare(in *isa.Instruction, from source) (lanes uint64) {
	op := in.Op
	tolerance := in.Low
	for i := range b.acc[:b.strips] {
		acc, x := &b.acc[i], from.strip(i)
		var d uint8
		switch op {
		case isa.Less:
			d = lower(acc).less(lower(x)) | upper(acc).less(upper(x))<<4
		case isa.LessOrEqual:
			d = lower(acc).atMost(lower(x)) | upper(acc).atMost(upper(x))<<4
		case isa.Greater:
			d = lower(x).less(lower(acc)) | upper(x).less(upper(acc))<<4
		case isa.GreaterOrEqual:
			d = lower(x).atMost(lower(acc)) | upper(x).atMost(upper(acc))<<4
		case isa.Near:
			d = near(acc, x, tolerance)
		case isa.NearTo:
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
	r, quick := scalar.BitRangeOf(low, high)
	for i := range b.acc[:b.strips] {
		acc := &b.acc[i]
		var d uint8
		if quick {
			is := func(j int) uint8 { return bit(r.Holds(bitsOf(acc)[j])) << j }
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
