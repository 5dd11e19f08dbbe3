package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/ir"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const frameless = attr.NOSPLIT | attr.NOFRAME

// expression is an immediate that the assembler works out.
type expression struct {
	U64
	text string
}

func (e expression) Asm() string { return "$" + e.text }

func (m *machine) function(name, signature string) {
	m.Function(m.name + name)
	m.Attributes(frameless)
	m.SignatureExpr(signature)
	m.position = 0
	m.labels = 0
}

// enter sets up the registers and calls the first kernel. Each kernel jumps to the next, until
// one returns with the lanes of a Call in RAX, or none at the end, and the next step's index in RDX.
func (m *machine) enter() {
	m.function("Enter", "func(at *uintptr, memory *float64, masks *uint64, strips *[8]int32, half, lowest, count int) (next int, lanes uint64)")
	m.Pragma("noescape")
	m.Load(m.Param("memory"), memory)
	m.Load(m.Param("masks"), masks)
	m.Load(m.Param("strips"), RSI)
	if !m.wide() {
		m.Load(m.Param("half"), halfColumns)
		m.LEAQ(Mem{Base: masks, Index: halfColumns, Scale: 4}, masks)
		m.SHLQ(U8(4), halfColumns)
		m.ADDQ(halfColumns, RSI)
		m.SHLQ(U8(4), halfColumns)
		m.ADDQ(memory, halfColumns)
	}
	m.Load(m.Param("lowest"), RDX)
	m.NEGQ(RDX)
	m.Load(m.Param("count"), R15)
	for s, base := range stripBases[:m.strips()] {
		m.MOVLQSX(Mem{Base: RSI, Disp: 4 * s}, base)
		m.LEAQ(Mem{Base: base, Index: RDX, Scale: 1}, RAX)
		m.CMPQ(RAX, R15)
		m.JCC(LabelRef("outside"))
		m.SHLQ(U8(6), base)
		m.ADDQ(memory, base)
	}
	m.MOVQ(global("constants"), constants)
	if m.wide() {
		m.constantIn(saturation, "saturation")
	}
	m.Load(m.Param("at"), stepPointer)
	m.MOVQ(m.step("kernel"), RAX)
	m.raw("CALL", RAX)
	m.leave()
	m.Store(RDX, m.Return("next"))
	m.Store(RAX, m.Return("lanes"))
	m.RET()
	m.outside()
}

func (m *machine) outside() {
	m.Label("outside")
	m.raw("JMP", global("panicOutside"))
}

// step addresses a field of the current step.
func (m *machine) step(name string) Mem {
	if m.position == 0 {
		return field(stepPointer, "step_"+name)
	}
	return field(stepPointer, fmt.Sprintf("(%d*step__size)+step_%s", m.position, name))
}

func (m *machine) define(k kernel) {
	m.function(k.name(), "func()")
	for i, v := range k {
		m.position = i
		v.emit(m)
	}
	if k[len(k)-1].name != "Return" {
		m.raw("ADDQ", expression{text: fmt.Sprintf("(%d*step__size)", len(k))}, stepPointer)
		m.dispatch()
	}
}

func (m *machine) dispatch() {
	m.MOVQ(field(stepPointer, "step_kernel"), RAX)
	m.raw("JMP", RAX)
}

func (m *machine) addressTable(kernels []kernel) {
	m.StaticGlobal(m.name + "Addresses")
	file, _ := m.Result() // save reports any error
	// avo makes only file-local data, and Go must see this table.
	file.Sections[len(file.Sections)-1].(*ir.Global).Symbol = global(m.name + "Addresses").Symbol
	m.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, k := range kernels {
		m.AppendDatum(expression{text: "·" + m.name + k.name() + "(SB)"})
	}
}

// call leaves for Go if mask A has a lane to evaluate.
func (m *machine) call() {
	none := m.newLabel("none")
	m.readLiveMask()
	m.JEQ(LabelRef(none))
	m.MOVQ(m.step("x"), RDX)
	m.RET()
	m.Label(none)
}

func (m *machine) finish() {
	m.XORL(EAX, EAX)
	m.RET()
}

// skipIfEmpty follows a logical operation, whose flags it reads.
func (m *machine) skipIfEmpty() {
	stay := m.newLabel("stay")
	m.JNE(LabelRef(stay))
	m.MOVQ(m.step("x"), stepPointer)
	m.dispatch()
	m.Label(stay)
}

// A kind is how an operand is addressed.
type kind string

const (
	scalar kind = "Scalar"
	column kind = "Column"
	plane  kind = "Plane"
)

// An operand gives the number or numbers that go with each vector of the accumulator.
type operand func(i int) Op

// operand finds the current step's operand. It takes RDX, and temp(0) for a scalar.
func (m *machine) operand(k kind) operand {
	m.MOVQ(m.step("x"), RDX)
	switch k {
	case scalar:
		m.VBROADCASTSD(Mem{Base: memory, Index: RDX, Scale: 1}, m.temp(0))
		return func(int) Op { return m.temp(0) }
	case column:
		if m.wide() {
			m.ADDQ(memory, RDX)
		} else {
			m.ADDQ(halfColumns, RDX)
		}
		return func(i int) Op { return Mem{Base: RDX, Disp: i * m.vectorBytes()} }
	}
	return func(i int) Op {
		at := i * m.vectorBytes()
		return Mem{Base: stripBases[at/stripBytes], Index: RDX, Scale: 1, Disp: at % stripBytes}
	}
}

// immediate spreads the step's low or high over r.
func (m *machine) immediate(name string, r Register) Register {
	m.VBROADCASTSD(m.step(name), r)
	return r
}
