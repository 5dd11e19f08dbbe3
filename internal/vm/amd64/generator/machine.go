package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A machine emits code for one vector width. Its accumulator is eight vector
// registers: a whole batch with AVX-512, and half a batch with AVX2.
type machine struct {
	*build.Context
	name     string
	width    int // numbers in a vector
	position int // of the step being emitted, in a kernel that carries out several
	labels   int
}

const (
	vectors    = 8
	stripBytes = 64
)

// These registers keep their meaning from kernel to kernel. RAX and RDX are free.
var (
	stepPointer = RSI
	memory      = RDI
	masks       = R14 // with AVX2, moved to the current half of each mask
	constants   = R15
	halfColumns = R13 // AVX2 only: memory, moved to the current half of each column
	stripBases  = []Register{RBX, RCX, R8, R9, R10, R11, R12, R13}
	// saturation is the table that makes VFIXUPIMMPD turn infinities into the largest numbers.
	saturation = Z31
)

var (
	ymm = []Register{Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15}
	// Go's SSE code cannot see Z16 and up, so only a kernel that needs more than these owes a VZEROUPPER.
	zmm = []Register{
		Z16, Z17, Z18, Z19, Z20, Z21, Z22, Z23, Z24, Z25, Z26, Z27, Z28, Z29, Z30,
		Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9, Z10, Z11, Z12, Z13, Z14,
	}
	opmasks = []Register{K1, K2, K3, K4, K5, K6, K7}
)

func (m *machine) wide() bool       { return m.width == 8 }
func (m *machine) vectorBytes() int { return 8 * m.width }
func (m *machine) strips() int      { return m.width }

func (m *machine) acc(i int) Register {
	if m.wide() {
		return zmm[i]
	}
	return ymm[i]
}

// temp is a vector register that does not outlive a step. AVX2 has eight.
func (m *machine) temp(i int) Register { return m.acc(vectors + i) }

// condition holds the result of a comparison. With AVX2 it is temp(7-i).
func (m *machine) condition(i int) Register {
	if m.wide() {
		return opmasks[i]
	}
	return m.temp(7 - i)
}

// field addresses a field of a Go struct by the name that go_asm.h gives its offset.
func field(base Register, name string) Mem { return Mem{Symbol: Symbol{Name: name}, Base: base} }

func constant(name string) Mem { return field(constants, "constantTable_"+name) }

// constantIn loads a constant into r.
func (m *machine) constantIn(r Register, name string) Register {
	m.VMOVUPD(constant(name), r)
	return r
}

func (m *machine) newLabel(name string) string {
	m.labels++
	return fmt.Sprint(name, m.labels)
}

// leave readies the vector registers for Go's code.
func (m *machine) leave() {
	if !m.wide() {
		m.VZEROUPPER()
	}
}

// raw emits an instruction in a form that avo does not know.
func (m *machine) raw(opcode string, operands ...Op) {
	m.Instruction(&ir.Instruction{Opcode: opcode, Operands: operands, IsTerminal: opcode == "JMP"})
}

func global(name string) Mem { return NewDataAddr(Symbol{Name: "·" + name}, 0) }

// A predicate is the immediate of VCMPPD. All but unordered and notBelow are false for NaN.
type predicate = U8

const (
	equal     predicate = 0x00
	unordered predicate = 0x03
	ordered   predicate = 0x07
	below     predicate = 0x11
	atMost    predicate = 0x12
	notBelow  predicate = 0x15
	atLeast   predicate = 0x1d
	above     predicate = 0x1e
)

// test sets c where a p b.
func (m *machine) test(c Register, a Register, p predicate, b Op) { m.VCMPPD(p, b, a, c) }

// narrow keeps c only where a p b. It may overwrite spare.
func (m *machine) narrow(c Register, a Register, p predicate, b Op, spare Register) {
	if m.wide() {
		m.VCMPPD(p, b, a, c, c)
		return
	}
	m.VCMPPD(p, b, a, spare)
	m.VANDPD(spare, c, c)
}

// widen sets c also where other is set.
func (m *machine) widen(c, other Register) {
	if m.wide() {
		m.KORB(other, c, c)
	} else {
		m.VORPD(other, c, c)
	}
}

// moveWhere copies from into the lanes of to where c is set.
func (m *machine) moveWhere(c Register, from Op, to Register) {
	if m.wide() {
		m.VMOVUPD(from, c, to)
	} else {
		m.VBLENDVPD(c, from, to, to)
	}
}

func (m *machine) jumpIfNone(c Register, label string) {
	if m.wide() {
		m.KORTESTB(c, c)
	} else {
		m.VTESTPD(c, c)
	}
	m.JEQ(LabelRef(label))
}

// inRegister returns x if it is a register, and otherwise loads it into spare.
func (m *machine) inRegister(x Op, spare Register) Register {
	if r, ok := x.(Register); ok {
		return r
	}
	m.VMOVUPD(x, spare)
	return spare
}
