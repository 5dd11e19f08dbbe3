package kernel

import (
	"math"
	"math/bits"
)

// A batch is the state of the pure-Go set during a run. It holds only the strips that have
// a lane to evaluate, packed to the front, so that a sparse batch costs little.
type batch struct {
	acc    [BatchStrips]strip
	small  [BatchStrips]octet
	strips int
	// Where each strip starts in a column, which is also its first lane, and in a plane, counting from lowest.
	inColumn, inPlane [BatchStrips]int
	lowest            int
	scalar, divisors  strip
	constant          [StripCells]byte
}

// A source is an operand's numbers: each strip of the batch starts at its entry in starts.
// A fifth word would keep it out of registers.
type source struct {
	numbers []float64
	starts  *[BatchStrips]int
}

func (x source) strip(i int) *strip {
	at := x.starts[i]
	return (*strip)(x.numbers[at : at+StripCells : len(x.numbers)])
}

var sameStrip [BatchStrips]int

func interpret(program []Instruction, f *Frame, caller Caller) {
	var b batch
	live := f.Masks[0]
	covered := b.pack(live, f.Strips)
	for pc := 0; covered != 0; pc++ {
		in := &program[pc]
		var d uint64
		switch in.Op {
		case Load:
			b.load(in.X, f.Memory)
			continue
		case Store:
			b.store(b.source(in.X, f.Memory))
			continue
		case StoreWhere:
			if in.X.Kind == BytePlane {
				b.storeBytesWhere(b.byteSource(in.X, f.Memory), f.Masks[in.A]&live)
			} else {
				b.storeWhere(b.source(in.X, f.Memory), f.Masks[in.A]&live)
			}
			continue
		case LoadWhere:
			b.loadWhere(b.source(in.X, f.Memory), f.Masks[in.A])
			continue
		case Add, Subtract, SubtractFrom, Multiply, Divide, DivideInto:
			b.arithmetic(in, b.source(in.X, f.Memory))
			continue
		case Min, Max, Remainder:
			b.binary(in.Op, b.source(in.X, f.Memory))
			continue
		case Abs, Floor, Ceil, Truncate, Round, Sqrt, Exponential, AddLane:
			b.unary(in.Op)
			continue
		case CountWithin:
			b.count(b.source(in.X, f.Memory), in.Low, in.High)
			continue
		case CountExactly:
			b.count(b.source(in.X, f.Memory), in.Low, in.Low)
			continue
		case LoadSmall, StoreSmall, StoreSmallWhere, AddSmall, SubtractSmall, CountSmall:
			b.onSmall(in, b.byteSource(in.X, f.Memory), f.Masks[in.A]&live)
			continue
		case Call:
			if lanes := f.Masks[in.A] & live; lanes != 0 {
				caller.Call(in.Target, lanes)
			}
			continue
		case Return:
			return
		case Less, LessOrEqual, Greater, GreaterOrEqual, Near, NearTo:
			d = b.compare(in, b.source(in.X, f.Memory))
		case Within:
			d = b.within(in.Low, in.High)
		case Undefined:
			d = b.undefined()
		case SmallWithin:
			d = b.smallWithin(in)
		case And, AndSkip:
			d = f.Masks[in.A] & f.Masks[in.B]
		case AndNot, AndNotSkip:
			d = f.Masks[in.A] &^ f.Masks[in.B]
		case Or:
			d = f.Masks[in.A] | f.Masks[in.B]
		case Xor:
			d = f.Masks[in.A] ^ f.Masks[in.B]
		case Not:
			d = ^f.Masks[in.A]
		}
		d &= covered
		f.Masks[in.D] = f.Masks[in.D]&^covered | d
		if in.Op.skips() && d == 0 {
			pc = in.Target - 1
		}
	}
}

// pack takes the strips that have a live lane, and returns all their lanes.
func (b *batch) pack(live uint64, strips *[BatchStrips]int32) (covered uint64) {
	n, lowest := 0, math.MaxInt
	for ; live&^covered != 0; n++ {
		s := bits.TrailingZeros64(live&^covered) / StripCells
		b.inColumn[n], b.inPlane[n] = s*StripCells, int(strips[s])*StripCells
		lowest = min(lowest, b.inPlane[n])
		covered |= 0xff << (s * StripCells)
	}
	for i := range b.inPlane[:n] {
		b.inPlane[i] -= lowest
	}
	b.strips, b.lowest = n, lowest
	return covered
}

func (b *batch) source(x Operand, memory []float64) source {
	switch x.Kind {
	case Column:
		return source{memory[x.Offset:], &b.inColumn}
	case Plane:
		return source{memory[x.Offset+b.lowest:], &b.inPlane}
	}
	fill(&b.scalar, memory[x.Offset])
	return source{b.scalar[:], &sameStrip}
}

func (b *batch) load(from Operand, memory []float64) {
	if from.Kind >= BytePlane {
		b.loadBytes(b.byteSource(from, memory))
		return
	}
	if from.Kind == Row {
		for i := range b.acc[:b.strips] {
			fill(&b.acc[i], memory[from.Offset+(b.lowest+b.inPlane[i])/StripCells])
		}
		return
	}
	x := b.source(from, memory)
	for i := range b.acc[:b.strips] {
		copyStrip(&b.acc[i], x.strip(i))
	}
}

func (b *batch) store(x source) {
	for i := range b.acc[:b.strips] {
		copyStrip(x.strip(i), &b.acc[i])
	}
}

func (b *batch) loadWhere(x source, lanes uint64) {
	for i := range b.acc[:b.strips] {
		copyWhere(&b.acc[i], x.strip(i), uint8(lanes>>b.firstLane(i)))
	}
}

func (b *batch) storeWhere(x source, lanes uint64) {
	for i := range b.acc[:b.strips] {
		copyWhere(x.strip(i), &b.acc[i], uint8(lanes>>b.firstLane(i)))
	}
}

func (b *batch) firstLane(i int) uint { return uint(b.inColumn[i]) % Lanes }
