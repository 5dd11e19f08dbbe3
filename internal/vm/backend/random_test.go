package backend_test

import (
	"math"
	"math/rand/v2"

	. "github.com/celldevs/celldevs/internal/vm/backend"
	. "github.com/celldevs/celldevs/internal/vm/isa"
)

// The layout of a random state.
const (
	testMasks   = 6
	testScalars = 16
	testColumns = 4
	firstStrip  = 60 // above the first plane's offset, which is therefore negative
	testStrips  = 28 // three whole words
	margin      = 16 // as far as a neighbour may be
	planeSize   = 8*testStrips + 2*margin
	readPlane   = testScalars + testColumns*Lanes + margin - 8*firstStrip
	writePlane  = readPlane + planeSize
	// The planes of bytes follow those of numbers, and then comes a column for bytes.
	firstBytes = testScalars + testColumns*Lanes + 2*planeSize
	readBytes  = 8*firstBytes + margin - 8*firstStrip
	writeBytes = readBytes + planeSize
	byteColumn = firstBytes + 2*planeSize/8
	testMemory = byteColumn + Lanes
	// guard is the mask that keeps a skipped stretch from having any effect.
	guard Mask = testMasks
)

const tolerance = 1e-8

var specialValues = []float64{
	0, 1, 2, 3, 0.5, 1.5, 2.5, 97, 0.1, math.NaN(), math.Inf(1), math.MaxFloat64, math.MaxFloat64 / 2,
	math.SmallestNonzeroFloat64, 0x1p-1022, 0x1.8p-1030, 0x1p50, 0x1p52 + 1, 0x1p53, 0x1p63, 708, 709.9, 745,
	tolerance, 1 + tolerance, 1 - tolerance, math.Float64frombits(0x7ff0000000000123), math.Float64frombits(math.MaxInt64),
}

func at(k Kind, offset int) Operand { return Operand{Kind: k, Offset: offset} }

// instructions lists those that a test wants.
func instructions(wanted func(Op) bool) (ops []Op) {
	for op := range Ops() {
		if op.IsInstruction() && wanted(op) {
			ops = append(ops, op)
		}
	}
	return ops
}

var (
	// plainOps need no skip, and no bytes around them. Load is there more than once, since kernels are fused with it.
	plainOps    = append(instructions(func(op Op) bool { return op != Return && !op.Has(Skips) && op.Class() != Small }), Load, Load, Load)
	numberKinds = []Kind{Scalar, Column, Plane, Row}
)

type dice struct{ *rand.Rand }

func newDice(seed int) dice { return dice{rand.New(rand.NewPCG(uint64(seed), 0))} }

func oneOf[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d dice) ordinary() float64 {
	return oneOf(d, float64(d.IntN(4)), float64(d.IntN(4)), float64(d.IntN(4000)-2000)/100)
}

func (d dice) awkward() float64 {
	x := oneOf(d, specialValues...)
	switch d.IntN(8) {
	case 0:
		return math.Float64frombits(d.Uint64())
	case 1:
		return math.Nextafter(x, math.Inf(d.IntN(2)-1))
	case 2, 3:
		return -x
	case 4:
		return d.ordinary()
	}
	return x
}

func (d dice) byte() Byte {
	if x := d.Uint32(); x>>8%2 == 0 {
		return Byte(x)
	}
	return oneOf(d, 0, 0, 1, 1, 2, -1, MostByte, -MostByte, UndefinedByte)
}

func (d dice) lanes() uint64 {
	return oneOf(d, math.MaxUint64, math.MaxUint64, d.Uint64(), d.Uint64()&d.Uint64()&d.Uint64(),
		1<<d.IntN(Lanes), d.Uint64()<<32, d.Uint64()>>32, ^uint64(1<<d.IntN(Lanes)))
}

// strips are distinct, except that one without lanes may repeat another.
func (d dice) strips(first int, lanes uint64) (strips [BatchStrips]int32) {
	for s, index := range d.Perm(testStrips)[:BatchStrips] {
		strips[s] = int32(first + index)
	}
	for s := range strips {
		if uint8(lanes>>(8*s)) == 0 {
			strips[s] = oneOf(d, strips[:]...)
		}
	}
	return strips
}

func (d dice) numbers(n int) []float64 {
	numbers, awkward := make([]float64, n), oneOf(d, 0, 0.02, 1)
	for i := range numbers {
		numbers[i] = d.ordinary()
		if d.Float64() < awkward {
			numbers[i] = d.awkward()
		}
	}
	return numbers
}

func (d dice) state() *State {
	f := &State{Memory: d.numbers(testMemory), Masks: make([]uint64, testMasks+1)}
	for i := range f.Masks {
		f.Masks[i] = d.lanes()
	}
	for i, bytes := 0, BytesOf(f.Memory[firstBytes:]); i < len(bytes); i++ {
		bytes[i] = d.byte()
	}
	f.Strips = new(d.strips(firstStrip, f.Masks[0]))
	return f
}

func (d dice) operand(k Kind, written bool) Operand {
	switch {
	case k == Scalar:
		return at(k, d.IntN(testScalars))
	case k == Column:
		return at(k, testScalars+d.IntN(testColumns)*Lanes)
	case k == Row:
		return at(k, readPlane+7*firstStrip+d.IntN(margin))
	case written || d.IntN(4) == 0:
		return at(k, writePlane)
	}
	return at(k, readPlane+d.IntN(2*margin+1)-margin)
}

