package kernel

import (
	"fmt"
	"math"
)

// A footprint is what a program asks of a Frame. Assembly checks no index, so Link checks the
// program, and Run checks the frame against its footprint.
type footprint struct {
	masks, memory int // the least lengths
	lowestStrip   int
	// The greatest offsets of Plane and Row operands.
	plane, row int
}

// unused is so far below any offset that it sets no limit on strips.
const unused = math.MinInt / 4

// measure panics if the program is malformed, which is a fault of the compiler, never of a model.
func measure(program []Instruction) footprint {
	p := footprint{masks: 1, lowestStrip: math.MinInt32, plane: unused, row: unused}
	for i, in := range program {
		if fault := in.fault(i, len(program)); fault != "" {
			panic(fmt.Sprintf("kernel: instruction %d %s: %+v", i, fault, in))
		}
		p.masks = max(p.masks, int(max(in.D, in.A, in.B))+1)
		if !in.Op.hasOperand() {
			continue
		}
		switch offset := in.X.Offset; in.X.Kind {
		case Scalar:
			p.memory = max(p.memory, offset+1)
		case Column, ByteColumn:
			p.memory = max(p.memory, offset+Lanes)
		case Plane:
			p.plane, p.lowestStrip = max(p.plane, offset), max(p.lowestStrip, -(offset>>3))
		case Row:
			p.row, p.lowestStrip = max(p.row, offset), max(p.lowestStrip, -offset)
		case BytePlane: // A strip of bytes is as long as a row table's number, but may straddle two.
			p.row, p.lowestStrip = max(p.row, (offset+7)>>3), max(p.lowestStrip, -(offset>>3))
		}
	}
	return p
}

func (in Instruction) fault(index, length int) string {
	switch {
	case in.Op > Return:
		return "has an unknown operation"
	case in.Op.hasOperand() && !in.Op.takes(in.X.Kind):
		return "has the wrong kind of operand"
	case in.Op.hasOperand() && (in.X.Kind <= Column || in.X.Kind == ByteColumn) && in.X.Offset < 0, min(in.D, in.A, in.B) < 0:
		return "has a negative index"
	case (in.Op == CountSmall || in.Op == SmallWithin) && !(math.MinInt8 <= in.Low && in.Low <= in.High && in.High <= math.MaxInt8):
		return "has no range of bytes"
	case in.Op.skips() && (in.Target <= index || in.Target > length):
		return "does not skip to a later one"
	}
	return ""
}
