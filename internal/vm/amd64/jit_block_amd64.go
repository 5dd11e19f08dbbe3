//go:build !purego

package amd64

import (
	"slices"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/vm/amd64/x86"
)

// A loopState is all that the machine code of a loop knows. The kernels may use every register, so its counter is here too.
type loopState struct {
	// entry is first, so that its address is the struct's.
	entry uintptr
	// word is the one at hand, and left counts it and those after it.
	word *backend.Word
	left int
	// results is the first, moved on by a pointer for each word that is done.
	results unsafe.Pointer
	// masks is where masksBase pointed at a Call, which tells the half.
	masks uintptr
	// Of the moves from firstMove on, some have been prefetched, and each word takes pace more; all three count bytes.
	firstMove               *backend.Move
	prefetched, moves, pace uintptr
}

func inState(offset uintptr) x86.Operand { return x86.At(statePointer, int(offset)) }

var (
	stateWord    = inState(unsafe.Offsetof(loopState{}.word))
	stateLeft    = inState(unsafe.Offsetof(loopState{}.left))
	stateResults = inState(unsafe.Offsetof(loopState{}.results))
	stateMasks   = inState(unsafe.Offsetof(loopState{}.masks))
)

const columnBytes = 8 * isa.Lanes

// The strips of a word follow the first, whose index in a plane is in one register and its address in another.
var wordAddress, wordIndex = stripBases[0], stripBases[1]

// translateLoop returns the loop that takes a program through a list of words, or nil. The
// program works on the columns of results where they are to end up.
func translateLoop(k *kernels, program []isa.Instruction, shape *blockShape) *translation {
	t := &translator{kernels: k, block: shape}
	word := t.NewLabel()
	t.Bind(word)
	t.prefetch()
	t.startWord()
	if t.wide() {
		t.body(program)
	} else {
		t.eachHalf(program)
	}
	t.storeResultMasks()
	t.Immediate(x86.SUB, x86.Bits64, stateLeft, 1)
	t.detour(x86.Zero, t.leave)
	t.Immediate(x86.ADD, x86.Bits64, stateWord, int32(unsafe.Sizeof(backend.Word{})))
	t.Immediate(x86.ADD, x86.Bits64, stateResults, 8)
	t.Jump(x86.Always, word)
	return t.finish()
}

// prefetch starts to load a word's share of the memory of the coming moves, so that it arrives while the word is evaluated.
func (t *translator) prefetch() {
	next, done := t.NewLabel(), t.NewLabel()
	move, end, column := x86.RAX, x86.RDX, wordAddress
	t.Integer(x86.MOV, x86.Bits64, move, inState(unsafe.Offsetof(loopState{}.prefetched)))
	t.Integer(x86.MOV, x86.Bits64, end, inState(unsafe.Offsetof(loopState{}.pace)))
	t.Integer(x86.ADD, x86.Bits64, end, move.Operand())
	t.Store(x86.Bits64, inState(unsafe.Offsetof(loopState{}.prefetched)), end)
	t.Bind(next)
	t.Integer(x86.CMP, x86.Bits64, move, inState(unsafe.Offsetof(loopState{}.moves)))
	t.Jump(x86.NoCarry, done)
	t.Integer(x86.MOV, x86.Bits64, wordIndex, inState(unsafe.Offsetof(loopState{}.firstMove)))
	for _, field := range []uintptr{unsafe.Offsetof(backend.Move{}.To), unsafe.Offsetof(backend.Move{}.From)} {
		t.Integer(x86.MOV, x86.Bits64, column, x86.AtSum(wordIndex, move, int(field)))
		for line := 0; line < columnBytes; line += stripBytes {
			t.Prefetch(x86.At(column, line))
		}
	}
	t.Immediate(x86.ADD, x86.Bits64, move.Operand(), int32(unsafe.Sizeof(backend.Move{})))
	t.Integer(x86.CMP, x86.Bits64, move, end.Operand())
	t.Jump(x86.NotZero, next)
	t.Bind(done)
}

// startWord sets the first strip, from which the others are counted, and the masks.
func (t *translator) startWord() {
	t.Integer(x86.MOV, x86.Bits64, x86.RAX, stateWord)
	t.Multiply(x86.Bits64, wordIndex, x86.At(x86.RAX, int(unsafe.Offsetof(backend.Word{}.Index))), isa.Lanes)
	t.Integer(x86.LEA, x86.Bits64, wordAddress, x86.AtNumber(memoryBase, wordIndex, 0))
	t.Integer(x86.MOV, x86.Bits64, x86.RAX, x86.At(x86.RAX, int(unsafe.Offsetof(backend.Word{}.Lanes))))
	t.Store(x86.Bits64, maskAt(0), x86.RAX)
	for m := range t.block.cleared {
		t.Immediate(x86.MOV, x86.Bits64, maskAt(isa.Mask(1+m)), 0)
	}
}

// eachHalf runs a program on those halves of a word that have a lane to evaluate.
func (t *translator) eachHalf(program []isa.Instruction) {
	const halfMask = 4
	half, next := t.NewLabel(), t.NewLabel()
	t.Bind(half)
	t.Immediate(x86.CMP, x86.Bits32, maskAt(0), 0)
	t.Jump(x86.Zero, next)
	t.body(program)
	t.Bind(next)
	t.Immediate(x86.ADD, x86.Bits64, wordAddress.Operand(), columnBytes/2)
	t.Immediate(x86.ADD, x86.Bits64, wordIndex.Operand(), isa.Lanes/2)
	t.Immediate(x86.ADD, x86.Bits64, halfColumns.Operand(), columnBytes/2)
	t.Immediate(x86.XOR, x86.Bits64, masksBase.Operand(), halfMask)
	t.Immediate(x86.TEST, x86.Bits32, masksBase.Operand(), halfMask)
	t.Jump(x86.NotZero, half)
	t.Integer(x86.MOV, x86.Bits64, halfColumns, memoryBase.Operand())
}

// inResult addresses the word's element of a field of the kth result, given loopState.results.
func inResult(results x86.Register, k int, field uintptr) x86.Operand {
	return x86.At(results, k*int(unsafe.Sizeof(backend.Result{}))+int(field))
}

func (t *translator) storeResultMasks() {
	t.Integer(x86.MOV, x86.Bits64, x86.RDX, stateResults)
	for k, where := range t.block.masks {
		t.Integer(x86.MOV, x86.Bits64, x86.RAX, maskAt(where))
		t.Store(x86.Bits64, inResult(x86.RDX, k, unsafe.Offsetof(backend.Result{}.Lanes)), x86.RAX)
	}
}

func (t *translator) isResult(x isa.Operand) bool {
	return t.block != nil && x.Kind == isa.Column && slices.Contains(t.block.columns, x.Offset)
}

// resultColumn finds the accumulator's share of where a column is to end up. It takes RDX.
func (t *translator) resultColumn(x isa.Operand) x86.Operand {
	t.Integer(x86.MOV, x86.Bits64, x86.RDX, stateResults)
	t.Integer(x86.MOV, x86.Bits64, x86.RDX, inResult(x86.RDX, slices.Index(t.block.columns, x.Offset), unsafe.Offsetof(backend.Result{}.Into)))
	if !t.wide() {
		t.Integer(x86.ADD, x86.Bits64, x86.RDX, halfColumns.Operand())
		t.Integer(x86.SUB, x86.Bits64, x86.RDX, memoryBase.Operand())
	}
	return x86.At(x86.RDX, 0)
}
