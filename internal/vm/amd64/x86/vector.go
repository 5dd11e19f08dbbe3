package x86

// A Vector is a register of 256 bits in VEX, and of 512 in EVEX.
type Vector uint8

// Operand returns the register itself.
func (v Vector) Operand() Operand { return Operand{number: uint8(v)} }

// Vector returns the register that an operand is.
func (o Operand) Vector() Vector { return Vector(o.number) }

// An Opmask is a mask register of AVX-512. As a write mask, 0 stands for none.
type Opmask uint8

// A VectorOp is an instruction of VEX or EVEX.
type VectorOp struct {
	prefix, opcodeMap, opcode byte
	// w is that of VEX. In EVEX, every instruction here has it.
	w bool
}

const (
	none, prefix66, prefixF3, prefixF2 = 0, 1, 2, 3
	map0F, map0F38, map0F3A            = 1, 2, 3
)

var (
	VMOVUPD      = VectorOp{prefix66, map0F, 0x10, false}
	VMOVUPDStore = VectorOp{prefix66, map0F, 0x11, false}
	VBROADCASTSD = VectorOp{prefix66, map0F38, 0x19, false}
	VANDPD       = VectorOp{prefix66, map0F, 0x54, false}
	VADDPD       = VectorOp{prefix66, map0F, 0x58, false}
	VMULPD       = VectorOp{prefix66, map0F, 0x59, false}
	VSUBPD       = VectorOp{prefix66, map0F, 0x5c, false}
	VMINPD       = VectorOp{prefix66, map0F, 0x5d, false}
	VDIVPD       = VectorOp{prefix66, map0F, 0x5e, false}
	VMAXPD       = VectorOp{prefix66, map0F, 0x5f, false}
	VCMPPD       = VectorOp{prefix66, map0F, 0xc2, false}
	VCVTTPD2DQ   = VectorOp{prefix66, map0F, 0xe6, false}
	VPADDQ       = VectorOp{prefix66, map0F, 0xd4, false}
	VPCMPGTQ     = VectorOp{prefix66, map0F38, 0x37, false}
)

// These are for VEX alone.
var (
	VBLENDVPD    = VectorOp{prefix66, map0F3A, 0x4b, false}
	VMOVMSKPD    = VectorOp{prefix66, map0F, 0x50, false}
	VPACKSSDW    = VectorOp{prefix66, map0F, 0x6b, false}
	VPACKSSWB    = VectorOp{prefix66, map0F, 0x63, false}
	VPADDW       = VectorOp{prefix66, map0F, 0xfd, false}
	VPBLENDW     = VectorOp{prefix66, map0F3A, 0x0e, false}
	VPBROADCASTD = VectorOp{prefix66, map0F38, 0x58, false}
	VPCMPGTW     = VectorOp{prefix66, map0F, 0x65, false}
	VPERMQ       = VectorOp{prefix66, map0F3A, 0x00, true}
	VPMOVMSKB    = VectorOp{prefix66, map0F, 0xd7, false}
	VPSHUFB      = VectorOp{prefix66, map0F38, 0x00, false}
	VPSLLVQ      = VectorOp{prefix66, map0F38, 0x47, true}
	VPMAXUD      = VectorOp{prefix66, map0F38, 0x3f, false}
	VPANDN       = VectorOp{prefix66, map0F, 0xdf, false}
	VTESTPD      = VectorOp{prefix66, map0F38, 0x0f, false}
	VPTEST       = VectorOp{prefix66, map0F38, 0x17, false}
	VCVTDQ2PD    = VectorOp{prefixF3, map0F, 0xe6, false}
	VINSERTI128  = VectorOp{prefix66, map0F3A, 0x38, false}
	VORPD        = VectorOp{prefix66, map0F, 0x56, false}
	VPADDB       = VectorOp{prefix66, map0F, 0xfc, false}
	VPSUBB       = VectorOp{prefix66, map0F, 0xf8, false}
	VPBLENDD     = VectorOp{prefix66, map0F3A, 0x02, false}
	VPBLENDVB    = VectorOp{prefix66, map0F3A, 0x4c, false}
	VPCMPEQB     = VectorOp{prefix66, map0F, 0x74, false}
	VPCMPGTB     = VectorOp{prefix66, map0F, 0x64, false}
	VPERMD       = VectorOp{prefix66, map0F38, 0x36, false}
	VSHUFPS      = VectorOp{none, map0F, 0xc6, false}
)

// These are for EVEX alone.
var (
	VFIXUPIMMPD = VectorOp{prefix66, map0F3A, 0x54, true}
	VCVTQQ2PD   = VectorOp{prefixF3, map0F, 0xe6, true}
	VPMOVSXBQ   = VectorOp{prefix66, map0F38, 0x22, false}
)

