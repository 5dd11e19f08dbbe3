//go:build !purego

package amd64

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/vm/amd64/x86"
)

// Bytes go through 256-bit vectors with either set, half a batch in each. These registers are free between instructions.
const (
	firstSmall                                   x86.Vector = 8 // and the next
	testedBytes, spareBytes, lanesKept, oldBytes x86.Vector = 10, 11, 12, 13
)

const halfStrips = isa.BatchStrips / 2

func (t *translator) halves() int { return t.strips() / halfStrips }

func smallOf(half int) x86.Vector { return firstSmall + x86.Vector(half) }

func (t *translator) everyByte(b int) x86.Operand {
	return t.Constant(x86.Repeat(0x0101010101010101 * uint64(uint8(b))))
}

func (t *translator) onBytes(in *isa.Instruction) {
	t.dirty = t.wide()
	if in.Op == isa.StoreSmall && t.unloaded == (isa.Operand{Kind: isa.Column, Offset: in.X.Offset}) {
		t.load()
	}
	switch in.Op {
	case isa.Load:
		t.widen(in)
	case isa.StoreWhere:
		t.narrow()
		t.storeSmallWhere(in)
	case isa.StoreSmallWhere:
		t.storeSmallWhere(in)
	case isa.SmallWithin:
		t.smallWithin(in)
	default:
		for half := range t.halves() {
			t.onSmall(in, smallOf(half), t.bytes(in.X, half, testedBytes))
		}
	}
}

func (t *translator) onSmall(in *isa.Instruction, small x86.Vector, x x86.Operand) {
	switch in.Op {
	case isa.LoadSmall:
		t.VEX(x86.VMOVUPD, small, 0, x)
	case isa.StoreSmall:
		t.VEX(x86.VMOVUPDStore, small, 0, x)
	case isa.AddSmall:
		t.VEX(x86.VPADDB, small, small, x)
	case isa.SubtractSmall:
		t.VEX(x86.VPSUBB, small, small, x)
	case isa.CountSmall:
		t.testBytes(in, x)
		t.VEX(x86.VPSUBB, small, small, testedBytes.Operand())
	}
}

// stripOfBytes finds a strip of a BytePlane or a ByteColumn.
func (t *translator) stripOfBytes(x isa.Operand, strip int) x86.Operand {
	if x.Kind == isa.ByteColumn {
		return x86.At(t.columns(), 8*x.Offset+isa.StripCells*strip)
	}
	return t.ofStrip(strip, x.Offset)
}

// bytes finds half a batch of an operand. Scattered strips are gathered in a register; that takes spareBytes.
func (t *translator) bytes(x isa.Operand, half int, gathered x86.Vector) x86.Operand {
	switch {
	case x.Kind == isa.ByteConstant:
		return t.everyByte(x.Offset)
	case x.Kind == isa.ByteColumn || t.block != nil:
		return t.stripOfBytes(x, half*halfStrips)
	}
	t.VEX128(x86.VMOVQ, gathered, 0, t.stripOfBytes(x, half*halfStrips))
	for s := 1; s < halfStrips; s++ {
		t.VEX(x86.VBROADCASTSD, spareBytes, 0, t.stripOfBytes(x, half*halfStrips+s))
		t.VEX(x86.VPBLENDD, gathered, gathered, spareBytes.Operand(), 0b11<<(2*s))
	}
	return gathered.Operand()
}

// testBytes fills those of testedBytes where x lies in the range of an instruction.
func (t *translator) testBytes(in *isa.Instruction, x x86.Operand) {
	if x.InMemory() {
		t.VEX(x86.VMOVUPD, testedBytes, 0, x)
		x = testedBytes.Operand()
	}
	low, high := int(in.Low), int(in.High)
	switch {
	case low == high:
		t.VEX(x86.VPCMPEQB, testedBytes, x.Vector(), t.everyByte(low))
	case low == math.MinInt8 && high == math.MaxInt8:
		t.VEX(x86.VPCMPEQB, testedBytes, x.Vector(), x)
	default:
		// The range is moved to the greatest bytes.
		t.VEX(x86.VPADDB, testedBytes, x.Vector(), t.everyByte(math.MaxInt8-high))
		t.VEX(x86.VPCMPGTB, testedBytes, testedBytes, t.everyByte(math.MaxInt8-high+low-1))
	}
}

