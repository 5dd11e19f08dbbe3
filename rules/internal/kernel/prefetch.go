package kernel

import "slices"

// A kernel serves many planes, so the processor cannot tell from its address what it will read
// next. The caller knows which batches come, and asks for their lines a little ahead.

// mostPrefetched bounds the rows of cells that are asked for, since a rule may never read them.
const mostPrefetched = 16

// touched is where a program reaches, as offsets from a strip.
type touched struct {
	planes, rows []int
	// ahead is planes, moved on to a word that a sweep will come to.
	ahead []int
}

const wordsAhead = 3

// touches lists the first few rows that a program reads or writes, each once.
func touches(program []Instruction) (t touched) {
	for _, in := range program {
		offset := in.X.Offset
		switch near := func(known int) bool { return max(known-offset, offset-known) < StripCells }; {
		case !in.Op.hasOperand() || len(t.planes)+len(t.rows) == mostPrefetched:
		case in.X.Kind == Row && !slices.Contains(t.rows, offset):
			t.rows = append(t.rows, offset)
		case in.X.Kind == Plane && !slices.ContainsFunc(t.planes, near):
			t.planes = append(t.planes, (offset+StripCells/2)&^(StripCells-1))
			t.ahead = append(t.ahead, t.planes[len(t.planes)-1]+wordsAhead*Lanes)
		}
	}
	return t
}

// Prefetch starts to bring into the cache what Run will need for a batch.
func (c *Code) Prefetch(memory []float64, strips *[BatchStrips]int32) {
	if len(c.touched.planes) > 0 {
		c.level.prefetch(memory, c.touched.planes, strips, 8*StripCells)
	}
	if len(c.touched.rows) > 0 {
		c.level.prefetch(memory, c.touched.rows, strips, 8)
	}
}

var atStrip = []int{0}

// Prefetch starts to bring some strips of a plane into the cache.
func (s Set) Prefetch(plane []float64, strips *[BatchStrips]int32) {
	s.level.prefetch(plane, atStrip, strips, 8*StripCells)
}
