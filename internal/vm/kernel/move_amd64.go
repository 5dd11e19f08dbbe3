//go:build !purego

package kernel

// Scatter stores the given lanes of column in plane, where lane i is plane[8*strips[i/8]+i%8].
// Like every masked store, it may rewrite a strip's other cells with the bits that they hold.
func (s Set) Scatter(plane []float64, strips *[BatchStrips]int32, lanes uint64, column *[Lanes]float64) {
	switch s.level {
	case avx512:
		avx512Scatter(plane, strips, lanes, column)
	case avx2:
		avx2Scatter(plane, strips, lanes, column)
	default:
		goScatter(plane, strips, lanes, column)
	}
}

// Gather loads every lane of column from plane.
func (s Set) Gather(column *[Lanes]float64, plane []float64, strips *[BatchStrips]int32) {
	switch s.level {
	case avx512:
		avx512Gather(column, plane, strips)
	case avx2:
		avx2Gather(column, plane, strips)
	default:
		goGather(column, plane, strips)
	}
}

// Fill stores the bits of x in the given lanes of plane.
func (s Set) Fill(plane []float64, strips *[BatchStrips]int32, lanes uint64, x float64) {
	switch s.level {
	case avx512:
		avx512Fill(plane, strips, lanes, x)
	case avx2:
		avx2Fill(plane, strips, lanes, x)
	default:
		goFill(plane, strips, lanes, x)
	}
}

// Match returns the lanes of plane that hold the bits of x.
func (s Set) Match(plane []float64, strips *[BatchStrips]int32, x float64) uint64 {
	switch s.level {
	case avx512:
		return avx512Match(plane, strips, x)
	case avx2:
		return avx2Match(plane, strips, x)
	default:
		return goMatch(plane, strips, x)
	}
}

// Same returns the lanes of column that hold the bits of x.
func (s Set) Same(column *[Lanes]float64, x float64) uint64 {
	switch s.level {
	case avx512:
		return avx512Same(column, x)
	case avx2:
		return avx2Same(column, x)
	default:
		return goSame(column, x)
	}
}

// Copy copies a column.
func (s Set) Copy(dst, src *[Lanes]float64) {
	switch s.level {
	case avx512:
		avx512Copy(dst, src)
	case avx2:
		avx2Copy(dst, src)
	default:
		goCopy(dst, src)
	}
}

// Apply makes the moves in order. Like every masked store, it may rewrite other lanes with the bits that they hold.
func (s Set) Apply(moves []Move) {
	switch {
	case len(moves) == 0:
	case s.level == avx512:
		avx512Apply(&moves[0].To, len(moves))
	case s.level == avx2:
		avx2Apply(&moves[0].To, len(moves))
	default:
		goApply(moves)
	}
}

// Narrow stores some lanes of a column, which all have a Byte. It may rewrite other lanes with what they hold.
func (s Set) Narrow(to *[Lanes]Byte, from *[Lanes]float64, lanes uint64) {
	if s.level == pureGo {
		goNarrow(to, from, lanes)
	} else {
		avx2Narrow((*int8)(&to[0]), from, lanes)
	}
}

// Widen fills a column.
func (s Set) Widen(to *[Lanes]float64, from *[Lanes]Byte) {
	if s.level == pureGo {
		goWiden(to, from)
	} else {
		avx2Widen(to, (*int8)(&from[0]))
	}
}

// OrShifted adds to a bitmap the bits of another, which is a word longer, from one of its first 64 on.
func (s Set) OrShifted(to, from []uint64, shift uint) {
	const turn = 16 // words that the assembly takes at a time
	if whole := len(to) / turn * turn; s.level != pureGo && whole > 0 {
		avx2OrShifted(&to[0], &from[:whole+1][0], whole/turn, uint64(shift%64))
		to, from = to[whole:], from[whole:]
	}
	goOrShifted(to, from, shift)
}
