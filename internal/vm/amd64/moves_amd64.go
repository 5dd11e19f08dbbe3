//go:build !purego

package amd64

import (
	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/internal/vm/portable"
)

// The moves are described in backend.Kernels.

// Move tells the assembly where the fields of a backend.Move lie.
type Move backend.Move

func (k *kernels) Scatter(plane []float64, strips *[isa.BatchStrips]int32, lanes uint64, column *[isa.Lanes]float64) {
	if k.wide {
		avx512Scatter(plane, strips, lanes, column)
	} else {
		avx2Scatter(plane, strips, lanes, column)
	}
}

func (k *kernels) Gather(column *[isa.Lanes]float64, plane []float64, strips *[isa.BatchStrips]int32) {
	if k.wide {
		avx512Gather(column, plane, strips)
	} else {
		avx2Gather(column, plane, strips)
	}
}

func (k *kernels) Fill(plane []float64, strips *[isa.BatchStrips]int32, lanes uint64, x float64) {
	if k.wide {
		avx512Fill(plane, strips, lanes, x)
	} else {
		avx2Fill(plane, strips, lanes, x)
	}
}

func (k *kernels) Match(plane []float64, strips *[isa.BatchStrips]int32, x float64) uint64 {
	if k.wide {
		return avx512Match(plane, strips, x)
	}
	return avx2Match(plane, strips, x)
}

func (k *kernels) Same(column *[isa.Lanes]float64, x float64) uint64 {
	if k.wide {
		return avx512Same(column, x)
	}
	return avx2Same(column, x)
}

func (k *kernels) Copy(dst, src *[isa.Lanes]float64) {
	if k.wide {
		avx512Copy(dst, src)
	} else {
		avx2Copy(dst, src)
	}
}

func (k *kernels) Apply(moves []backend.Move) {
	switch {
	case len(moves) == 0:
	case k.wide:
		avx512Apply(&moves[0].To, len(moves))
	default:
		avx2Apply(&moves[0].To, len(moves))
	}
}

func (k *kernels) Narrow(to *[isa.Lanes]isa.Byte, from *[isa.Lanes]float64, lanes uint64) {
	avx2Narrow((*int8)(&to[0]), from, lanes)
}

func (k *kernels) Widen(to *[isa.Lanes]float64, from *[isa.Lanes]isa.Byte) {
	avx2Widen(to, (*int8)(&from[0]))
}

func (k *kernels) OrShifted(to, from []uint64, shift uint) {
	const turn = 16 // words that the assembly takes at a time
	if whole := len(to) / turn * turn; whole > 0 {
		avx2OrShifted(&to[0], &from[:whole+1][0], whole/turn, uint64(shift%64))
		to, from = to[whole:], from[whole:]
	}
	portable.Kernels{}.OrShifted(to, from, shift)
}
