package kernel

import "math"

// The block moves of the pure-Go set.

func goScatter(plane []float64, strips *[BatchStrips]int32, lanes uint64, column *[Lanes]float64) {
	for i := 0; lanes != 0; i, lanes = i+1, lanes>>StripCells {
		copyWhere(stripOf(plane, int(strips[i])), stripOf(column[:], i), uint8(lanes))
	}
}

func goGather(column *[Lanes]float64, plane []float64, strips *[BatchStrips]int32) {
	for i, at := range strips {
		copyStrip(stripOf(column[:], i), stripOf(plane, int(at)))
	}
}

func goFill(plane []float64, strips *[BatchStrips]int32, lanes uint64, x float64) {
	filled := strip{x, x, x, x, x, x, x, x}
	for i := 0; lanes != 0; i, lanes = i+1, lanes>>StripCells {
		copyWhere(stripOf(plane, int(strips[i])), &filled, uint8(lanes))
	}
}

func goMatch(plane []float64, strips *[BatchStrips]int32, x float64) (lanes uint64) {
	for i, at := range strips {
		lanes |= uint64(matchStrip(stripOf(plane, int(at)), math.Float64bits(x))) << (i * StripCells)
	}
	return lanes
}

func goSame(column *[Lanes]float64, x float64) uint64 {
	return goMatch(column[:], &columnStrips, x)
}

func goCopy(dst, src *[Lanes]float64) { *dst = *src }

var columnStrips = [BatchStrips]int32{0, 1, 2, 3, 4, 5, 6, 7}

func stripOf(plane []float64, index int) *strip { return (*strip)(plane[index*StripCells:]) }

func matchStrip(s *strip, x uint64) uint8 {
	is := func(i int) uint8 { return bit(bitsOf(s)[i] == x) << i }
	return is(0) | is(1) | is(2) | is(3) | is(4) | is(5) | is(6) | is(7)
}

// A Move stores some lanes of one column in another, which may lie anywhere in a plane.
type Move struct {
	To, From *[Lanes]float64
	Lanes    uint64
}

func goApply(moves []Move) {
	for _, m := range moves {
		goScatter(m.To[:], &columnStrips, m.Lanes, m.From)
	}
}

func goOrShifted(to, from []uint64, shift uint) {
	from = from[:len(to)+1]
	for i := range to {
		to[i] |= from[i]>>(shift%64) | from[i+1]<<1<<(^shift%64)
	}
}
