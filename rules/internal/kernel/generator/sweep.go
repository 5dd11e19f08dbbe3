package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const columnBytes = 512

// sweep emits the loop that takes a program through a list of words. The kernels use every
// register, so all that it knows is in the struct that it is given.
func (m *machine) sweep() {
	m.function("Sweep", "func(state *uintptr) (next int, lanes uint64)")
	m.Pragma("noescape")
	m.Load(m.Param("state"), RSI)
	m.MOVQ(field(RSI, "sweeper_memory"), memory)
	m.MOVQ(field(RSI, "sweeper_masks"), masks)
	if !m.wide() {
		m.MOVQ(field(RSI, "sweeper_half"), halfColumns)
		m.LEAQ(Mem{Base: masks, Index: halfColumns, Scale: 4}, masks)
		m.SHLQ(U8(8), halfColumns)
		m.ADDQ(memory, halfColumns)
	}
	m.MOVQ(global("constants"), constants)
	if m.wide() {
		m.constantIn(saturation, "saturation")
	}

	m.Label("word")
	m.prefetchAhead()
	m.startWord()
	m.MOVQ(field(RSI, "sweeper_start"), stepPointer)
	m.MOVQ(m.step("kernel"), RAX)
	m.raw("CALL", RAX)
	m.TESTQ(RAX, RAX)
	m.JNE(LabelRef("leave"))
	m.Load(m.Param("state"), RSI)
	m.harvest()
	m.MOVQ(field(RSI, "sweeper_done"), RAX)
	m.INCQ(RAX)
	m.MOVQ(RAX, field(RSI, "sweeper_done"))
	m.SUBQ(field(RSI, "sweeper_count"), RAX)
	m.JNE(LabelRef("word"))

	m.Label("leave")
	m.leave()
	m.Store(RDX, m.Return("next"))
	m.Store(RAX, m.Return("lanes"))
	m.RET()
}

// ownColumns is the start of memory, moved to this machine's share of each column.
func (m *machine) ownColumns() Register {
	if m.wide() {
		return memory
	}
	return halfColumns
}

// addHalf moves an address on by some bytes if this is the second half of a batch.
func (m *machine) addHalf(address, spare Register, bytes uint32) {
	if !m.wide() {
		m.IMUL3Q(U32(bytes), field(RSI, "sweeper_half"), spare)
		m.ADDQ(spare, address)
	}
}

// startWord sets the strips and the masks for the next word.
func (m *machine) startWord() {
	m.IMUL3Q(U32(16), field(RSI, "sweeper_done"), RAX)
	m.ADDQ(field(RSI, "sweeper_words"), RAX)
	first := stripBases[0]
	m.IMUL3Q(U32(columnBytes), field(RAX, "Word_Index"), first)
	m.ADDQ(m.ownColumns(), first)
	for s, base := range stripBases[1:m.strips()] {
		m.LEAQ(Mem{Base: first, Disp: (s + 1) * stripBytes}, base)
	}
	m.addHalf(RAX, RDX, 4)
	m.onMask("MOV", field(RAX, "Word_Lanes"), RAX)
	m.onMask("MOV", RAX, Mem{Base: masks})

	m.XORL(EAX, EAX)
	m.MOVQ(field(RSI, "sweeper_cleared"), RDX)
	m.countDown("clear", RDX, func() { m.onMask("MOV", RAX, Mem{Base: masks, Index: RDX, Scale: 8}) })
}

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

// prefetchAhead comes before startWord, and borrows the registers of two strips.
func (m *machine) prefetchAhead() {
	word, cells := stripBases[0], stripBases[1]
	m.MOVQ(field(RSI, "sweeper_done"), RAX)
	m.MOVLQSX(Mem{Symbol: Symbol{Name: "sweeper_ahead"}, Base: RSI, Index: RAX, Scale: 4}, word)
	m.IMUL3Q(U32(columnBytes), word, cells)
	m.ADDQ(m.ownColumns(), cells)
	m.SHLQ(U8(6), word)
	m.ADDQ(memory, word)
	for _, region := range []struct {
		name  string
		start Register
		lines int
	}{{"planes", cells, m.strips()}, {"rows", word, 1}} {
		m.MOVQ(field(RSI, "sweeper_"+region.name+"Count"), RDX)
		m.countDown(region.name, RDX, func() {
			m.MOVQ(field(RSI, "sweeper_"+region.name), RAX)
			m.MOVQ(Mem{Base: RAX, Index: RDX, Scale: 8, Disp: -8}, RAX)
			for line := range region.lines {
				m.PREFETCHT0(Mem{Base: region.start, Index: RAX, Scale: 8, Disp: line * stripBytes})
			}
		})
	}
	m.MOVQ(field(RSI, "sweeper_upcomingEach"), RDX)
	m.countDown("upcoming", RDX, func() {
		m.raw("SUBQ", U8(1), field(RSI, "sweeper_upcomingLeft"))
		m.JLT(LabelRef("upcomingDone"))
		for _, name := range []string{"To", "From"} {
			m.MOVQ(field(RSI, "sweeper_upcoming"), RAX)
			m.MOVQ(field(RAX, "Move_"+name), RAX)
			for line := range columnBytes / stripBytes {
				m.PREFETCHT1(Mem{Base: RAX, Disp: line * stripBytes})
			}
		}
		m.raw("ADDQ", expression{text: "Move__size"}, field(RSI, "sweeper_upcoming"))
	})
}

// harvest copies out what the word has made. The registers of the strips are free by now.
func (m *machine) harvest() {
	each, left, done, to := RBX, RCX, R8, R9
	m.MOVQ(field(RSI, "sweeper_harvests"), each)
	m.MOVQ(field(RSI, "sweeper_harvestCount"), left)
	m.MOVQ(field(RSI, "sweeper_done"), done)
	m.countDown("harvest", left, func() {
		m.MOVL(field(each, "Harvest_Where"), EDX)
		m.onMask("MOV", Mem{Base: masks, Index: RDX, Scale: 8}, RAX)
		m.LEAQ(Mem{Base: each, Index: done, Scale: 8}, to)
		m.addHalf(to, RDX, 4)
		m.onMask("MOV", RAX, field(to, "Harvest_Lanes"))
		m.onMask("TEST", RAX, RAX)
		m.JEQ(LabelRef("harvested"))
		m.LEAQ(Mem{Base: each, Index: done, Scale: 8}, to)
		m.MOVQ(field(to, "Harvest_Into"), to)
		m.TESTQ(to, to)
		m.JEQ(LabelRef("harvested"))
		m.addHalf(to, RDX, columnBytes/2)
		m.MOVQ(field(each, "Harvest_Column"), RAX)
		m.LEAQ(Mem{Base: m.ownColumns(), Index: RAX, Scale: 8}, RAX)
		m.copyVectors(m.inColumn(to, 0), m.inColumn(RAX, 0))
		m.Label("harvested")
		m.raw("ADDQ", expression{text: "Harvest__size"}, each)
	})
}

// movesAhead is how far ahead of the move being made memory is asked for.
const movesAhead = 4

// apply emits the loop over a list of moves, which is not empty.
func (m *machine) apply() {
	m.move("Apply", "func(moves **[64]float64, count int)", func() {
		each, left := RBX, RCX
		m.Load(m.Param("moves"), each)
		m.Load(m.Param("count"), left)
		m.countDown("move", left, func() {
			m.CMPQ(left, U8(movesAhead))
			m.JLE(LabelRef("asked"))
			for _, name := range []string{"To", "From"} {
				m.MOVQ(field(each, fmt.Sprintf("(%d*Move__size)+Move_%s", movesAhead, name)), RAX)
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
