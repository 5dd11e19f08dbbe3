package kernel

import "slices"

const (
	// wordsAhead is how far past the word at hand a sweep asks for memory.
	wordsAhead = 4
	// mostPrefetched bounds the rows of cells that are asked for, since a rule may never read them.
	mostPrefetched = 16
)

// prefetchOffsets lists what a sweep should ask for, as offsets from a strip: one for each row that the program reads
// or writes. A kernel serves many planes, so the processor cannot tell from its address what it will read next.
func prefetchOffsets(program []Instruction) (offsets []int) {
	for _, in := range program {
		offset := in.X.Offset + wordsAhead*Lanes
		near := func(known int) bool { return max(known-offset, offset-known) < StripCells }
		if in.Op.hasOperand() && in.X.Kind == Plane && len(offsets) < mostPrefetched && !slices.ContainsFunc(offsets, near) {
			offsets = append(offsets, (offset+StripCells/2)&^(StripCells-1))
		}
	}
	return offsets
}
