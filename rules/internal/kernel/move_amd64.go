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
