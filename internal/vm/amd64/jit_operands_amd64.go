//go:build !purego

package amd64

import (
	"math"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/vm/amd64/x86"
)

// A vectorSource gives what goes with each vector of the accumulator.
type vectorSource func(i int) x86.Operand

func (t *translator) wide() bool { return t.kernels.wide }

// strips is how many the accumulator holds.
func (t *translator) strips() int {
	if t.wide() {
		return isa.BatchStrips
	}
	return isa.BatchStrips / 2
}

func (t *translator) vectorBytes() int { return t.strips() * stripBytes / vectors }

func (t *translator) acc(i int) x86.Vector {
	if t.wide() {
		return x86.Vector(16 + i)
	}
	return x86.Vector(i)
}

// temp is one of seven registers, or eight with AVX2, that do not outlive an instruction.
func (t *translator) temp(i int) x86.Vector { return t.acc(vectors + i) }

func (t *translator) vector(op x86.VectorOp, to, first x86.Vector, second x86.Operand, immediate ...byte) {
	if t.wide() {
		t.EVEX(op, 0, to, first, second, immediate...)
	} else {
		t.VEX(op, to, first, second, immediate...)
	}
}

// inRegister returns x if it is a register, and otherwise loads it into spare.
func (t *translator) inRegister(x x86.Operand, spare x86.Vector) x86.Vector {
	if !x.InMemory() {
		return x.Vector()
	}
	t.vector(x86.VMOVUPD, spare, 0, x)
	return spare
}

// broadcast fills a register with a number.
func (t *translator) broadcast(x float64, to x86.Vector) x86.Vector {
	t.vector(x86.VBROADCASTSD, to, 0, t.Constant(x86.Repeat(math.Float64bits(x))))
	return to
}

// tabled addresses a field of the constants.
func tabled[T any](field *T) x86.Operand {
	return x86.At(constantBase, int(uintptr(unsafe.Pointer(field))-uintptr(unsafe.Pointer(constants))))
}

// columns is the start of memory, moved to the accumulator's share of each column.
func (t *translator) columns() x86.Register {
	if t.wide() {
		return memoryBase
	}
	return halfColumns
}

func (t *translator) inRow(first x86.Operand) vectorSource {
	return func(i int) x86.Operand { return first.Plus(i * t.vectorBytes()) }
}

// source finds an operand that is not a Row. It takes spare for a Scalar, and RDX for the Column of a result.
func (t *translator) source(x isa.Operand, spare x86.Vector) vectorSource {
	switch {
	case x.Kind == isa.Scalar:
		t.vector(x86.VBROADCASTSD, spare, 0, x86.At(memoryBase, 8*x.Offset))
		return func(int) x86.Operand { return spare.Operand() }
	case t.isResult(x):
		return t.inRow(t.resultColumn(x))
	case x.Kind == isa.Column:
		return t.inRow(x86.At(t.columns(), 8*x.Offset))
	case t.block != nil:
		return t.inRow(x86.At(wordAddress, 8*x.Offset))
	}
	return func(i int) x86.Operand {
		at := i * t.vectorBytes()
		return x86.AtNumber(memoryBase, stripBases[at/stripBytes], 8*x.Offset+at%stripBytes)
	}
}

// operand finds an instruction's operand. It takes RDX and temp(0).
func (t *translator) operand(x isa.Operand) vectorSource { return t.source(x, t.temp(0)) }

// accumulator finds the accumulator's numbers, which may not have been loaded. It takes RDX,
// so it comes before operand, and temp(1).
func (t *translator) accumulator() vectorSource {
	if !t.loaded && (t.unloaded.Kind == isa.Row || t.isResult(t.unloaded)) {
		t.load()
	}
	if t.loaded {
		return func(i int) x86.Operand { return t.acc(i).Operand() }
	}
	return t.source(t.unloaded, t.temp(1))
}

// onlyAccumulator is accumulator for an instruction with no operand. With AVX2, that leaves RDX to find a result's column.
func (t *translator) onlyAccumulator() vectorSource {
	if !t.wide() && !t.loaded && t.isResult(t.unloaded) {
		return t.source(t.unloaded, t.temp(1))
	}
	return t.accumulator()
}

// load puts the accumulator in its registers. It takes RDX.
func (t *translator) load() {
	switch x := t.unloaded; {
	case t.loaded:
	case x.Kind == isa.Scalar:
		for i := range vectors {
			t.vector(x86.VBROADCASTSD, t.acc(i), 0, x86.At(memoryBase, 8*x.Offset))
		}
	case x.Kind == isa.Row:
		for i := range vectors {
			t.vector(x86.VBROADCASTSD, t.acc(i), 0, t.ofStrip(i*t.vectorBytes()/stripBytes, 8*x.Offset))
		}
	default:
		from := t.operand(x)
		for i := range vectors {
			t.vector(x86.VMOVUPD, t.acc(i), 0, from(i))
		}
	}
	t.loaded = true
}

// ofStrip finds a strip's eight bytes in a row table or a plane of bytes, which starts some bytes into memory.
func (t *translator) ofStrip(strip, start int) x86.Operand {
	if t.block != nil {
		return x86.AtSum(memoryBase, wordIndex, start+isa.StripCells*strip)
	}
	return x86.AtSum(memoryBase, stripBases[strip], start)
}

// toIndices turns the addresses of strips, which the threaded kernels have, into their indices in a plane.
func (t *translator) toIndices() {
	convert := func(r x86.Register) {
		t.Integer(x86.SUB, x86.Bits64, r, memoryBase.Operand())
		t.ShiftRight(r, 3)
	}
	if t.block != nil {
		t.Integer(x86.MOV, x86.Bits64, wordIndex, wordAddress.Operand())
		convert(wordIndex)
		return
	}
	for _, r := range stripBases[:t.strips()] {
		convert(r)
	}
}

func (t *translator) toAddresses() {
	for s, r := range stripBases[:t.strips()] {
		if t.block != nil {
			t.Integer(x86.LEA, x86.Bits64, r, x86.At(wordAddress, s*stripBytes))
		} else {
			t.Integer(x86.LEA, x86.Bits64, r, x86.AtNumber(memoryBase, r, 0))
		}
	}
}
