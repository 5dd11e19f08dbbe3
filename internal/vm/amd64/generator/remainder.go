package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// division names the registers that remainder and shrinkDividend share.
func (m *machine) division() (rest, divisor, quotient Register) {
	return m.temp(1), m.temp(2), m.temp(3)
}

func (m *machine) remainder(k kind) {
	x := m.operand(k)
	rest, divisor, quotient := m.division()
	for i := range vectors {
		small := m.newLabel("small")
		m.VANDPD(constant("magnitude"), m.acc(i), rest)
		m.VANDPD(constant("magnitude"), m.inRegister(x(i), divisor), divisor)
		m.VXORPD(rest, m.acc(i), m.acc(i)) // leaves the sign
		m.VDIVPD(divisor, rest, quotient)
		m.test(m.condition(0), quotient, atLeast, constant("modReach"))
		m.jumpIfNone(m.condition(0), small)
		m.raw("CALL", global(m.name+"ShrinkDividend"))
		m.Label(small)
		m.reduce(divisor)
		m.VORPD(rest, m.acc(i), m.acc(i))
	}
}

// reduce takes the whole part of the quotient times divisor from the rest.
func (m *machine) reduce(divisor Register) {
	rest, _, quotient := m.division()
	spare, overshot := m.temp(5), m.condition(0)
	m.round(toZero, quotient)
	// An infinite divisor has the quotient 0, and their product must not be NaN.
	m.VMINPD(constant("largest"), divisor, spare)
	m.VFNMADD231PD(spare, quotient, rest)
	m.test(overshot, rest, below, constant("zero"))
	m.VADDPD(divisor, rest, spare)
	m.moveWhere(overshot, spare, rest)
}

// shrinkDividend is the subroutine for huge quotients. It scales the divisor up by powers of
// modReach, and takes the remainder by each on the way back down.
func (m *machine) shrinkDividend() {
	m.function("ShrinkDividend", "func()")
	rest, divisor, quotient := m.division()
	scaled, next, moving := m.temp(4), m.temp(5), m.condition(1)
	m.VMOVUPD(divisor, scaled)

	m.Label("up")
	m.VMULPD(constant("modReach"), scaled, next)
	m.test(moving, next, below, rest)
	m.narrow(moving, next, above, scaled, quotient) // a zero never grows
	m.jumpIfNone(moving, "down")
	m.moveWhere(moving, next, scaled)
	m.JMP(LabelRef("up"))

	m.Label("down")
	m.VDIVPD(scaled, rest, quotient)
	m.test(moving, scaled, above, divisor)
	m.jumpIfNone(moving, "done")
	m.reduce(scaled)
	m.VDIVPD(constant("modReach"), scaled, next)
	m.moveWhere(moving, next, scaled)
	m.JMP(LabelRef("down"))

	m.Label("done")
	m.RET()
}
