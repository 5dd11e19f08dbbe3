package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// onMask emits an integer instruction as wide as the machine's share of a mask.
func (m *machine) onMask(opcode string, operands ...Op) {
	if m.wide() {
		m.raw(opcode+"Q", operands...)
	} else {
		m.raw(opcode+"L", operands...)
	}
}

// mask addresses the step's mask d, a or b through RDX.
func (m *machine) mask(name string) Mem {
	m.MOVL(m.step(name), EDX)
	return Mem{Base: masks, Index: RDX, Scale: 8}
}

func (m *machine) readMask(name string) { m.onMask("MOV", m.mask(name), RAX) }
func (m *machine) writeMask()           { m.onMask("MOV", RAX, m.mask("d")) }

// readLiveMask puts in RAX the lanes of mask A that are being evaluated.
func (m *machine) readLiveMask() {
	m.readMask("a")
	m.onMask("AND", Mem{Base: masks}, RAX)
}

// logic leaves the flags of its result for a skip.
func (m *machine) logic(opcode string, invertB bool) {
	m.readMask("b")
	if invertB {
		m.onMask("NOT", RAX)
	}
	m.onMask(opcode, m.mask("a"), RAX)
	m.writeMask()
}

func (m *machine) not() {
	m.readMask("a")
	m.onMask("NOT", RAX)
	m.writeMask()
}

// collect packs the conditions that test gives for the eight vectors into the bits of RAX.
// It merges them pairwise as they come, so it takes conditions 0 to 3.
func (m *machine) collect(test func(c Register, i int)) {
	var gather func(first, count, depth int)
	gather = func(first, count, depth int) {
		low := m.condition(depth)
		if count == 1 {
			test(low, first)
			return
		}
		gather(first, count/2, depth)
		gather(first+count/2, count/2, depth+1)
		switch high := m.condition(depth + 1); {
		case m.wide() && count == 2:
			m.KUNPCKBW(low, high, low)
		case m.wide() && count == 4:
			m.KUNPCKWD(low, high, low)
		case m.wide():
			m.KUNPCKDQ(low, high, low)
		case count < vectors:
			m.VPACKSSDW(high, low, low)
		default:
			m.VPACKSSWB(high, low, low)
		}
	}
	gather(0, vectors, 0)
	all := m.condition(0)
	if m.wide() {
		m.KMOVQ(all, RAX)
		return
	}
	// Packing works within 128-bit halves, so the bytes are not yet in the order of the lanes.
	m.VPERMQ(U8(0b11_01_10_00), all, all)
	m.VPSHUFB(constant("interleave"), all, all)
	m.VPMOVMSKB(all, EAX)
}

// spread hands use a condition for each vector, made from the bits of RAX. It takes conditions 0 and 1.
func (m *machine) spread(use func(c Register, i int)) {
	c := m.condition(0)
	if m.wide() {
		m.KMOVQ(RAX, c)
		use(c, 0)
		for i := 1; i < vectors; i++ {
			m.KSHIFTRQ(U8(8*i), c, m.condition(1))
			use(m.condition(1), i)
		}
		return
	}
	// A blend reads only sign bits.
	m.VMOVD(EAX, X15)
	m.VPBROADCASTD(X15, c)
	m.VPSLLVQ(constant("lastLanes"), c, c)
	for i := vectors - 1; i > 0; i-- {
		use(c, i)
		m.VPSLLQ(U8(4), c, c)
	}
	use(c, 0)
}

func (m *machine) loadWhere(k kind) {
	none := m.newLabel("none")
	m.readLiveMask()
	m.JEQ(LabelRef(none))
	x := m.operand(k)
	m.spread(func(c Register, i int) { m.moveWhere(c, x(i), m.acc(i)) })
	m.Label(none)
}

func (m *machine) storeWhere(k kind) {
	m.readLiveMask()
	m.storeMasked(m.operand(k), m.acc)
}

// storeMasked stores the lanes in RAX. AVX2 blends, since its masked store is slow on many processors.
func (m *machine) storeMasked(to operand, from func(i int) Register) {
	if m.wide() {
		m.spread(func(c Register, i int) { m.VMOVUPD(from(i), c, to(i)) })
		return
	}
	some, stored := m.newLabel("some"), m.newLabel("stored")
	m.CMPL(EAX, I8(-1))
	m.JNE(LabelRef(some))
	for i := range vectors {
		m.VMOVUPD(from(i), to(i))
	}
	m.JMP(LabelRef(stored))
	m.Label(some)
	m.spread(func(c Register, i int) {
		m.VMOVUPD(to(i), m.temp(1))
		m.moveWhere(c, from(i), m.temp(1))
		m.VMOVUPD(m.temp(1), to(i))
	})
	m.Label(stored)
}
