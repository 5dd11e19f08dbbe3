package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// byteMoves emits the moves between a column and 64 bytes. Those of AVX2 serve AVX-512 too.
func (m *machine) byteMoves() {
	const halfBytes = 32

	m.move("Narrow", "func(to *int8, from *[64]float64, lanes uint64)", func() {
		m.Load(m.Param("to"), RDI)
		m.Load(m.Param("from"), RSI)
		m.VMOVDQU(constant("packedOrder"), Y5)
		m.eachHalf(func(half int) {
			// NaN becomes the least integer, which packing saturates to the least byte.
			for s, low := range []Register{X0, X1, X2, X3} {
				m.VCVTTPD2DQY(m.inColumn(RSI, half)(2*s), low)
				m.VCVTTPD2DQY(m.inColumn(RSI, half)(2*s+1), X4)
				m.VINSERTI128(U8(1), X4, ymm[s], ymm[s])
			}
			m.VPACKSSDW(Y1, Y0, Y0)
			m.VPACKSSDW(Y3, Y2, Y2)
			m.VPACKSSWB(Y2, Y0, Y0)
			m.VPERMD(Y0, Y5, Y0)
			m.lanesOf(half)
			m.VMOVD(EAX, X1)
			m.VPBROADCASTD(X1, Y1)
			m.VPSHUFB(constant("stripOfLane"), Y1, Y1)
			m.VPAND(constant("bitOfLane"), Y1, Y1)
			m.VPCMPEQB(constant("zero"), Y1, Y1)
			to := Mem{Base: RDI, Disp: half * halfBytes}
			m.VPBLENDVB(Y1, to, Y0, Y0)
			m.VMOVDQU(Y0, to)
		})
	})

	m.move("Widen", "func(to *[64]float64, from *int8)", func() {
		m.Load(m.Param("to"), RDI)
		m.Load(m.Param("from"), RSI)
		m.eachHalf(func(half int) {
			for i := range vectors {
				m.VPMOVSXBD(Mem{Base: RSI, Disp: half*halfBytes + i*m.width}, X0)
				m.VCVTDQ2PD(X0, Y0)
				m.test(Y1, Y0, equal, constant("undefinedByte"))
				m.moveWhere(Y1, constant("nan"), Y0)
				m.VMOVUPD(Y0, m.inColumn(RDI, half)(i))
			}
		})
	})
}
