//go:build !purego

package amd64

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/vm/amd64/x86"
)

// These are immediates of VCMPPD. All but unordered are false for NaN.
const (
	equal, unordered = 0x00, 0x03
	below, atMost    = 0x11, 0x12
	atLeast, above   = 0x1d, 0x1e
)

var predicates = [...]byte{isa.Less: below, isa.LessOrEqual: atMost, isa.Greater: above, isa.GreaterOrEqual: atLeast}

func (t *translator) compare(in *isa.Instruction) {
	left, right := t.accumulator(), t.operand(in.X)
	op := in.Op
	if left(0).InMemory() {
		left, right = right, left
		op = op.Row().Reversed
	}
	t.collect(in.D, func(c x86.Vector, i int) {
		t.vector(x86.VCMPPD, c, t.inRegister(left(i), t.temp(2)), right(i), predicates[op])
	})
}

func (t *translator) undefined(in *isa.Instruction) {
	x := t.onlyAccumulator()
	zero := t.inRegister(tabled(&constants.zero), t.temp(0))
	t.collect(in.D, func(c x86.Vector, i int) { t.vector(x86.VCMPPD, c, zero, x(i), unordered) })
}

func (t *translator) within(in *isa.Instruction) {
	if t.block != nil && !t.loaded && t.unloaded.Kind == isa.Row {
		t.stripsWithin(in)
		return
	}
	x := t.onlyAccumulator()
	test := t.interval(in)
	t.collect(in.D, func(c x86.Vector, i int) { test(c, x(i)) })
}

// stripsWithin tests a row table in a block, where the numbers of the strips fill one vector.
func (t *translator) stripsWithin(in *isa.Instruction) {
	c := t.condition(0)
	t.interval(in)(c, t.ofStrip(0, 8*t.unloaded.Offset))
	if t.wide() {
		t.FromOpmask(x86.RAX, x86.Opmask(c))
	} else {
		t.VEX(x86.VMOVMSKPD, x86.Vector(x86.RAX), 0, c.Operand())
	}
	t.Deposit(t.maskSize(), x86.RAX, t.Constant(x86.Repeat(0x0101010101010101)))
	t.Multiply(t.maskSize(), x86.RAX, x86.RAX.Operand(), 0xff)
	t.writeMask(in.D)
}

// interval readies a test of whether numbers lie in that of an instruction. It takes temps 2 and 3.
func (t *translator) interval(in *isa.Instruction) func(c x86.Vector, x x86.Operand) {
	shape, low, high := intervalOf(in)
	if shape == aroundZero {
		low = math.Float64frombits(math.MaxInt64)
	}
	first := t.broadcast(low, t.temp(2))
	if shape == point {
		return func(c x86.Vector, x x86.Operand) { t.vector(x86.VCMPPD, c, first, x, equal) }
	}
	second := t.broadcast(high, t.temp(3))
	return func(c x86.Vector, x x86.Operand) {
		spare := c
		if t.wide() {
			spare = t.temp(4)
		}
		switch {
		case shape == aroundZero:
			t.vector(x86.VANDPD, spare, first, x)
			t.vector(x86.VCMPPD, c, spare, second.Operand(), atMost)
		case shape == oneSign:
			t.vector(x86.VPADDQ, spare, first, x)
			t.vector(x86.VPCMPGTQ, c, second, spare.Operand())
		case t.wide():
			t.vector(x86.VCMPPD, c, first, x, atMost)
			t.EVEX(x86.VCMPPD, x86.Opmask(c), c, second, x, atLeast)
		default:
			// No register is left, so the lower end lends its own.
			t.VEX(x86.VCMPPD, c, first, x, atMost)
			t.VEX(x86.VCMPPD, first, second, x, atLeast)
			t.VEX(x86.VANDPD, c, c, first.Operand())
			t.broadcast(low, first)
		}
	}
}

// leadingBits are a number's sign, exponent and first four bits.
func leadingBits(x float64) uint64 { return math.Float64bits(x) >> 48 }

const infiniteLeadingBits = 0x7ff0

func (t *translator) near(in *isa.Instruction) {
	if !t.wide() && leadingBits(in.Low) > 0 && leadingBits(2*in.Low) < infiniteLeadingBits {
		t.sift(in)
	} else {
		t.delegate(in)
	}
}

// sift is Near or NearTo with AVX2, at a third of the cost, from the leading bits of each difference.
// One below the tolerance is near. One above twice the tolerance is not, since rounding at most
// doubles what is added to the centre. Any other, or NaN, leaves the answer to the threaded kernel.
func (t *translator) sift(in *isa.Instruction) {
	left, right := t.accumulator(), t.operand(in.X)
	if left(0).InMemory() {
		left, right = right, left
	}
	everyWord := func(x uint64) x86.Operand { return t.Constant(x86.Repeat(x * 0x0001_0001_0001_0001)) }
	highHalves := func(to, spare x86.Vector, first int) {
		t.VEX(x86.VSUBPD, to, t.inRegister(left(first), to), right(first))
		t.VEX(x86.VSUBPD, spare, t.inRegister(left(first+1), spare), right(first+1))
		t.VEX(x86.VSHUFPS, to, to, spare.Operand(), 0b11_01_11_01)
	}
	far, notNear := [2]x86.Vector{t.temp(2), t.temp(3)}, [2]x86.Vector{t.temp(4), t.temp(5)}
	for i, sizes := range far {
		highHalves(sizes, t.temp(6), 4*i)
		highHalves(t.temp(7), t.temp(6), 4*i+2)
		t.ShiftDoublesRight(sizes, 16)
		t.VEX(x86.VPBLENDW, sizes, sizes, t.temp(7).Operand(), 0b10101010)
		t.VEX(x86.VANDPD, sizes, sizes, everyWord(0x7fff))
		t.VEX(x86.VPCMPGTW, notNear[i], sizes, everyWord(leadingBits(in.Low)-1))
		const toNegative = 0x8000 - infiniteLeadingBits
		t.VEX(x86.VPADDW, sizes, sizes, everyWord(toNegative))
		t.VEX(x86.VPCMPGTW, sizes, sizes, everyWord(leadingBits(2*in.Low)+toNegative))
	}
	t.VEX(x86.VPACKSSWB, far[0], far[0], far[1].Operand())
	t.VEX(x86.VPACKSSWB, notNear[0], notNear[0], notNear[1].Operand())
	t.VEX(x86.VPTEST, far[0], 0, notNear[0].Operand())
	var order x86.Constant
	for at, lane := range [16]int{0, 8, 1, 9, 4, 12, 5, 13, 2, 10, 3, 11, 6, 14, 7, 15} {
		order[lane], order[16+lane] = byte(at), byte(at)
	}
	sifted, answered := t.NewLabel(), t.NewLabel()
	t.detour(x86.NoCarry, func() {
		// The doubt is often about a halo's NaN, in a lane that is not being evaluated.
		doubtful := notNear[0]
		t.VEX(x86.VPANDN, doubtful, far[0], doubtful.Operand())
		t.signsOfBytes(doubtful, t.Constant(order))
		t.Integer(x86.AND, x86.Bits32, x86.RAX, maskAt(0))
		t.Jump(x86.Zero, sifted)
		t.delegate(in)
		t.readMask(in.D)
		t.Jump(x86.Always, answered)
	})
	t.Bind(sifted)
	t.signsOfBytes(far[0], t.Constant(order))
	t.Not(x86.Bits32, x86.RAX)
	t.writeMask(in.D)
	t.Bind(answered)
}
