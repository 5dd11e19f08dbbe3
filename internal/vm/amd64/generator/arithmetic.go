package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func (m *machine) load(k kind) {
	x := m.operand(k)
	for i := range vectors {
		m.VMOVUPD(x(i), m.acc(i))
	}
}

// loadRow finds a strip's number at an eighth of the strip's distance from memory. Both addresses
// are multiples of eight, so a rotation divides them.
func (m *machine) loadRow() {
	m.MOVQ(m.step("x"), RDX)
	m.ADDQ(memory, RDX)
	m.RORXQ(U8(3), memory, RAX)
	m.SUBQ(RAX, RDX)
	for i := range vectors {
		if at := i * m.vectorBytes(); at%stripBytes == 0 {
			m.RORXQ(U8(3), stripBases[at/stripBytes], RAX)
		}
		m.VBROADCASTSD(Mem{Base: RDX, Index: RAX, Scale: 1}, m.acc(i))
	}
}

func (m *machine) store() {
	x := m.operand(column)
	for i := range vectors {
		m.VMOVUPD(m.acc(i), x(i))
	}
}

// A binary operation emits an instruction in the assembler's order: b, a, result.
type binary func(m *machine, operands ...Op)

func (m *machine) arithmetic(op binary, reversed bool, k kind) {
	x := m.operand(k)
	for i := range vectors {
		if reversed {
			op(m, m.acc(i), m.inRegister(x(i), m.temp(1)), m.acc(i))
		} else {
			op(m, x(i), m.acc(i), m.acc(i))
		}
	}
}

func (m *machine) guardedDivide(reversed bool, k kind) {
	x := m.operand(k)
	least := m.immediate("low", m.temp(2))
	size := m.temp(3)
	tiny := m.condition(0)
	magnitude, nan := m.constantIn(m.temp(4), "magnitude"), m.constantIn(m.temp(5), "nan")
	for i := range vectors {
		a, b := m.acc(i), m.inRegister(x(i), m.temp(1))
		if reversed {
			a, b = b, a
		}
		m.VANDPD(magnitude, b, size)
		m.test(tiny, size, atMost, least)
		m.VDIVPD(b, a, m.acc(i))
		m.moveWhere(tiny, nan, m.acc(i))
	}
}

func (m *machine) saturate() {
	if m.wide() {
		for i := range vectors {
			m.VFIXUPIMMPD(U8(0), saturation, m.acc(i), m.acc(i))
		}
		return
	}
	most, least := m.constantIn(m.temp(0), "largest"), m.constantIn(m.temp(1), "smallest")
	for i := range vectors {
		// Where either is NaN, these give the operand written first.
		m.VMINPD(m.acc(i), most, m.acc(i))
		m.VMAXPD(m.acc(i), least, m.acc(i))
	}
}

// extreme is Min or Max. The processor's own gives x where either is NaN, so a NaN in acc is kept by hand.
func (m *machine) extreme(op binary, k kind) {
	x := m.operand(k)
	defined := m.condition(0)
	for i := range vectors {
		m.test(defined, m.acc(i), ordered, m.acc(i))
		if m.wide() {
			op(m, x(i), m.acc(i), defined, m.acc(i))
		} else {
			op(m, x(i), m.acc(i), m.temp(1))
			m.moveWhere(defined, m.temp(1), m.acc(i))
		}
	}
}

func (m *machine) abs() {
	magnitude := m.constantIn(m.temp(0), "magnitude")
	for i := range vectors {
		m.VANDPD(magnitude, m.acc(i), m.acc(i))
	}
}

// A direction is the immediate of VROUNDPD and VRNDSCALEPD.
type direction = U8

const (
	toEven direction = 8 + iota
	down
	up
	toZero
)

func (m *machine) round(d direction, r Register) {
	if m.wide() {
		m.VRNDSCALEPD(d, r, r)
	} else {
		m.VROUNDPD(d, r, r)
	}
}

func (m *machine) roundAll(d direction) {
	for i := range vectors {
		m.round(d, m.acc(i))
	}
}

func (m *machine) sqrt() {
	for i := range vectors {
		m.VSQRTPD(m.acc(i), m.acc(i))
	}
}

func (m *machine) addLane() {
	for i := range vectors {
		m.VADDPD(constant("lanes").Offset(i*m.vectorBytes()%stripBytes), m.acc(i), m.acc(i))
	}
}
