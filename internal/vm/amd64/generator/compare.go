package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func (m *machine) compare(p predicate, k kind) {
	x := m.operand(k)
	m.collect(func(c Register, i int) { m.test(c, m.acc(i), p, x(i)) })
	m.writeMask()
}

func (m *machine) undefined() {
	m.collect(func(c Register, i int) { m.test(c, m.acc(i), unordered, m.acc(i)) })
	m.writeMask()
}

// near is Near, or NearTo if the tolerance lies around acc.
func (m *machine) near(aroundAcc bool, k kind) {
	x := m.operand(k)
	tolerance, bound := m.immediate("low", m.temp(2)), m.temp(3)
	var one Op = constant("one")
	if m.wide() {
		one = m.inRegister(one, m.temp(4))
	}
	m.collect(func(c Register, i int) {
		value, centre := m.acc(i), m.inRegister(x(i), m.temp(1))
		if aroundAcc {
			value, centre = centre, value
		}
		// Products with 1 are exact, and move these sums to the multipliers, which are idle here.
		m.VMOVAPD(tolerance, bound)
		m.VFNMADD132PD(one, centre, bound)
		m.test(c, value, atLeast, bound)
		m.VMOVAPD(tolerance, bound)
		m.VFMADD132PD(one, centre, bound)
		m.narrow(c, value, atMost, bound, bound)
	})

	// Looking for any NaN costs a quarter of finding the lanes where both are.
	defined := m.newLabel("defined")
	found := m.condition(0)
	m.test(found, m.acc(0), unordered, m.acc(1))
	for i := 2; i < vectors; i += 2 {
		m.test(m.condition(1), m.acc(i), unordered, m.acc(i+1))
		m.widen(found, m.condition(1))
	}
	m.jumpIfNone(found, defined)
	saved := tolerance.(Vec).AsX()
	m.VMOVQ(RAX, saved)
	m.collect(func(c Register, i int) {
		other := m.inRegister(x(i), m.temp(1))
		m.test(c, m.acc(i), unordered, m.acc(i))
		m.narrow(c, other, unordered, other, bound)
	})
	m.VMOVQ(saved, RDX)
	m.ORQ(RDX, RAX)
	m.Label(defined)
	m.writeMask()
}
