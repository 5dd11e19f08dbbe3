package emit

import (
	"fmt"

	"github.com/celldevs/celldevs/internal/vm/kernel"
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
		case in.Op == kernel.Within || in.Op == kernel.CountWithin || in.Op == kernel.CountSmall || in.Op == kernel.SmallWithin:
			line += fmt.Sprintf(" %g..%g", in.Low, in.High)
		case in.Op == kernel.CountExactly:
			line += fmt.Sprintf(" %g", in.Low)
		}
		switch {
		case in.Op == kernel.StoreWhere || in.Op == kernel.StoreSmallWhere || in.Op == kernel.LoadWhere || in.Op == kernel.Call:
			line += fmt.Sprintf(" m%d", in.A)
		case in.Op == kernel.Not:
			line += fmt.Sprintf(" m%d > m%d", in.A, in.D)
		case in.Op >= kernel.And && in.Op <= kernel.AndNotSkip:
			line += fmt.Sprintf(" m%d m%d > m%d", in.A, in.B, in.D)
		case in.Op >= kernel.Less && in.Op <= kernel.Undefined || in.Op == kernel.SmallWithin:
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
	case kernel.ByteConstant:
		return fmt.Sprint(x.Offset)
	case kernel.Column, kernel.ByteColumn:
		return fmt.Sprint("c", x.Offset/kernel.Lanes)
	case kernel.Row:
		return "row"
	case kernel.Plane, kernel.BytePlane:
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
