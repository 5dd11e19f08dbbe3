//go:build !purego

package kernel

import (
	"slices"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm/x86"
)

// A sweeper is all that the machine code of a sweep knows. The kernels may use every register, so its place in the loop is here too.
type sweeper struct {
	// entry is first, so that its address is the struct's.
	entry uintptr
	// word is the one at hand, and left counts it and those after it.
	word *Word
	left int
	// harvests is the first, moved on by a pointer for each word that is done.
	harvests unsafe.Pointer
	// masks is where masksBase pointed at a Call, which tells the half.
	masks uintptr
	// The first asked moves of ahead have been prefetched, and each word takes pace more; all three count bytes.
	ahead              *Move
	asked, moves, pace uintptr
}

func inState(offset uintptr) x86.Operand { return x86.At(statePointer, int(offset)) }

var (
	stateWord     = inState(unsafe.Offsetof(sweeper{}.word))
	stateLeft     = inState(unsafe.Offsetof(sweeper{}.left))
	stateHarvests = inState(unsafe.Offsetof(sweeper{}.harvests))
	stateMasks    = inState(unsafe.Offsetof(sweeper{}.masks))
)

const columnBytes = 8 * Lanes

// The strips of a sweep follow the first, whose place in a plane is in one register and its address in another.
var sweptAddress, sweptPlace = stripBases[0], stripBases[1]

// translateSweep returns the loop that takes a program through a list of words, or nil. The
// program works on harvested columns where they are to end up.
func translateSweep(l level, program []Instruction, shape *sweepShape) *translation {
	t := &translator{level: l, sweep: shape}
	word := t.NewLabel()
	t.Place(word)
	t.prefetch()
	t.startWord()
	if t.wide() {
		t.body(program)
	} else {
		t.eachHalf(program)
	}
	t.harvestMasks()
	t.Immediate(x86.SUB, x86.Bits64, stateLeft, 1)
	t.detour(x86.Zero, t.leave)
	t.Immediate(x86.ADD, x86.Bits64, stateWord, int32(unsafe.Sizeof(Word{})))
	t.Immediate(x86.ADD, x86.Bits64, stateHarvests, 8)
	t.Jump(x86.Always, word)
	return t.finish()
}

// prefetch asks for a word's share of the memory of the moves ahead, so that it comes while the word is evaluated.
func (t *translator) prefetch() {
	next, done := t.NewLabel(), t.NewLabel()
	move, end, column := x86.RAX, x86.RDX, sweptAddress
	t.Integer(x86.MOV, x86.Bits64, move, inState(unsafe.Offsetof(sweeper{}.asked)))
	t.Integer(x86.MOV, x86.Bits64, end, inState(unsafe.Offsetof(sweeper{}.pace)))
	t.Integer(x86.ADD, x86.Bits64, end, move.Operand())
	t.Store(x86.Bits64, inState(unsafe.Offsetof(sweeper{}.asked)), end)
	t.Place(next)
	t.Integer(x86.CMP, x86.Bits64, move, inState(unsafe.Offsetof(sweeper{}.moves)))
	t.Jump(x86.NoCarry, done)
	t.Integer(x86.MOV, x86.Bits64, sweptPlace, inState(unsafe.Offsetof(sweeper{}.ahead)))
	for _, field := range []uintptr{unsafe.Offsetof(Move{}.To), unsafe.Offsetof(Move{}.From)} {
		t.Integer(x86.MOV, x86.Bits64, column, x86.AtSum(sweptPlace, move, int(field)))
		for line := 0; line < columnBytes; line += stripBytes {
			t.Prefetch(x86.At(column, line))
		}
	}
	t.Immediate(x86.ADD, x86.Bits64, move.Operand(), int32(unsafe.Sizeof(Move{})))
	t.Integer(x86.CMP, x86.Bits64, move, end.Operand())
	t.Jump(x86.NotZero, next)
	t.Place(done)
}

// startWord sets the first strip, from which the others are counted, and the masks.
func (t *translator) startWord() {
	t.Integer(x86.MOV, x86.Bits64, x86.RAX, stateWord)
	t.Multiply(x86.Bits64, sweptPlace, x86.At(x86.RAX, int(unsafe.Offsetof(Word{}.Index))), Lanes)
	t.Integer(x86.LEA, x86.Bits64, sweptAddress, x86.AtNumber(memoryBase, sweptPlace, 0))
	t.Integer(x86.MOV, x86.Bits64, x86.RAX, x86.At(x86.RAX, int(unsafe.Offsetof(Word{}.Lanes))))
	t.Store(x86.Bits64, maskAt(0), x86.RAX)
	for m := range t.sweep.cleared {
		t.Immediate(x86.MOV, x86.Bits64, maskAt(Mask(1+m)), 0)
	}
}

// eachHalf runs a program on those halves of a word that have a lane to evaluate.
func (t *translator) eachHalf(program []Instruction) {
	const halfMask = 4
	half, next := t.NewLabel(), t.NewLabel()
	t.Place(half)
	t.Immediate(x86.CMP, x86.Bits32, maskAt(0), 0)
	t.Jump(x86.Zero, next)
	t.body(program)
	t.Place(next)
	t.Immediate(x86.ADD, x86.Bits64, sweptAddress.Operand(), columnBytes/2)
	t.Immediate(x86.ADD, x86.Bits64, sweptPlace.Operand(), Lanes/2)
	t.Immediate(x86.ADD, x86.Bits64, halfColumns.Operand(), columnBytes/2)
	t.Immediate(x86.XOR, x86.Bits64, masksBase.Operand(), halfMask)
	t.Immediate(x86.TEST, x86.Bits32, masksBase.Operand(), halfMask)
	t.Jump(x86.NotZero, half)
	t.Integer(x86.MOV, x86.Bits64, halfColumns, memoryBase.Operand())
}

// inHarvest addresses the word's element of a field of the kth harvest, given sweeper.harvests.
func inHarvest(harvests x86.Register, k int, field uintptr) x86.Operand {
	return x86.At(harvests, k*int(unsafe.Sizeof(Harvest{}))+int(field))
}

func (t *translator) harvestMasks() {
	t.Integer(x86.MOV, x86.Bits64, x86.RDX, stateHarvests)
	for k, where := range t.sweep.masks {
		t.Integer(x86.MOV, x86.Bits64, x86.RAX, maskAt(where))
		t.Store(x86.Bits64, inHarvest(x86.RDX, k, unsafe.Offsetof(Harvest{}.Lanes)), x86.RAX)
	}
}

func (t *translator) isHarvested(x Operand) bool {
	return t.sweep != nil && x.Kind == Column && slices.Contains(t.sweep.columns, x.Offset)
}

// harvested finds the accumulator's share of where a column is to end up. It takes RDX.
func (t *translator) harvested(x Operand) x86.Operand {
	t.Integer(x86.MOV, x86.Bits64, x86.RDX, stateHarvests)
	t.Integer(x86.MOV, x86.Bits64, x86.RDX, inHarvest(x86.RDX, slices.Index(t.sweep.columns, x.Offset), unsafe.Offsetof(Harvest{}.Into)))
	if !t.wide() {
		t.Integer(x86.ADD, x86.Bits64, x86.RDX, halfColumns.Operand())
		t.Integer(x86.SUB, x86.Bits64, x86.RDX, memoryBase.Operand())
	}
	return x86.At(x86.RDX, 0)
}
