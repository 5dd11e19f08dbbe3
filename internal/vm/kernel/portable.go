//go:build !amd64 || purego

package kernel

// Without assembly, every Set is the pure-Go one.

type (
	vectorCode struct{}
	loop       struct{}
)

func vectorSets() []Set { return nil }

func (c *Code) link(Set) { c.vectorCode = vectorCode{} }

func (c *Code) run(f *Frame, caller Caller) { interpret(c.program, f, caller) }

func (Set) Scatter(plane []float64, strips *[BatchStrips]int32, lanes uint64, column *[Lanes]float64) {
	goScatter(plane, strips, lanes, column)
}

func (Set) Gather(column *[Lanes]float64, plane []float64, strips *[BatchStrips]int32) {
	goGather(column, plane, strips)
}

func (Set) Fill(plane []float64, strips *[BatchStrips]int32, lanes uint64, x float64) {
	goFill(plane, strips, lanes, x)
}

func (Set) Match(plane []float64, strips *[BatchStrips]int32, x float64) uint64 {
	return goMatch(plane, strips, x)
}

func (Set) Same(column *[Lanes]float64, x float64) uint64 {
	return goSame(column, x)
}

func (Set) Copy(dst, src *[Lanes]float64) {
	goCopy(dst, src)
}

func (c *Code) loopFor(*Sweep) *loop { return &loop{} }

func (c *Code) sweep(f *Frame, s *Sweep, words []Word, caller Caller) { c.runEach(f, s, words, caller) }

// Apply makes the moves in order.
func (Set) Apply(moves []Move) { goApply(moves) }

// Narrow stores some lanes of a column, which all have a Byte.
func (Set) Narrow(to *[Lanes]Byte, from *[Lanes]float64, lanes uint64) { goNarrow(to, from, lanes) }

// Widen fills a column.
func (Set) Widen(to *[Lanes]float64, from *[Lanes]Byte) { goWiden(to, from) }

// SuitsBytes reports whether a program that uses bytes would run as fast as the set can.
func SuitsBytes(Set, []Instruction) bool { return true }

// OrShifted adds to a bitmap the bits of another, which is a word longer, from one of its first 64 on.
func (Set) OrShifted(to, from []uint64, shift uint) { goOrShifted(to, from, shift) }
