// Package x86 encodes the few x86-64 instructions that column programs are translated to.
// Operands are in Intel's order: the destination comes first.
package x86

import (
	"encoding/binary"
	"slices"
)

// A Register is a general-purpose one.
type Register uint8

// The registers that Go's code lets us use.
const (
	RAX Register = 0
	RCX Register = 1
	RDX Register = 2
	RBX Register = 3
	RSI Register = 6
	RDI Register = 7
)

const (
	R8 Register = 8 + iota
	R9
	R10
	R11
	R12
	R13
	R14
	R15
)

// An Operand is a register of any kind, or an address in memory.
type Operand struct {
	kind         operandKind
	number       uint8 // of the register, or of the base
	index        Register
	scale        uint8 // the index is shifted left by it
	displacement int32
}

type operandKind uint8

const (
	direct operandKind = iota
	based
	indexed
	pooled
)

// Operand returns the register itself.
func (r Register) Operand() Operand { return Operand{number: uint8(r)} }

// At returns the memory some bytes past a register's address. They must fit 32 bits.
func At(base Register, bytes int) Operand {
	return Operand{kind: based, number: uint8(base)}.Plus(bytes)
}

// AtSum is At for the sum of two registers.
func AtSum(base, index Register, bytes int) Operand {
	return Operand{kind: indexed, number: uint8(base), index: index}.Plus(bytes)
}

// AtNumber is AtSum for an index that counts in units of eight bytes.
func AtNumber(base, index Register, bytes int) Operand {
	o := AtSum(base, index, bytes)
	o.scale = 3
	return o
}

// Plus returns the memory some bytes further on.
func (o Operand) Plus(bytes int) Operand {
	sum := int(o.displacement) + bytes
	o.displacement = int32(sum)
	if int(o.displacement) != sum {
		panic("x86: a displacement is out of reach")
	}
	return o
}

// InMemory reports whether the operand is not a register.
func (o Operand) InMemory() bool { return o.kind != direct }

// A Label is a point in the code, which may be used before it is bound.
type Label int

// An Assembler collects code, and the constants that follow it. Its zero value is ready.
type Assembler struct {
	code   []byte
	labels []int
	// jumps and loads are the distances still to be filled in, to a label and to the pool.
	jumps, loads []reference
	pool         []byte
	pooled       map[Constant]Operand
}

// A reference is 32 bits that count from the end of their instruction.
type reference struct{ at, end, target int }

// A Constant fills a 256-bit vector.
type Constant [32]byte

// Repeat returns a constant with x in each quarter.
func Repeat(x uint64) (c Constant) {
	for i := 0; i < len(c); i += 8 {
		binary.LittleEndian.PutUint64(c[i:], x)
	}
	return c
}

// Constant returns the memory that will hold c.
func (a *Assembler) Constant(c Constant) Operand {
	if _, ok := a.pooled[c]; !ok {
		if a.pooled == nil {
			a.pooled = map[Constant]Operand{}
		}
		a.pooled[c] = Operand{kind: pooled}.Plus(len(a.pool))
		a.pool = append(a.pool, c[:]...)
	}
	return a.pooled[c]
}

// NewLabel returns a label that is not bound yet.
func (a *Assembler) NewLabel() Label {
	a.labels = append(a.labels, -1)
	return Label(len(a.labels) - 1)
}

// Bind puts a label before the next instruction.
func (a *Assembler) Bind(l Label) { a.labels[l] = len(a.code) }

// Len returns the bytes of code so far.
func (a *Assembler) Len() int { return len(a.code) }

// Finish returns the code and its constants. They work at any address that is a multiple of 32.
func (a *Assembler) Finish() []byte {
	resolve := func(r reference, target int) { binary.LittleEndian.PutUint32(a.code[r.at:], uint32(target-r.end)) }
	for _, r := range a.jumps {
		if a.labels[r.target] < 0 {
			panic("x86: a label is not bound")
		}
		resolve(r, a.labels[r.target])
	}
	const trap = 0xcc
	for len(a.pool) > 0 && len(a.code)%len(Constant{}) != 0 {
		a.code = append(a.code, trap)
	}
	for _, r := range a.loads {
		resolve(r, len(a.code)+r.target)
	}
	return slices.Concat(a.code, a.pool)
}

func (a *Assembler) bytes(b ...byte) { a.code = append(a.code, b...) }
func (a *Assembler) int32(x int32)   { a.code = binary.LittleEndian.AppendUint32(a.code, uint32(x)) }

// extensions returns the bits of register numbers that go in a prefix: R, X and B, from high to low.
func extensions(reg uint8, rm Operand) byte {
	return reg>>3&1<<2 | uint8(rm.index)>>3<<1 | rm.number>>3&1
}

// operands ends an instruction. A short displacement counts in units of some bytes.
func (a *Assembler) operands(reg uint8, rm Operand, unit int32, immediate ...byte) {
	const noIndex, relative, short, long, register = 4, 5, 0x40, 0x80, 0xc0
	reg = reg & 7 << 3
	base := rm.number & 7
	d := rm.displacement
	switch rm.kind {
	case direct:
		a.bytes(register | reg | base)
	case pooled:
		a.bytes(reg | relative)
		a.loads = append(a.loads, reference{len(a.code), len(a.code) + 4 + len(immediate), int(d)})
		a.int32(0)
	default:
		mode := byte(long)
		if d%unit == 0 && int32(int8(d/unit)) == d/unit {
			mode = short
		}
		if d == 0 && base != relative {
			mode = 0
		}
		switch {
		case rm.kind == indexed:
			a.bytes(mode|reg|noIndex, rm.scale<<6|uint8(rm.index)&7<<3|base)
		case base == noIndex:
			a.bytes(mode|reg|noIndex, noIndex<<3|base)
		default:
			a.bytes(mode | reg | base)
		}
		switch mode {
		case short:
			a.bytes(byte(d / unit))
		case long:
			a.int32(d)
		}
	}
	a.bytes(immediate...)
}