// These are for VEX128 alone.
var (
	VPMOVSXBD  = VectorOp{prefix66, map0F38, 0x21, false}
	VMOVQ      = VectorOp{prefixF3, map0F, 0x7e, false}
	VMOVQStore = VectorOp{prefix66, map0F, 0xd6, false}
)

func (a *Assembler) vex(op VectorOp, long bool, reg, source uint8, rm Operand, immediate ...byte) {
	last := ^source&15<<3 | op.prefix
	if long {
		last |= 4
	}
	switch inverted := ^extensions(reg, rm) << 5; {
	case op.w:
		a.bytes(0xc4, inverted|op.opcodeMap, 0x80|last)
	case op.opcodeMap == map0F && inverted&0x60 == 0x60:
		a.bytes(0xc5, inverted&0x80|last)
	default:
		a.bytes(0xc4, inverted|op.opcodeMap, last)
	}
	a.bytes(op.opcode)
	a.operands(reg, rm, 1, immediate...)
}

// VEX emits an instruction on 256 bits. One with a single source has 0 for the first; a store has
// its source for to. A general register instead of to goes by its number.
func (a *Assembler) VEX(op VectorOp, to, first Vector, second Operand, immediate ...byte) {
	a.vex(op, true, uint8(to), uint8(first), second, immediate...)
}

// VEX128 is VEX for 128 bits.
func (a *Assembler) VEX128(op VectorOp, to, first Vector, second Operand, immediate ...byte) {
	a.vex(op, false, uint8(to), uint8(first), second, immediate...)
}

// ZeroUpper is VZEROUPPER.
func (a *Assembler) ZeroUpper() { a.bytes(0xc5, 0xf8, 0x77) }

// EVEX is VEX for 512 bits, under a write mask. An Opmask instead of to goes by its number.
func (a *Assembler) EVEX(op VectorOp, where Opmask, to, first Vector, second Operand, immediate ...byte) {
	high := extensions(uint8(to), second)<<5 | byte(to>>4)<<4
	unit := int32(64)
	if !second.InMemory() {
		high |= second.number >> 4 << 6
	}
	if op == VBROADCASTSD || op == VPMOVSXBQ {
		unit = 8
	}
	a.bytes(0x62, ^high&0xf0|op.opcodeMap, 0x84|^byte(first)&15<<3|op.prefix, 0x40|^byte(first)>>4&1<<3|byte(where), op.opcode)
	a.operands(uint8(to), second, unit, immediate...)
}

// ShiftQuadsLeft is VPSLLQ on 256 bits.
func (a *Assembler) ShiftQuadsLeft(v Vector, bits byte) {
	a.VEX(VectorOp{prefix66, map0F, 0x73, false}, 6, v, v.Operand(), bits)
}

// ShiftDoublesRight is VPSRLD on 256 bits.
func (a *Assembler) ShiftDoublesRight(v Vector, bits byte) {
	a.VEX(VectorOp{prefix66, map0F, 0x72, false}, 2, v, v.Operand(), bits)
}

// ToVector moves the low half of a register to a vector.
func (a *Assembler) ToVector(v Vector, r Register) {
	a.vex(VectorOp{prefix66, map0F, 0x6e, false}, false, uint8(v), 0, r.Operand())
}

// ToOpmask moves a whole register to an opmask.
func (a *Assembler) ToOpmask(k Opmask, r Register) {
	a.vex(VectorOp{prefixF2, map0F, 0x92, true}, false, uint8(k), 0, r.Operand())
}

// FromOpmask moves a whole opmask to a register.
func (a *Assembler) FromOpmask(r Register, k Opmask) {
	a.vex(VectorOp{prefixF2, map0F, 0x93, true}, false, uint8(r), 0, Operand{number: uint8(k)})
}

// ShiftOpmaskRight is KSHIFTRQ.
func (a *Assembler) ShiftOpmaskRight(to, from Opmask, bits byte) {
	a.vex(VectorOp{prefix66, map0F3A, 0x31, true}, false, uint8(to), 0, Operand{number: uint8(from)}, bits)
}

// JoinOpmasks puts the low 8, 16 or 32 bits of high above as many of low, in low.
func (a *Assembler) JoinOpmasks(low, high Opmask, bits int) {
	op := VectorOp{none, map0F, 0x4b, bits == 32}
	if bits == 8 {
		op.prefix = prefix66
	}
	a.vex(op, true, uint8(low), uint8(high), Operand{number: uint8(low)})
}
