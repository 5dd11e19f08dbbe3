package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// An interval readies a test of whether numbers lie between the step's low and high. Comparisons
// are scarcer than integer operations, so the common shapes of interval get by with one.
// It takes temps 1 to 3.
type interval func(m *machine) func(c Register, x Op)

func anyInterval(m *machine) func(Register, Op) {
	low, high := m.immediate("low", m.temp(2)), m.immediate("high", m.temp(3))
	return func(c Register, x Op) {
		value := m.inRegister(x, m.temp(1))
		m.test(c, value, atLeast, low)
		m.narrow(c, value, atMost, high, m.temp(1))
	}
}

func point(m *machine) func(Register, Op) {
	wanted := m.immediate("low", m.temp(2))
	return func(c Register, x Op) { m.test(c, wanted, equal, x) }
}

func aroundZero(m *machine) func(Register, Op) {
	magnitude, high := m.constantIn(m.temp(2), "magnitude"), m.immediate("high", m.temp(3))
	return func(c Register, x Op) {
		m.VANDPD(x, magnitude, m.temp(1))
		m.test(c, m.temp(1), atMost, high)
	}
}

// oneSign compares bits as integers. Link has replaced low by the bias that brings the interval
// to the least integers, and high by where it then ends.
func oneSign(m *machine) func(Register, Op) {
	bias, end := m.immediate("low", m.temp(2)), m.immediate("high", m.temp(3))
	return func(c Register, x Op) {
		m.VPADDQ(x, bias, m.temp(1))
		m.VPCMPGTQ(m.temp(1), end, c)
	}
}

func (m *machine) within(in interval) {
	test := in(m)
	m.collect(func(c Register, i int) { test(c, m.acc(i)) })
	m.writeMask()
}

// count subtracts -1, since adding the 0 of an unmatched AVX2 lane would lose the sign of -0.
func (m *machine) count(in interval) {
	test := in(m)
	x := m.operand(plane)
	c, minusOne := m.condition(0), m.constantIn(m.temp(0), "minusOne")
	for i := range vectors {
		test(c, x(i))
		if m.wide() {
			m.VSUBPD(minusOne, m.acc(i), c, m.acc(i))
		} else {
			m.VANDPD(minusOne, c, c)
			m.VSUBPD(c, m.acc(i), m.acc(i))
		}
	}
}
