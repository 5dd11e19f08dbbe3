package kernel

import "slices"

// mostPrefetched bounds the rows of cells that are asked for, since a rule may never read them.
const mostPrefetched = 16

// touched is what a sweep asks for ahead, as offsets from a strip. A kernel serves many planes,
// so the processor cannot tell from its address what it will read next.
type touched struct{ planes, rows []int }

// touches lists the row tables and the first few rows of cells that a program reads or writes, each once.
func touches(program []Instruction) (t touched) {
	for _, in := range program {
		offset := in.X.Offset
		switch near := func(known int) bool { return max(known-offset, offset-known) < StripCells }; {
		case !in.Op.hasOperand():
		case in.X.Kind == Row && !slices.Contains(t.rows, offset):
			t.rows = append(t.rows, offset)
		case in.X.Kind == Plane && len(t.planes) < mostPrefetched && !slices.ContainsFunc(t.planes, near):
			t.planes = append(t.planes, (offset+StripCells/2)&^(StripCells-1))
		}
	}
	return t
}
