package portable

import (
	"math"
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// A batch is the state of the interpreter during a run. It holds only the strips that have
// a lane to evaluate, packed to the front, so that a sparse batch costs little.
type batch struct {
	acc    [isa.BatchStrips]strip
	small  [isa.BatchStrips]octet
	strips int
	// Where each strip starts in a column, which is also its first lane, and in a plane, counting from lowest.
	inColumn, inPlane [isa.BatchStrips]int
	lowest            int
	scalar, divisors  strip
	constant          [isa.StripCells]byte
}

// A source is an operand's numbers: each strip of the batch starts at its entry in starts.
// A fifth word would keep it out of registers.
type source struct {
	numbers []float64
	starts  *[isa.BatchStrips]int
}

func (x source) strip(i int) *strip {
	at := x.starts[i]
	return (*strip)(x.numbers[at : at+isa.StripCells : len(x.numbers)])
}

var sameStrip [isa.BatchStrips]int

func interpret(program []isa.Instruction, state *backend.State, caller backend.Caller) {
	var b batch
	live := state.Masks[0]
	covered := b.pack(live, state.Strips)
	for pc := 0; covered != 0; pc++ {
		in := &program[pc]
		var d uint64
		switch in.Op {
		case isa.Load:
			b.load(in.X, state.Memory)
			continue
		case isa.Store:
			b.store(b.source(in.X, state.Memory))
			continue
		case isa.StoreWhere:
			if in.X.Kind == isa.BytePlane {
				b.storeBytesWhere(b.byteSource(in.X, state.Memory), state.Masks[in.A]&live)
			} else {
				b.storeWhere(b.source(in.X, state.Memory), state.Masks[in.A]&live)
			}
			continue
		case isa.LoadWhere:
			b.loadWhere(b.source(in.X, state.Memory), state.Masks[in.A])
			continue
		case isa.Add, isa.Subtract, isa.SubtractFrom, isa.Multiply, isa.Divide, isa.DivideInto:
			b.arithmetic(in, b.source(in.X, state.Memory))
			continue
		case isa.Min, isa.Max, isa.Remainder:
			b.binary(in.Op, b.source(in.X, state.Memory))
			continue
		case isa.Abs, isa.Floor, isa.Ceil, isa.Truncate, isa.Round, isa.Sqrt, isa.Exponential, isa.AddLane:
			b.unary(in.Op)
			continue
		case isa.CountWithin:
			b.count(b.source(in.X, state.Memory), in.Low, in.High)
			continue
		case isa.CountExactly:
			b.count(b.source(in.X, state.Memory), in.Low, in.Low)
			continue
		case isa.LoadSmall, isa.StoreSmall, isa.StoreSmallWhere, isa.AddSmall, isa.SubtractSmall, isa.CountSmall:
			b.onSmall(in, b.byteSource(in.X, state.Memory), state.Masks[in.A]&live)
			continue
		case isa.Call:
			if lanes := state.Masks[in.A] & live; lanes != 0 {
				caller.Call(in.Target, lanes)
			}
			continue
		case isa.Return:
			return
		case isa.Less, isa.LessOrEqual, isa.Greater, isa.GreaterOrEqual, isa.Near, isa.NearTo:
			d = b.compare(in, b.source(in.X, state.Memory))
		case isa.Within:
			d = b.within(in.Low, in.High)
		case isa.Undefined:
			d = b.undefined()
		case isa.SmallWithin:
			d = b.smallWithin(in)
		case isa.And, isa.AndSkip:
			d = state.Masks[in.A] & state.Masks[in.B]
		case isa.AndNot, isa.AndNotSkip:
			d = state.Masks[in.A] &^ state.Masks[in.B]
		case isa.Or:
			d = state.Masks[in.A] | state.Masks[in.B]
		case isa.Xor:
			d = state.Masks[in.A] ^ state.Masks[in.B]
		case isa.Not:
			d = ^state.Masks[in.A]
		default:
			d = b.byScalar(in, state.Memory)
			if !in.Op.Has(isa.GivesMask) {
				continue
			}
		}
		d &= covered
		state.Masks[in.D] = state.Masks[in.D]&^covered | d
		if d == 0 && in.Op.Has(isa.Skips) {
			pc = in.Target - 1
		}
	}
}

// byScalar carries out an operation that has no case of its own from its row, a lane at a time.
// It returns the lanes where a comparison holds.
func (b *batch) byScalar(in *isa.Instruction, memory []float64) (lanes uint64) {
	row := in.Op.Row()
	if row.Class != isa.Arithmetic && row.Class != isa.Comparison {
		panic("vm: the portable back end has no case for " + row.Name)
	}
	from := source{b.scalar[:], &sameStrip}
	if in.Op.HasOperand() {
		from = b.source(in.X, memory)
	}
	for i := range b.acc[:b.strips] {
		acc := &b.acc[i]
		for j, x := range from.strip(i) {
			result := row.Scalar(acc[j], x, in.Low, in.High)
			if row.Class == isa.Arithmetic {
				acc[j] = result
			} else {
				lanes |= uint64(result) << (b.firstLane(i) + uint(j))
			}
		}
		if in.Saturate && in.Op.Has(isa.Overflows) {
			saturate(acc)
		}
	}
	return lanes
}

// pack takes the strips that have a live lane, and returns all their lanes.
func (b *batch) pack(live uint64, strips *[isa.BatchStrips]int32) (covered uint64) {
	n := 0
	lowest := math.MaxInt
	for ; live&^covered != 0; n++ {
		s := bits.TrailingZeros64(live&^covered) / isa.StripCells
		b.inColumn[n] = s * isa.StripCells
		b.inPlane[n] = int(strips[s]) * isa.StripCells
		lowest = min(lowest, b.inPlane[n])
		covered |= 0xff << (s * isa.StripCells)
	}
	for i := range b.inPlane[:n] {
		b.inPlane[i] -= lowest
	}
	b.strips = n
	b.lowest = lowest
	return covered
}

func (b *batch) source(x isa.Operand, memory []float64) source {
	switch x.Kind {
	case isa.Column:
		return source{memory[x.Offset:], &b.inColumn}
	case isa.Plane:
		return source{memory[x.Offset+b.lowest:], &b.inPlane}
	}
	fill(&b.scalar, memory[x.Offset])
	return source{b.scalar[:], &sameStrip}
}

func (b *batch) load(from isa.Operand, memory []float64) {
	if from.Kind.IsBytes() {
		b.loadBytes(b.byteSource(from, memory))
		return
	}
	if from.Kind == isa.Row {
		for i := range b.acc[:b.strips] {
			fill(&b.acc[i], memory[from.Offset+(b.lowest+b.inPlane[i])/isa.StripCells])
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

func (b *batch) firstLane(i int) uint { return uint(b.inColumn[i]) % isa.Lanes }
