package portable

import (
	"math"
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// The moves are described in backend.Kernels.

func (Kernels) Scatter(plane []float64, strips *[isa.BatchStrips]int32, lanes uint64, column *[isa.Lanes]float64) {
	for i := 0; lanes != 0; i, lanes = i+1, lanes>>isa.StripCells {
		copyWhere(stripOf(plane, int(strips[i])), stripOf(column[:], i), uint8(lanes))
	}
}

func (Kernels) Gather(column *[isa.Lanes]float64, plane []float64, strips *[isa.BatchStrips]int32) {
	for i, at := range strips {
		copyStrip(stripOf(column[:], i), stripOf(plane, int(at)))
	}
}

func (Kernels) Fill(plane []float64, strips *[isa.BatchStrips]int32, lanes uint64, x float64) {
	filled := strip{x, x, x, x, x, x, x, x}
	for i := 0; lanes != 0; i, lanes = i+1, lanes>>isa.StripCells {
		copyWhere(stripOf(plane, int(strips[i])), &filled, uint8(lanes))
	}
}

func (Kernels) Match(plane []float64, strips *[isa.BatchStrips]int32, x float64) (lanes uint64) {
	for i, at := range strips {
		lanes |= uint64(matchStrip(stripOf(plane, int(at)), math.Float64bits(x))) << (i * isa.StripCells)
	}
	return lanes
}

func (k Kernels) Same(column *[isa.Lanes]float64, x float64) uint64 {
	return k.Match(column[:], &columnStrips, x)
}

func (Kernels) Copy(dst, src *[isa.Lanes]float64) { *dst = *src }

var columnStrips = [isa.BatchStrips]int32{0, 1, 2, 3, 4, 5, 6, 7}

func stripOf(plane []float64, index int) *strip { return (*strip)(plane[index*isa.StripCells:]) }

func matchStrip(s *strip, x uint64) uint8 {
	is := func(i int) uint8 { return bit(bitsOf(s)[i] == x) << i }
	return is(0) | is(1) | is(2) | is(3) | is(4) | is(5) | is(6) | is(7)
}

func (k Kernels) Apply(moves []backend.Move) {
	for _, m := range moves {
		k.Scatter(m.To[:], &columnStrips, m.Lanes, m.From)
	}
}

func (Kernels) OrShifted(to, from []uint64, shift uint) {
	from = from[:len(to)+1]
	for i := range to {
		to[i] |= from[i]>>(shift%64) | from[i+1]<<1<<(^shift%64)
	}
}

func (Kernels) Narrow(to *[isa.Lanes]isa.Byte, from *[isa.Lanes]float64, lanes uint64) {
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) % isa.Lanes
		to[lane] = isa.ByteOf(from[lane])
	}
}

func (Kernels) Widen(to *[isa.Lanes]float64, from *[isa.Lanes]isa.Byte) {
	for lane, b := range from {
		to[lane] = b.Float()
	}
}
