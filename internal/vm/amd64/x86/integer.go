package x86

import "encoding/binary"

// A Size is how much of a register an integer instruction uses.
type Size uint8

const (
	Bits32 Size = iota
	Bits64
)

// An IntegerOp has a register and another operand.
type IntegerOp byte

const (
	ADD  IntegerOp = 0x03
	OR   IntegerOp = 0x0b
	AND  IntegerOp = 0x23
	SUB  IntegerOp = 0x2b
	XOR  IntegerOp = 0x33
	CMP  IntegerOp = 0x3b
	TEST IntegerOp = 0x85
	MOV  IntegerOp = 0x8b
	LEA  IntegerOp = 0x8d
)

func (a *Assembler) integer(size Size, opcode, reg uint8, rm Operand, immediate ...byte) {
	if rex := byte(size)<<3 | extensions(reg, rm); rex != 0 {
		a.bytes(0x40 | rex)
	}
	a.bytes(opcode)
	a.operands(reg, rm, 1, immediate...)
}

// Integer applies op to a register and x.
func (a *Assembler) Integer(op IntegerOp, size Size, r Register, x Operand) {
	a.integer(size, byte(op), uint8(r), x)
}

// Immediate applies MOV, TEST or one of ADD to CMP to x and a number.
func (a *Assembler) Immediate(op IntegerOp, size Size, x Operand, n int32) {
	immediate := binary.LittleEndian.AppendUint32(make([]byte, 0, 4), uint32(n))
	switch {
	case op == MOV:
		a.integer(size, 0xc7, 0, x, immediate...)
	case op == TEST:
		a.integer(size, 0xf7, 0, x, immediate...)
	case int32(int8(n)) == n:
		a.integer(size, 0x83, uint8(op>>3), x, byte(n))
	default:
		a.integer(size, 0x81, uint8(op>>3), x, immediate...)
	}
}

// Store writes a register to memory.
func (a *Assembler) Store(size Size, to Operand, r Register) { a.integer(size, 0x89, uint8(r), to) }

// Not inverts a register, and leaves the flags.
func (a *Assembler) Not(size Size, r Register) { a.integer(size, 0xf7, 2, r.Operand()) }

// Multiply sets a register to x times a number.
func (a *Assembler) Multiply(size Size, r Register, x Operand, n int32) {
	a.integer(size, 0x69, uint8(r), x, binary.LittleEndian.AppendUint32(make([]byte, 0, 4), uint32(n))...)
}

// AndNot sets a register to the bits of x that inverted lacks.
func (a *Assembler) AndNot(size Size, r, inverted Register, x Operand) {
	a.vex(VectorOp{none, map0F38, 0xf2, size == Bits64}, false, uint8(r), uint8(inverted), x)
}

// Deposit spreads the low bits of a register over the positions of those of x.
func (a *Assembler) Deposit(size Size, r Register, x Operand) {
	a.vex(VectorOp{prefixF2, map0F38, 0xf5, size == Bits64}, false, uint8(r), uint8(r), x)
}

// ShiftRight is SAR on 64 bits.
func (a *Assembler) ShiftRight(r Register, bits byte) { a.integer(Bits64, 0xc1, 7, r.Operand(), bits) }

// RotateRight sets a register to all 64 bits of another, rotated. It leaves the flags.
func (a *Assembler) RotateRight(r, from Register, bits byte) {
	a.vex(VectorOp{prefixF2, map0F3A, 0xf0, true}, false, uint8(r), 0, from.Operand(), bits)
}

// Address sets a register to any 64 bits.
func (a *Assembler) Address(r Register, address uintptr) {
	a.bytes(0x48|byte(r>>3), 0xb8|byte(r&7))
	a.code = binary.LittleEndian.AppendUint64(a.code, uint64(address))
}

// CallWith calls the address that RSI points to, with RSI set to an address, and then restores RSI.
func (a *Assembler) CallWith(address uintptr) {
	a.bytes(0x50 | byte(RSI))
	a.Address(RSI, address)
	a.integer(Bits32, 0xff, 2, At(RSI, 0))
	a.bytes(0x58 | byte(RSI))
}

// Prefetch starts to load a line of memory, and does not wait for it.
func (a *Assembler) Prefetch(x Operand) {
	if rex := extensions(0, x); rex != 0 {
		a.bytes(0x40 | rex)
	}
	a.bytes(0x0f, 0x18)
	a.operands(1, x, 1)
}

// Return ends a call.
func (a *Assembler) Return() { a.bytes(0xc3) }

// A Condition is when a jump is taken.
type Condition byte

const (
	Always  Condition = 0
	NoCarry Condition = 0x83
	Zero    Condition = 0x84
	NotZero Condition = 0x85
)

// Jump goes to a label.
func (a *Assembler) Jump(when Condition, to Label) {
	if when == Always {
		a.bytes(0xe9)
	} else {
		a.bytes(0x0f, byte(when))
	}
	a.jumps = append(a.jumps, reference{len(a.code), len(a.code) + 4, int(to)})
	a.int32(0)
}