func (t *translator) smallWithin(in *isa.Instruction) {
	for half, r := range []x86.Register{x86.RAX, x86.RDX}[:t.halves()] {
		t.testBytes(in, smallOf(half).Operand())
		t.VEX(x86.VPMOVMSKB, x86.Vector(r), 0, testedBytes.Operand())
	}
	if t.wide() {
		t.RotateRight(x86.RDX, x86.RDX, 32)
		t.Integer(x86.OR, x86.Bits64, x86.RAX, x86.RDX.Operand())
	}
	t.writeMask(in.D)
}

func (t *translator) storeSmallWhere(in *isa.Instruction) {
	t.readLiveMask(in.A)
	for half := range t.halves() {
		if half > 0 {
			t.RotateRight(x86.RAX, x86.RAX, 32)
		}
		t.ToVector(lanesKept, x86.RAX)
		t.VEX(x86.VPBROADCASTD, lanesKept, 0, lanesKept.Operand())
		t.VEX(x86.VPSHUFB, lanesKept, lanesKept, tabled(&constants.stripOfLane))
		t.VEX(x86.VANDPD, lanesKept, lanesKept, tabled(&constants.bitOfLane))
		t.VEX(x86.VPCMPEQB, lanesKept, lanesKept, tabled(&constants.zero))
		if t.block != nil {
			to := t.bytes(in.X, half, oldBytes)
			t.VEX(x86.VPBLENDVB, testedBytes, smallOf(half), to, byte(lanesKept)<<4)
			t.VEX(x86.VMOVUPDStore, testedBytes, 0, to)
			continue
		}
		// One strip after another, since one that has no lane may repeat another.
		for s := range halfStrips {
			to := t.stripOfBytes(in.X, half*halfStrips+s)
			inFirst := byte(s)
			t.VEX(x86.VBROADCASTSD, oldBytes, 0, to)
			t.VEX(x86.VPBLENDVB, oldBytes, smallOf(half), oldBytes.Operand(), byte(lanesKept)<<4)
			if s > 0 {
				t.VEX(x86.VPERMQ, oldBytes, 0, oldBytes.Operand(), inFirst)
			}
			t.VEX128(x86.VMOVQStore, oldBytes, 0, to)
		}
	}
}

// narrow puts the accumulator in small. NaN becomes the least integer, which packing saturates to the least byte.
func (t *translator) narrow() {
	t.load()
	words := [halfStrips]x86.Vector{testedBytes, spareBytes, lanesKept, oldBytes}
	for half := range t.halves() {
		small := smallOf(half)
		for s, to := range words {
			if t.wide() {
				t.vector(x86.VCVTTPD2DQ, to, 0, t.acc(half*halfStrips+s).Operand())
				continue
			}
			t.VEX(x86.VCVTTPD2DQ, to, 0, t.acc(2*s).Operand())
			t.VEX(x86.VCVTTPD2DQ, small, 0, t.acc(2*s+1).Operand())
			t.VEX(x86.VINSERTI128, to, to, small.Operand(), 1)
		}
		t.VEX(x86.VPACKSSDW, words[0], words[0], words[1].Operand())
		t.VEX(x86.VPACKSSDW, words[2], words[2], words[3].Operand())
		t.VEX(x86.VPACKSSWB, words[0], words[0], words[2].Operand())
		t.VEX(x86.VMOVUPD, small, 0, tabled(&constants.packedOrder))
		t.VEX(x86.VPERMD, small, small, words[0].Operand())
	}
}

func (t *translator) widen(in *isa.Instruction) {
	for i := range vectors {
		acc, c := t.acc(i), t.condition(0)
		if t.wide() {
			t.vector(x86.VPMOVSXBQ, acc, 0, t.stripOfBytes(in.X, i))
			t.vector(x86.VCVTQQ2PD, acc, 0, acc.Operand())
		} else {
			t.VEX128(x86.VPMOVSXBD, acc, 0, t.stripOfBytes(in.X, i/2).Plus(i%2*isa.StripCells/2))
			t.VEX(x86.VCVTDQ2PD, acc, 0, acc.Operand())
		}
		if in.Defined {
			continue
		}
		t.vector(x86.VCMPPD, c, acc, tabled(&constants.undefinedByte), equal)
		if t.wide() {
			t.EVEX(x86.VMOVUPD, x86.Opmask(c), acc, 0, tabled(&constants.nan))
		} else {
			t.VEX(x86.VORPD, acc, acc, c.Operand())
		}
	}
	t.loaded = true
}
