package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The steps here are those of kernel.Exp, which explains them.

const seriesTerms = 7 // with the final 1

func seriesTerm(i int) Mem { return constant("expSeries").Offset(i * stripBytes) }

func (m *machine) exponential() {
	if m.wide() {
		m.exponentialWide()
		return
	}
	// Without VSCALEFPD, the extremes take a third more work, so most batches go round them.
	moderate, done := m.newLabel("moderate"), m.newLabel("done")
	size, extreme := m.temp(0), m.condition(0)
	magnitude, limit := m.constantIn(m.temp(1), "magnitude"), m.constantIn(m.temp(2), "expModerate")
	m.VXORPD(extreme, extreme, extreme)
	for i := range vectors {
		m.VANDPD(magnitude, m.acc(i), size)
		m.test(size, size, notBelow, limit)
		m.widen(extreme, size)
	}
	m.jumpIfNone(extreme, moderate)
	m.clampExponent()
	m.exponentialNarrow(m.scaleExtreme)
	m.JMP(LabelRef(done))
	m.Label(moderate)
	m.exponentialNarrow(m.scaleModerate)
	m.Label(done)
}

func (m *machine) clampExponent() {
	least, most := m.constantIn(m.temp(0), "expLeast"), m.constantIn(m.temp(1), "expMost")
	for i := range vectors {
		m.VMAXPD(m.acc(i), least, m.acc(i))
		m.VMINPD(m.acc(i), most, m.acc(i))
	}
}

// exponentialWide takes each step for all eight vectors in turn, which hides its latency.
func (m *machine) exponentialWide() {
	each := func(emit func(r, rounded, p Register)) {
		for i := range vectors {
			emit(m.acc(i), m.temp(i), m.temp(vectors+i))
		}
	}
	c, rounder, entry := m.temp(16), m.temp(17), m.temp(18)
	m.clampExponent()
	m.constantIn(rounder, "expRounder")
	m.constantIn(c, "log2E")
	each(func(x, rounded, _ Register) {
		m.VMOVAPD(rounder, rounded)
		m.VFMADD231PD(c, x, rounded)
	})
	each(func(_, rounded, n Register) { m.VSUBPD(rounder, rounded, n) })
	for _, part := range []string{"ln2Head", "ln2Tail"} {
		m.constantIn(c, part)
		each(func(r, _, n Register) { m.VFNMADD231PD(c, n, r) })
	}
	m.VMOVUPD(seriesTerm(0), c)
	each(func(_, _, p Register) { m.VMOVAPD(c, p) })
	for term := 1; term < seriesTerms; term++ {
		m.VMOVUPD(seriesTerm(term), c)
		each(func(r, _, p Register) { m.VFMADD213PD(c, r, p) })
	}
	m.constantIn(c, "expErrors")
	each(func(r, rounded, p Register) {
		m.VPERMPD(c, rounded, entry)
		m.VFMADD213PD(entry, r, p)
	})
	m.constantIn(c, "expPowers")
	each(func(_, rounded, p Register) {
		m.VPERMPD(c, rounded, entry)
		m.VFMADD213PD(entry, entry, p)
	})
	m.constantIn(c, "largest")
	each(func(result, n, p Register) {
		m.VSUBPD(rounder, n, n)
		m.VSCALEFPD(n, p, p)
		m.VMINPD(p, c, result)
	})
	m.VZEROUPPER()
}

// exponentialNarrow works on two vectors at a time, for want of registers.
func (m *machine) exponentialNarrow(scale func(result, rounded, p, spare Register)) {
	for first := 0; first < vectors; first += 2 {
		each := func(emit func(r, rounded, p, index Register)) {
			for i := range 2 {
				emit(m.acc(first+i), m.temp(i), m.temp(2+i), m.temp(4+i))
			}
		}
		entry, lowWords := m.temp(6), m.temp(7)
		each(func(r, rounded, n, _ Register) {
			m.constantIn(rounded, "expRounder")
			m.VFMADD231PD(constant("log2E"), r, rounded)
			m.VSUBPD(constant("expRounder"), rounded, n)
			m.VFNMADD231PD(constant("ln2Head"), n, r)
			m.VFNMADD231PD(constant("ln2Tail"), n, r)
		})
		each(func(_, _, p, _ Register) { m.VMOVUPD(seriesTerm(0), p) })
		for term := 1; term < seriesTerms; term++ {
			each(func(r, _, p, _ Register) { m.VFMADD213PD(seriesTerm(term), r, p) })
		}
		each(func(r, rounded, p, index Register) {
			m.VPSHUFD(U8(0b10_10_00_00), rounded, index)
			m.VPERMD(constant("expErrorWords"), index, entry)
			m.VFMADD213PD(entry, r, p)
			m.VPERMD(constant("expPowerLows"), index, lowWords)
			m.VPERMD(constant("expPowerHighs"), index, entry)
			m.VPBLENDD(U8(0b01010101), lowWords, entry, entry)
			m.VFMADD213PD(entry, entry, p)
			scale(r, rounded, p, index)
		})
	}
}

// exponentBits puts rounded's count of eighths, divided by 2^shift, in the exponent field of to.
func (m *machine) exponentBits(rounded Register, shift U8, to Register) {
	m.VPSRLQ(shift, rounded, to)
	m.VPSLLQ(U8(52), to, to)
}

func (m *machine) scaleModerate(result, rounded, p, _ Register) {
	m.exponentBits(rounded, 3, rounded)
	m.VPADDQ(rounded, p, result)
}

func (m *machine) scaleExtreme(result, rounded, p, half Register) {
	m.exponentBits(rounded, 4, half)
	m.exponentBits(rounded, 3, rounded)
	m.VPSUBQ(half, rounded, rounded)
	for _, factor := range []Register{half, rounded} {
		m.VPADDQ(constant("one"), factor, factor)
		m.VMULPD(factor, p, p)
	}
	m.VMINPD(p, m.constantIn(half, "largest"), result)
}
