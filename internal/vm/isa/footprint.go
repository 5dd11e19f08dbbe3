package isa

import (
	"fmt"
	"math"
)

// A Footprint is what a program asks of the memory and the masks that it runs on. Assembly checks
// no index, so a back end checks the program when it links it, and its footprint at each run.
type Footprint struct {
	masks, memory int // the least lengths
	// LowestStrip is the least index that a strip of the batch may have.
	LowestStrip int
	// The greatest offsets of Plane and Row operands.
	plane, row int
}

// unused is so far below any offset that it sets no limit on strips.
const unused = math.MinInt / 4

// Measure returns a program's footprint. It panics if the program is malformed, which is a fault
// of the compiler, never of a model.
func Measure(program []Instruction) Footprint {
	p := Footprint{masks: 1, LowestStrip: math.MinInt32, plane: unused, row: unused}
	for i, in := range program {
		if fault := in.fault(i, len(program)); fault != "" {
			panic(fmt.Sprintf("vm: instruction %d %s: %+v", i, fault, in))
		}
		p.masks = max(p.masks, int(max(in.D, in.A, in.B))+1)
		if in.Op.HasOperand() {
			p.include(in.X)
		}
	}
	return p
}

func (p *Footprint) include(x Operand) {
	switch x.Kind {
	case Scalar:
		p.memory = max(p.memory, x.Offset+1)
	case Column, ByteColumn:
		p.memory = max(p.memory, x.Offset+Lanes)
	case Plane:
		p.plane = max(p.plane, x.Offset)
		p.LowestStrip = max(p.LowestStrip, -(x.Offset >> 3))
	case Row:
		p.row = max(p.row, x.Offset)
		p.LowestStrip = max(p.LowestStrip, -x.Offset)
	case BytePlane: // A strip of bytes is as long as a row table's number, but may straddle two.
		p.row = max(p.row, (x.Offset+7)>>3)
		p.LowestStrip = max(p.LowestStrip, -(x.Offset >> 3))
	}
}

// SafeStrips returns how many strips from LowestStrip on are safe with so much memory and so many masks.
func (p *Footprint) SafeStrips(memory, masks int) int {
	if masks < p.masks || memory < p.memory {
		return 0
	}
	return max(0, min((memory-p.plane)>>3, memory-p.row)-p.LowestStrip)
}

func (in Instruction) fault(index, length int) string {
	isAbsolute := in.X.Kind == Scalar || in.X.Kind == Column || in.X.Kind == ByteColumn
	switch {
	case !in.Op.IsInstruction():
		return "has an unknown operation"
	case in.Op.HasOperand() && !in.Op.Takes(in.X.Kind):
		return "has the wrong kind of operand"
	case in.Op.HasOperand() && isAbsolute && in.X.Offset < 0, min(in.D, in.A, in.B) < 0:
		return "has a negative index"
	case in.Op.Class() == Small && in.Op.Has(HasRange) && !(math.MinInt8 <= in.Low && in.Low <= in.High && in.High <= math.MaxInt8):
		return "has no range of bytes"
	case in.Op.Has(Skips) && (in.Target <= index || in.Target > length):
		return "does not skip to a later one"
	}
	return ""
}
