package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// prefetch emits the routine that both sets share. A prefetch never faults, so nothing is checked.
func (m *machine) prefetch() {
	m.function("Prefetch", "func(memory *float64, offsets []int, strips *[8]int32, stripBytes int)")
	m.Pragma("noescape")
	m.Load(m.Param("memory"), RDI)
	m.Load(m.Param("strips"), RSI)
	m.Load(m.Param("stripBytes"), RAX)
	for s, base := range stripBases {
		m.MOVLQSX(Mem{Base: RSI, Disp: 4 * s}, base)
		m.IMULQ(RAX, base)
	}
	m.Load(m.Param("offsets").Base(), RSI)
	m.Load(m.Param("offsets").Len(), RDX)
	m.Label("next")
	m.MOVQ(Mem{Base: RSI}, RAX)
	m.LEAQ(Mem{Base: RDI, Index: RAX, Scale: 8}, RAX)
	for _, base := range stripBases {
		m.PREFETCHT0(Mem{Base: RAX, Index: base, Scale: 1})
	}
	m.ADDQ(U8(8), RSI)
	m.DECQ(RDX)
	m.JNE(LabelRef("next"))
	m.RET()
}
