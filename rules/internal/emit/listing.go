package emit

import (
	"fmt"

	"github.com/celldevs/celldevs/rules/internal/kernel"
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
		switch {
		case in.Op == kernel.Within || in.Op == kernel.CountWithin:
			line += fmt.Sprintf(" %g..%g", in.Low, in.High)
		case in.Op == kernel.CountExactly:
			line += fmt.Sprintf(" %g", in.Low)
		}
		switch {
		case in.Op == kernel.StoreWhere || in.Op == kernel.LoadWhere || in.Op == kernel.Call:
			line += fmt.Sprintf(" m%d", in.A)
		case in.Op == kernel.Not:
			line += fmt.Sprintf(" m%d > m%d", in.A, in.D)
		case in.Op >= kernel.And && in.Op <= kernel.AndNotSkip:
			line += fmt.Sprintf(" m%d m%d > m%d", in.A, in.B, in.D)
		case in.Op >= kernel.Less && in.Op <= kernel.Undefined:
			line += fmt.Sprintf(" > m%d", in.D)
		}
		if in.Op == kernel.AndSkip || in.Op == kernel.AndNotSkip {
			line += fmt.Sprintf(" else %d", in.Target)
		}
		lines = append(lines, line)
	}
	return lines
}

func (im *Image) spell(p *Program, x kernel.Operand) string {
	switch x.Kind {
	case kernel.Column:
		return fmt.Sprint("c", x.Offset/kernel.Lanes)
	case kernel.Row:
		return "row"
	case kernel.Plane:
		length := im.layout.PlaneLength
		plane := (x.Offset - im.FirstPlane + length/2) / length
		return fmt.Sprintf("p%d[%d]", plane, x.Offset-im.FirstPlane-plane*length)
	}
	for _, s := range p.Scalars {
		if s.Offset == x.Offset {
			return "uniform"
		}
	}
	return fmt.Sprint(im.Constants[x.Offset-im.FirstScalar])
}
