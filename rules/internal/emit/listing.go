package emit

import (
	"fmt"

	"github.com/celldevs/celldevs/internal/vm/isa"
)

// Listing spells out a program, one string for each instruction.
func (im *Image) Listing(p *Program) []string {
	var lines []string
	for _, in := range p.Code {
		line := in.Op.String()
		if in.Saturate {
			line += ".saturate"
		}
		if in.X != noOperand {
			line += " " + im.spell(p, in.X)
		}
		if in.Op.Has(isa.HasRange) {
			line += fmt.Sprintf(" %g..%g", in.Low, in.High)
		}
		if in.Op.Has(isa.HasPoint) {
			line += fmt.Sprintf(" %g", in.Low)
		}
		if in.Op.Has(isa.ReadsA) {
			line += fmt.Sprintf(" m%d", in.A)
		}
		if in.Op.Has(isa.ReadsB) {
			line += fmt.Sprintf(" m%d", in.B)
		}
		if in.Op.Has(isa.GivesMask) {
			line += fmt.Sprintf(" > m%d", in.D)
		}
		if in.Op.Has(isa.Skips) {
			line += fmt.Sprintf(" else %d", in.Target)
		}
		lines = append(lines, line)
	}
	return lines
}

func (im *Image) spell(p *Program, x isa.Operand) string {
	switch x.Kind {
	case isa.ByteConstant:
		return fmt.Sprint(x.Offset)
	case isa.Column, isa.ByteColumn:
		return fmt.Sprint("c", x.Offset/isa.Lanes)
	case isa.Row:
		return "row"
	case isa.Plane, isa.BytePlane:
		for i := len(im.Planes) - 1; ; i-- {
			if start := im.plane(i, 0); start.Kind == x.Kind && x.Offset >= start.Offset-im.layout.PlaneLength/2 {
				return fmt.Sprintf("p%d[%d]", i, x.Offset-start.Offset)
			}
		}
	}
	for _, s := range p.Scalars {
		if s.Offset == x.Offset {
			return "uniform"
		}
	}
	return fmt.Sprint(im.Constants[x.Offset-im.FirstScalar])
}
