package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// orShifted emits the loop that spreads a bitmap, four vectors in each turn. That of AVX2 serves AVX-512 too.
func (m *machine) orShifted() {
	m.move("OrShifted", "func(to, from *uint64, turns int, shift uint64)", func() {
		m.Load(m.Param("to"), RDI)
		m.Load(m.Param("from"), RSI)
		m.Load(m.Param("turns"), RCX)
		m.Load(m.Param("shift"), RAX)
		down, up := Y4, Y5
		m.VMOVQ(RAX, X4)
		m.VPBROADCASTQ(X4, down)
		m.NEGQ(RAX)
		m.ADDQ(U8(64), RAX)
		m.VMOVQ(RAX, X5)
		m.VPBROADCASTQ(X5, up)
		m.countDown("turn", RCX, func() {
			for at := 0; at < 4*m.vectorBytes(); at += m.vectorBytes() {
				m.VMOVDQU(Mem{Base: RSI, Disp: at}, Y0)
				m.VMOVDQU(Mem{Base: RSI, Disp: at + 8}, Y1)
				m.VPSRLVQ(down, Y0, Y0)
				m.VPSLLVQ(up, Y1, Y1)
				m.VPOR(Y1, Y0, Y0)
				m.VPOR(Mem{Base: RDI, Disp: at}, Y0, Y0)
				m.VMOVDQU(Y0, Mem{Base: RDI, Disp: at})
			}
			m.ADDQ(U32(4*m.vectorBytes()), RSI)
			m.ADDQ(U32(4*m.vectorBytes()), RDI)
		})
	})
}