// instruction is anything but a skip or a Return.
func (d dice) instruction() Instruction {
	in := Instruction{Op: oneOf(d, plainOps...), Saturate: d.IntN(2) == 0, Target: d.IntN(testColumns)}
	in.D, in.A, in.B = Mask(1+d.IntN(testMasks-1)), Mask(d.IntN(testMasks)), Mask(d.IntN(testMasks))
	in.Low = oneOf(d, -1, -1, 0, 1, tolerance, -tolerance, 1-tolerance, -3, d.awkward())
	in.High = oneOf(d, in.Low, -in.Low, 1+tolerance, 3, -1, d.awkward())
	for in.Op.HasOperand() {
		if k := oneOf(d, numberKinds...); in.Op.Takes(k) {
			in.X = d.operand(k, in.Op == StoreWhere)
			break
		}
	}
	return in
}

func (d dice) load() Instruction {
	return Instruction{Op: Load, X: d.operand(oneOf(d, numberKinds...), false)}
}

// program gives the same result whether or not a lane takes its skips, as compiled rules do.
func (d dice) program() []Instruction {
	program := []Instruction{d.load()}
	bytes := d.IntN(3) == 0 // Only translated code and pure Go take them.
	for range 1 + d.IntN(20) {
		if bytes && d.IntN(2) == 0 {
			program = append(program, d.onBytes()...)
		}
		in := d.instruction()
		program = append(program, in)
		if in.Op == Call {
			program = append(program, d.load())
		}
		if d.IntN(3) == 0 {
			program = append(program, Instruction{Op: Store, X: d.operand(Column, true)}, d.load())
		}
		if d.IntN(8) == 0 {
			program = append(program, d.sumsAndProducts()...)
		}
		if d.IntN(6) == 0 {
			program = d.appendSkip(program)
		}
	}
	return append(program, Instruction{Op: StoreWhere, X: d.operand(Plane, true)})
}

// sumsAndProducts are what a back end may saturate together.
func (d dice) sumsAndProducts() (code []Instruction) {
	for range 2 + d.IntN(3) {
		op := oneOf(d, Add, Subtract, SubtractFrom, Multiply, Multiply)
		code = append(code, Instruction{Op: op, X: d.operand(oneOf(d, Scalar, Column, Plane), false), Saturate: d.IntN(4) > 0})
	}
	return code
}

func (d dice) appendSkip(program []Instruction) []Instruction {
	test := d.instruction()
	test.Op = Within
	if d.IntN(2) == 0 {
		program = append(program, d.load())
	}
	if d.IntN(4) > 0 {
		program = append(program, test)
	}
	skip := len(program)
	program = append(program, Instruction{Op: oneOf(d, AndSkip, AndNotSkip), D: guard, A: test.A, B: test.D})
	for range d.IntN(4) {
		if in := d.instruction(); in.Op == LoadWhere || in.Op.Class() == Arithmetic || in.Op.Class() == Counting {
			program = append(program, in)
		}
	}
	if d.IntN(4) == 0 {
		program = append(program, d.load())
	}
	store := len(program) // landing here may split a fused pair
	program = append(program, Instruction{Op: StoreWhere, A: guard, X: d.operand(oneOf(d, Column, Plane), true)})
	if d.IntN(2) == 0 {
		program = append(program, Instruction{Op: Call, A: guard})
	}
	program[skip].Target = oneOf(d, len(program), store)
	return append(program, d.load())
}

// onBytes computes something in small, and uses it.
func (d dice) onBytes() []Instruction {
	read := func() Operand {
		return at(BytePlane, oneOf(d, writeBytes, readBytes+d.IntN(2*margin+1)-margin, readBytes))
	}
	written, column := at(BytePlane, writeBytes), at(ByteColumn, byteColumn)
	on := func(op Op, x Operand) Instruction {
		a := d.byte()
		b := oneOf(d, a, d.byte())
		return Instruction{Op: op, X: x, Low: float64(min(a, b)), High: float64(max(a, b)), D: Mask(1 + d.IntN(testMasks-1)), A: Mask(d.IntN(testMasks))}
	}
	source := func() Operand { return oneOf(d, read(), read(), at(ByteConstant, int(d.byte()))) }
	code := []Instruction{on(LoadSmall, source())}
	for range d.IntN(4) {
		code = append(code, oneOf(d, on(AddSmall, source()), on(SubtractSmall, source()), on(CountSmall, read())))
	}
	return append(code, oneOf(d,
		[]Instruction{on(SmallWithin, Operand{})},
		[]Instruction{on(StoreSmallWhere, written)},
		[]Instruction{on(StoreSmall, column), on(LoadSmall, source()), on(SubtractSmall, column), on(SmallWithin, Operand{})},
		[]Instruction{on(StoreSmall, column), on(Load, column)},
		[]Instruction{on(Load, read()), on(StoreWhere, written)},
		[]Instruction{on(LoadSmall, at(ByteConstant, -3)), on(CountSmall, read()), on(StoreSmall, column), {Op: Load, X: column, Defined: true}},
	)...)
}
