//go:build !purego

package amd64

import (
	"github.com/celldevs/celldevs/internal/vm/amd64/x86"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// maskSize is the accumulator's share of a mask.
func (t *translator) maskSize() x86.Size {
	if t.wide() {
		return x86.Bits64
	}
	return x86.Bits32
}

func maskAt(m isa.Mask) x86.Operand { return x86.At(masksBase, 8*int(m)) }

func (t *translator) readMask(m isa.Mask) {
	if t.inRAX != m {
		t.Integer(x86.MOV, t.maskSize(), x86.RAX, maskAt(m))
	}
	t.inRAX = noMask
}

func (t *translator) writeMask(m isa.Mask) {
	t.Store(t.maskSize(), maskAt(m), x86.RAX)
	t.inRAX = m
}

// readLiveMask puts in RAX the lanes of a mask that are being evaluated, and sets the flags.
func (t *translator) readLiveMask(m isa.Mask) {
	t.readMask(m)
	t.Integer(x86.AND, t.maskSize(), x86.RAX, maskAt(0))
}

var logicOps = [...]x86.IntegerOp{isa.And: x86.AND, isa.AndSkip: x86.AND, isa.Or: x86.OR, isa.Xor: x86.XOR}

// logic leaves the flags of its result for a skip.
func (t *translator) logic(in *isa.Instruction) {
	switch a, b := in.A, in.B; in.Op {
	case isa.Not:
		t.readMask(a)
		t.Not(t.maskSize(), x86.RAX)
	case isa.AndNot, isa.AndNotSkip:
		t.readMask(b)
		t.AndNot(t.maskSize(), x86.RAX, x86.RAX, maskAt(a))
	default:
		if t.inRAX == b {
			a, b = b, a
		}
		t.readMask(a)
		t.Integer(logicOps[in.Op], t.maskSize(), x86.RAX, maskAt(b))
	}
	t.writeMask(in.D)
}

// condition holds the result of a comparison. It is an opmask's number, or with AVX2 temp(7-i).
func (t *translator) condition(i int) x86.Vector {
	if t.wide() {
		return x86.Vector(1 + i)
	}
	return t.temp(7 - i)
}

// collect sets a mask to the conditions that test gives for the eight vectors. It merges them
// pairwise as they come, so it takes conditions 0 to 3.
func (t *translator) collect(d isa.Mask, test func(c x86.Vector, i int)) {
	var gather func(first, count, depth int)
	gather = func(first, count, depth int) {
		low := t.condition(depth)
		if count == 1 {
			test(low, first)
			return
		}
		gather(first, count/2, depth)
		gather(first+count/2, count/2, depth+1)
		switch high := t.condition(depth + 1); {
		case t.wide():
			t.JoinOpmasks(x86.Opmask(low), x86.Opmask(high), count/2*isa.StripCells)
		case count < vectors:
			t.VEX(x86.VPACKSSDW, low, low, high.Operand())
		default:
			t.VEX(x86.VPACKSSWB, low, low, high.Operand())
		}
	}
	gather(0, vectors, 0)
	if t.wide() {
		t.FromOpmask(x86.RAX, x86.Opmask(t.condition(0)))
	} else {
		t.signsOfBytes(t.condition(0), tabled(&constants.interleave))
	}
	t.writeMask(d)
}

// signsOfBytes puts in RAX those of a vector that has been packed. Packing works within
// 128-bit halves, so the bytes are not yet in the order of the lanes.
func (t *translator) signsOfBytes(v x86.Vector, order x86.Operand) {
	t.VEX(x86.VPERMQ, v, 0, v.Operand(), 0b11_01_10_00)
	t.VEX(x86.VPSHUFB, v, v, order)
	t.VEX(x86.VPMOVMSKB, x86.Vector(x86.RAX), 0, v.Operand())
}

// spread hands use a condition for each vector, made from the bits of RAX. It takes conditions 0 and 1.
func (t *translator) spread(use func(c x86.Vector, i int)) {
	c := t.condition(0)
	if t.wide() {
		t.ToOpmask(x86.Opmask(c), x86.RAX)
		use(c, 0)
		for i := 1; i < vectors; i++ {
			t.ShiftOpmaskRight(x86.Opmask(t.condition(1)), x86.Opmask(c), byte(isa.StripCells*i))
			use(t.condition(1), i)
		}
		return
	}
	// A blend reads only sign bits.
	t.ToVector(c, x86.RAX)
	t.VEX(x86.VPBROADCASTD, c, 0, c.Operand())
	t.VEX(x86.VPSLLVQ, c, c, tabled(&constants.lastLanes))
	for i := vectors - 1; i > 0; i-- {
		use(c, i)
		t.ShiftQuadsLeft(c, 4)
	}
	use(c, 0)
}
