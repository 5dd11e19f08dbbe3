package backend_test

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/scalar"

	. "github.com/celldevs/celldevs/internal/vm/backend"
	. "github.com/celldevs/celldevs/internal/vm/isa"
)

// evaluateLane is the oracle: the instruction set's definition, for one lane. It spells out the
// operations independently of their rows, and takes one that it does not know from its row.
func evaluateLane(program []Instruction, f *State, lane int, caller Caller) {
	var acc float64
	var small Byte
	holds := func(m Mask) bool { return f.Masks[m]>>lane&1 == 1 }
	for pc := 0; pc < len(program); pc++ {
		in := program[pc]
		set := func(b bool) {
			f.Masks[in.D] &^= 1 << lane
			if b {
				f.Masks[in.D] |= 1 << lane
			}
		}
		if in.UsesBytes() {
			x := new(Byte(in.X.Offset))
			switch in.X.Kind {
			case BytePlane:
				x = &BytesOf(f.Memory)[in.X.Offset+8*int(f.Strips[lane/8])+lane%8]
			case ByteColumn:
				x = &BytesOf(f.Memory)[8*in.X.Offset+lane]
			}
			if in.Op == SmallWithin {
				set(in.Low <= float64(small) && float64(small) <= in.High)
			} else if holds(in.A) || in.Op != StoreWhere && in.Op != StoreSmallWhere {
				calculateBytes(in, &acc, &small, x)
			}
			continue
		}
		offset := in.X.Offset + [...]int{
			Scalar: 0, Column: lane, Plane: 8*int(f.Strips[lane/8]) + lane%8, Row: int(f.Strips[lane/8]),
		}[in.X.Kind]
		x := f.Memory[offset]
		bothUndefined := math.IsNaN(acc) && math.IsNaN(x)
		switch in.Op {
		case Store:
			f.Memory[offset] = acc
		case StoreWhere:
			if holds(in.A) {
				f.Memory[offset] = acc
			}
		case LoadWhere:
			if holds(in.A) {
				acc = x
			}
		case Less:
			set(acc < x)
		case LessOrEqual:
			set(acc <= x)
		case Greater:
			set(acc > x)
		case GreaterOrEqual:
			set(acc >= x)
		case Near:
			set(x-in.Low <= acc && acc <= x+in.Low || bothUndefined)
		case NearTo:
			set(acc-in.Low <= x && x <= acc+in.Low || bothUndefined)
		case Within:
			set(in.Low <= acc && acc <= in.High)
		case Undefined:
			set(math.IsNaN(acc))
		case And, AndSkip:
			set(holds(in.A) && holds(in.B))
		case AndNot, AndNotSkip:
			set(holds(in.A) && !holds(in.B))
		case Or:
			set(holds(in.A) || holds(in.B))
		case Xor:
			set(holds(in.A) != holds(in.B))
		case Not:
			set(!holds(in.A))
		case Call:
			if holds(in.A) {
				caller.Call(in.Target, 1<<lane)
			}
		case Return:
			return
		default:
			if in.Op.Class() == Comparison {
				set(in.Op.Row().Scalar(acc, x, in.Low, in.High) == 1)
			} else {
				acc = calculate(in, acc, x, lane)
			}
		}
		if (in.Op == AndSkip || in.Op == AndNotSkip) && !holds(in.D) {
			pc = in.Target - 1
		}
	}
}

func calculate(in Instruction, acc, x float64, lane int) float64 {
	finite := func(v float64) float64 {
		if in.Saturate && math.IsInf(v, 0) {
			return math.Copysign(math.MaxFloat64, v)
		}
		return v
	}
	pick := func(first bool, a, b float64) float64 {
		if first {
			return a
		}
		return b
	}
	eitherUndefined := math.IsNaN(acc) || math.IsNaN(x)
	switch in.Op {
	case Load:
		return x
	case Add:
		return finite(acc + x)
	case Subtract:
		return finite(acc - x)
	case SubtractFrom:
		return finite(x - acc)
	case Multiply:
		return finite(acc * x)
	case Divide:
		return pick(math.Abs(x) <= in.Low, math.NaN(), finite(acc/x))
	case DivideInto:
		return pick(math.Abs(acc) <= in.Low, math.NaN(), finite(x/acc))
	case Min:
		return pick(eitherUndefined, math.NaN(), pick(acc < x, acc, x))
	case Max:
		return pick(eitherUndefined, math.NaN(), pick(acc > x, acc, x))
	case Remainder:
		return math.Mod(acc, x)
	case Abs:
		return math.Abs(acc)
	case Floor:
		return math.Floor(acc)
	case Ceil:
		return math.Ceil(acc)
	case Truncate:
		return math.Trunc(acc)
	case Round:
		return math.RoundToEven(acc)
	case Sqrt:
		return math.Sqrt(acc)
	case Exponential:
		return scalar.Exp(acc)
	case AddLane:
		return acc + float64(lane%8)
	case CountWithin:
		return pick(in.Low <= x && x <= in.High, acc+1, acc)
	case CountExactly:
		return pick(x == in.Low, acc+1, acc)
	}
	if in.Op.Has(Overflows) {
		return finite(in.Op.Row().Scalar(acc, x, in.Low, in.High))
	}
	return in.Op.Row().Scalar(acc, x, in.Low, in.High)
}

func calculateBytes(in Instruction, acc *float64, small, x *Byte) {
	switch in.Op {
	case Load:
		*acc = float64(*x)
		if *x == -128 {
			*acc = math.NaN()
		}
	case StoreWhere:
		*x = -128
		if !math.IsNaN(*acc) {
			*x = Byte(*acc)
		}
	case LoadSmall:
		*small = *x
	case StoreSmall, StoreSmallWhere:
		*x = *small
	case AddSmall:
		*small += *x
	case SubtractSmall:
		*small -= *x
	case CountSmall:
		if in.Low <= float64(*x) && float64(*x) <= in.High {
			*small++
		}
	}
}
