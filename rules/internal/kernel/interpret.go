package kernel

import (
	"math"
	"math/bits"
)

// interpret is the pure-Go set. It takes one strip at a time through the whole program,
// so that the accumulator stays in registers and an idle strip costs nothing.
func interpret(program []Instruction, f *Frame, caller Caller) {
	for s := range BatchStrips {
		if uint8(f.Masks[0]>>(s*StripCells)) != 0 {
			interpretStrip(program, f, s, caller)
		}
	}
}

func interpretStrip(program []Instruction, f *Frame, s int, caller Caller) {
	var acc, scalar strip
	shift := uint(s*StripCells) % Lanes
	for pc := 0; ; pc++ {
		in := &program[pc]
		x := &scalar
		if in.Op.hasOperand() {
			switch in.X.Kind {
			case Scalar:
				v := splat(f.Memory[in.X.Offset])
				put(x, v, v)
			case Row:
				v := splat(f.Memory[in.X.Offset+int(f.Strips[s])])
				put(x, v, v)
			case Column:
				x = (*strip)(f.Memory[in.X.Offset+s*StripCells:])
			case Plane:
				x = (*strip)(f.Memory[in.X.Offset+int(f.Strips[s])*StripCells:])
			}
		}
		var d uint8
		switch in.Op {
		case Load:
			acc = *x
		case Store:
			*x = acc
		case StoreWhere:
			copyWhere(x, &acc, uint8(f.Masks[in.A]&f.Masks[0]>>shift))
		case LoadWhere:
			copyWhere(&acc, x, uint8(f.Masks[in.A]>>shift))
		case Add:
			put(&acc, lower(&acc).plus(lower(x)), upper(&acc).plus(upper(x)))
		case Subtract:
			put(&acc, lower(&acc).minus(lower(x)), upper(&acc).minus(upper(x)))
		case SubtractFrom:
			put(&acc, lower(x).minus(lower(&acc)), upper(x).minus(upper(&acc)))
		case Multiply:
			put(&acc, lower(&acc).times(lower(x)), upper(&acc).times(upper(x)))
		case Divide, DivideInto, Min, Max, Remainder, Abs, Floor, Ceil, Truncate, Round, Sqrt, Exponential, AddLane, CountWithin, CountExactly:
			applyByLane(in, &acc, x)
		case Less:
			d = lower(&acc).less(lower(x)) | upper(&acc).less(upper(x))<<4
		case LessOrEqual:
			d = lower(&acc).atMost(lower(x)) | upper(&acc).atMost(upper(x))<<4
		case Greater:
			d = lower(x).less(lower(&acc)) | upper(x).less(upper(&acc))<<4
		case GreaterOrEqual:
			d = lower(x).atMost(lower(&acc)) | upper(x).atMost(upper(&acc))<<4
		case Near:
			d = near(&acc, x, in.Low)
		case NearTo:
			d = near(x, &acc, in.Low)
		case Within:
			for i, v := range &acc {
				d |= bit(in.Low <= v) & bit(v <= in.High) << i
			}
		case Undefined:
			d = lower(&acc).undefined() | upper(&acc).undefined()<<4
		case And, AndSkip:
			d = uint8(f.Masks[in.A] & f.Masks[in.B] >> shift)
		case AndNot, AndNotSkip:
			d = uint8(f.Masks[in.A] &^ f.Masks[in.B] >> shift)
		case Or:
			d = uint8((f.Masks[in.A] | f.Masks[in.B]) >> shift)
		case Xor:
			d = uint8((f.Masks[in.A] ^ f.Masks[in.B]) >> shift)
		case Not:
			d = ^uint8(f.Masks[in.A] >> shift)
		case Call:
			if lanes := f.Masks[in.A] & f.Masks[0] & (0xff << shift); lanes != 0 {
				caller.Call(in.Target, lanes)
			}
		case Return:
			return
		}
		if in.Saturate && Add <= in.Op && in.Op <= DivideInto {
			for i, v := range &acc {
				acc[i] = saturate(v)
			}
		}
		if Less <= in.Op && in.Op <= AndNotSkip {
			f.Masks[in.D] = f.Masks[in.D]&^(0xff<<shift) | uint64(d)<<shift
			if d == 0 && in.Op >= AndSkip {
				pc = in.Target - 1
			}
		}
	}
}

func copyWhere(dst, src *strip, lanes uint8) {
	if lanes == 0xff {
		*dst = *src
		return
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		i := bits.TrailingZeros8(lanes) % StripCells
		dst[i] = src[i]
	}
}

func near(values, centres *strip, tolerance float64) (d uint8) {
	for i, v := range values {
		c := centres[i]
		d |= (bit(c-tolerance <= v)&bit(v <= c+tolerance) | bit(v != v)&bit(c != c)) << i
	}
	return d
}

func applyByLane(in *Instruction, acc, x *strip) {
	for i, a := range acc {
		switch b := x[i]; in.Op {
		case DivideInto:
			a, b = b, a
			fallthrough
		case Divide:
			if a /= b; math.Abs(b) <= in.Low {
				a = math.NaN()
			}
		case Min:
			if !(a < b) && a == a {
				a = b
			}
		case Max:
			if !(a > b) && a == a {
				a = b
			}
		case Remainder:
			a = Mod(a, b)
		case Abs:
			a = math.Abs(a)
		case Floor:
			a = math.Floor(a)
		case Ceil:
			a = math.Ceil(a)
		case Truncate:
			a = math.Trunc(a)
		case Round:
			a = math.RoundToEven(a)
		case Sqrt:
			a = math.Sqrt(a)
		case Exponential:
			a = Exp(a)
		case AddLane:
			a += float64(i)
		case CountWithin:
			if in.Low <= b && b <= in.High {
				a++
			}
		case CountExactly:
			if b == in.Low {
				a++
			}
		}
		acc[i] = a
	}
}
