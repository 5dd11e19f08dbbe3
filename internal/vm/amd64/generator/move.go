package main

import (
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// moves emits the block moves, which are ordinary functions. AVX2 takes a batch in two halves.
func (m *machine) moves() {
	const inPlane = "plane []float64, strips *[8]int32"

	m.move("Scatter", "func("+inPlane+", lanes uint64, column *[64]float64)", func() {
		m.findStrips()
		m.Load(m.Param("column"), RSI)
		m.eachHalf(func(half int) {
			m.lanesOf(half)
			for i := range vectors {
				m.VMOVUPD(m.inColumn(RSI, half)(i), m.acc(i))
			}
			m.storeMasked(m.inStrips(half), m.acc)
		})
	})
	m.outside()

	m.move("Gather", "func(column *[64]float64, "+inPlane+")", func() {
		m.findStrips()
		m.Load(m.Param("column"), RSI)
		m.eachHalf(func(half int) { m.copyVectors(m.inColumn(RSI, half), m.inStrips(half)) })
	})
	m.outside()

	m.move("Fill", "func("+inPlane+", lanes uint64, x float64)", func() {
		m.findStrips()
		x := m.broadcastX()
		m.eachHalf(func(half int) {
			m.lanesOf(half)
			m.storeMasked(m.inStrips(half), func(int) Register { return x })
		})
	})
	m.outside()

	m.move("Match", "func("+inPlane+", x float64) uint64", func() {
		m.findStrips()
		m.matchBits(m.inStrips)
	})
	m.outside()

	m.move("Same", "func(column *[64]float64, x float64) uint64", func() {
		m.Load(m.Param("column"), RSI)
		m.matchBits(func(half int) operand { return m.inColumn(RSI, half) })
	})

	m.move("Copy", "func(dst, src *[64]float64)", func() {
		m.Load(m.Param("dst"), RDI)
		m.Load(m.Param("src"), RSI)
		m.eachHalf(func(half int) { m.copyVectors(m.inColumn(RDI, half), m.inColumn(RSI, half)) })
	})
}

func (m *machine) move(name, signature string, body func()) {
	m.function(name, signature)
	m.Pragma("noescape")
	if !m.wide() {
		m.MOVQ(global("constants"), constants)
	}
	body()
	m.leave()
	m.RET()
}

func (m *machine) eachHalf(emit func(half int)) {
	for half := range len(stripBases) / m.strips() {
		emit(half)
	}
}

// findStrips checks the strips, and puts their offsets from RDI in stripBases.
func (m *machine) findStrips() {
	m.Load(m.Param("plane").Base(), RDI)
	m.Load(m.Param("plane").Len(), RDX)
	m.Load(m.Param("strips"), RSI)
	m.SHRQ(U8(3), RDX)
	for s, base := range stripBases {
		m.MOVLQSX(Mem{Base: RSI, Disp: 4 * s}, base)
		m.CMPQ(base, RDX)
		m.JCC(LabelRef("outside"))
		m.SHLQ(U8(6), base)
	}
}

func (m *machine) inStrips(half int) operand {
	return func(i int) Op {
		at := (half*vectors + i) * m.vectorBytes()
		return Mem{Base: RDI, Index: stripBases[at/stripBytes], Scale: 1, Disp: at % stripBytes}
	}
}

func (m *machine) inColumn(base Register, half int) operand {
	return func(i int) Op { return Mem{Base: base, Disp: (half*vectors + i) * m.vectorBytes()} }
}

func (m *machine) lanesOf(half int) {
	m.Load(m.Param("lanes"), RAX)
	if half > 0 {
		m.SHRQ(U8(32), RAX)
	}
}

func (m *machine) broadcastX() Register {
	x, err := m.Param("x").Resolve()
	if err != nil {
		panic(err)
	}
	m.VBROADCASTSD(x.Addr, m.temp(0))
	return m.temp(0)
}

func (m *machine) copyVectors(to, from operand) {
	for i := range vectors {
		m.VMOVUPD(from(i), m.acc(i))
	}
	for i := range vectors {
		m.VMOVUPD(m.acc(i), to(i))
	}
}

func (m *machine) matchBits(source func(half int) operand) {
	x := m.broadcastX()
	m.eachHalf(func(half int) {
		if half > 0 {
			m.MOVL(EAX, EDX)
		}
		m.collect(func(c Register, i int) { m.VPCMPEQQ(source(half)(i), x, c) })
		if half > 0 {
			m.SHLQ(U8(32), RAX)
			m.ORQ(RDX, RAX)
		}
	})
	m.Store(RAX, m.ReturnIndex(0))
}
