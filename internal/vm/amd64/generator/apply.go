package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const columnBytes = 512

// countDown repeats a body with a counter that falls to 1.
func (m *machine) countDown(name string, counter Register, body func()) {
	m.TESTQ(counter, counter)
	m.JEQ(LabelRef(name + "Done"))
	m.Label(name)
	body()
	m.DECQ(counter)
	m.JNE(LabelRef(name))
	m.Label(name + "Done")
}

// prefetchDistance counts the moves from the one being made to the one whose memory is prefetched.
const prefetchDistance = 4

// apply emits the loop over a list of moves, which is not empty.
func (m *machine) apply() {
	m.move("Apply", "func(moves **[64]float64, count int)", func() {
		each, left := RBX, RCX
		m.Load(m.Param("moves"), each)
		m.Load(m.Param("count"), left)
		m.countDown("move", left, func() {
			m.CMPQ(left, U8(prefetchDistance))
			m.JLE(LabelRef("asked"))
			for _, name := range []string{"To", "From"} {
				m.MOVQ(field(each, fmt.Sprintf("(%d*Move__size)+Move_%s", prefetchDistance, name)), RAX)
				for line := range columnBytes / stripBytes {
					m.PREFETCHT0(Mem{Base: RAX, Disp: line * stripBytes})
				}
			}
			m.Label("asked")
			m.MOVQ(field(each, "Move_To"), RDI)
			m.MOVQ(field(each, "Move_From"), RSI)
			if m.wide() {
				m.CMPQ(field(each, "Move_Lanes"), I8(-1))
				m.JNE(LabelRef("some"))
				m.copyVectors(m.inColumn(RDI, 0), m.inColumn(RSI, 0))
				m.JMP(LabelRef("moved"))
				m.Label("some")
			}
			m.eachHalf(func(half int) {
				m.onMask("MOV", field(each, fmt.Sprintf("Move_Lanes+%d", 4*half)), RAX)
				for i := range vectors {
					m.VMOVUPD(m.inColumn(RSI, half)(i), m.acc(i))
				}
				m.storeMasked(m.inColumn(RDI, half), m.acc)
			})
			m.Label("moved")
			m.raw("ADDQ", expression{text: "Move__size"}, each)
		})
	})
}
