//go:build !purego

package amd64

import (
	"github.com/celldevs/celldevs/internal/vm/amd64/x86"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

var arithmeticOps = [...]x86.VectorOp{
	isa.Add: x86.VADDPD, isa.Subtract: x86.VSUBPD, isa.SubtractFrom: x86.VSUBPD, isa.Multiply: x86.VMULPD, isa.Divide: x86.VDIVPD, isa.DivideInto: x86.VDIVPD,
}

func (t *translator) arithmetic(in *isa.Instruction) {
	if isGuarded(in) {
		t.delegate(in)
		return
	}
	left, right := t.accumulator(), t.operand(in.X)
	if in.Op == isa.SubtractFrom || in.Op == isa.DivideInto || (in.Op == isa.Add || in.Op == isa.Multiply) && left(0).InMemory() {
		left, right = right, left
	}
	for i := range vectors {
		t.vector(arithmeticOps[in.Op], t.acc(i), t.inRegister(left(i), t.temp(2)), right(i))
	}
	t.loaded = true
	if in.Saturate {
		t.saturate()
	}
}

func (t *translator) saturate() {
	if t.wide() {
		for i := range vectors {
			t.vector(x86.VFIXUPIMMPD, t.acc(i), t.acc(i), saturation.Operand(), 0)
		}
		return
	}
	most, least := t.inRegister(tabled(&constants.largest), t.temp(0)), t.inRegister(tabled(&constants.smallest), t.temp(1))
	for i := range vectors {
		// Where either is NaN, these give the second.
		t.vector(x86.VMINPD, t.acc(i), most, t.acc(i).Operand())
		t.vector(x86.VMAXPD, t.acc(i), least, t.acc(i).Operand())
	}
}

func (t *translator) addLane() {
	t.load()
	for i := range vectors {
		t.vector(x86.VADDPD, t.acc(i), t.acc(i), tabled(&constants.lanes).Plus(i*t.vectorBytes()%stripBytes))
	}
}

// count subtracts -1, since adding the 0 of an unmatched AVX2 lane would lose the sign of -0.
func (t *translator) count(in *isa.Instruction) {
	t.load()
	test := t.interval(in)
	x := t.operand(in.X)
	c := t.condition(0)
	minusOne := t.inRegister(tabled(&constants.minusOne), t.temp(0))
	for i := range vectors {
		test(c, x(i))
		if t.wide() {
			t.EVEX(x86.VSUBPD, x86.Opmask(c), t.acc(i), t.acc(i), minusOne.Operand())
		} else {
			t.VEX(x86.VANDPD, c, c, minusOne.Operand())
			t.VEX(x86.VSUBPD, t.acc(i), t.acc(i), c.Operand())
		}
	}
}

// toStore is accumulator in registers, where no store can change it.
func (t *translator) toStore() vectorSource {
	if t.unloaded.Kind != isa.Scalar {
		t.load()
	}
	return t.accumulator()
}

func (t *translator) store(x isa.Operand) { t.storeAll(t.toStore(), t.operand(x)) }

func (t *translator) storeAll(from, to vectorSource) {
	for i := range vectors {
		t.vector(x86.VMOVUPDStore, t.inRegister(from(i), t.temp(2)), 0, to(i))
	}
}

// storeWhere blends with AVX2, since its masked store is slow on many processors.
func (t *translator) storeWhere(in *isa.Instruction) {
	from := t.toStore()
	t.readLiveMask(in.A)
	to := t.operand(in.X)
	if t.wide() {
		t.spread(func(c x86.Vector, i int) { t.EVEX(x86.VMOVUPDStore, x86.Opmask(c), from(i).Vector(), 0, to(i)) })
		return
	}
	some, stored := t.NewLabel(), t.NewLabel()
	t.Immediate(x86.XOR, x86.Bits32, x86.RAX.Operand(), -1)
	t.Jump(x86.NotZero, some)
	t.storeAll(from, to)
	t.Jump(x86.Always, stored)
	t.Bind(some)
	t.spread(func(kept x86.Vector, i int) {
		t.VEX(x86.VBLENDVPD, t.temp(2), from(i).Vector(), to(i), byte(kept)<<4)
		t.VEX(x86.VMOVUPDStore, t.temp(2), 0, to(i))
	})
	t.Bind(stored)
	t.inRAX = noMask
}

func (t *translator) loadWhere(in *isa.Instruction) {
	none := t.NewLabel()
	t.load()
	t.readLiveMask(in.A)
	t.Jump(x86.Zero, none)
	x := t.operand(in.X)
	t.spread(func(c x86.Vector, i int) {
		if t.wide() {
			t.EVEX(x86.VMOVUPD, x86.Opmask(c), t.acc(i), 0, x(i))
		} else {
			t.VEX(x86.VBLENDVPD, t.acc(i), t.acc(i), x(i), byte(c)<<4)
		}
	})
	t.Bind(none)
}
