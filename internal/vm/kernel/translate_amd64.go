//go:build !purego

package kernel

import (
	"slices"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm/executable"
	"github.com/celldevs/celldevs/internal/vm/x86"
)

// A translation is a program as one piece of machine code. It keeps the registers of the threaded
// kernels, so it is entered as they are, and hands them every operation that is long or rare.
type translation struct {
	*executable.Code
	// delegated holds the steps that the code points to.
	delegated [][]step
}

// These are the registers of generator/machine.go. RAX and RDX are free.
const (
	statePointer = x86.RSI
	memoryBase   = x86.RDI
	halfColumns  = x86.R13
	masksBase    = x86.R14
	constantBase = x86.R15
	saturation   = x86.Vector(31)
)

var stripBases = [BatchStrips]x86.Register{x86.RBX, x86.RCX, x86.R8, x86.R9, x86.R10, x86.R11, x86.R12, x86.R13}

const (
	// vectors make up the accumulator: a batch with AVX-512, and half of one with AVX2.
	vectors    = 8
	stripBytes = 8 * StripCells
	noMask     = Mask(-1)
	// A longer program would take megabytes as machine code, and gain little.
	mostTranslated = 1 << 16
	// mostOffset leaves room for an operand's bytes in a displacement.
	mostOffset = 1<<28 - 2*Lanes
)

func isTranslatable(program []Instruction) bool {
	return len(program) <= mostTranslated && !slices.ContainsFunc(program, func(in Instruction) bool {
		return max(in.X.Offset, -in.X.Offset, int(in.D), int(in.A), int(in.B)) > mostOffset
	})
}

// A translator writes a translation.
type translator struct {
	x86.Assembler
	level level
	// sweep is nil if the strips may lie anywhere.
	sweep *sweepShape
	// unloaded is what the accumulator holds, unless loaded. Most operations can read that where it lies.
	unloaded Operand
	loaded   bool
	// inRAX is a mask that RAX holds too.
	inRAX Mask
	// dirty is set if AVX-512 code uses the registers that Go's own code does.
	dirty bool
	// end is where a Return goes.
	end       x86.Label
	detours   []func()
	delegated [][]step
}

// translate replaces the steps at which a run can start or resume, if the system lets it.
func translate(l level, program []Instruction, steps []step) *translation {
	t := &translator{level: l}
	t.toPlaces()
	entries := t.body(program)
	t.leave()
	done := t.finish()
	if done != nil {
		for index, offset := range entries {
			steps[index].kernel = done.Address + uintptr(offset)
		}
	}
	return done
}

// leave returns with no lanes for a Call.
func (t *translator) leave() {
	t.Integer(x86.XOR, x86.Bits32, x86.RAX, x86.RAX.Operand())
	t.exit()
}

func (t *translator) exit() {
	if t.dirty {
		t.ZeroUpper()
	}
	t.Return()
}

func (t *translator) finish() *translation {
	for _, detour := range t.detours {
		detour()
	}
	code, err := executable.Load(t.Finish())
	if err != nil {
		return nil
	}
	return &translation{code, t.delegated}
}

// body writes the program, and returns where a run starts, and resumes after each Call, once the code is finished.
func (t *translator) body(program []Instruction) (entries map[int]int) {
	needed, targets := accumulatorNeeds(program), map[int]x86.Label{}
	entries, t.end, t.loaded, t.inRAX = map[int]int{0: 0}, t.NewLabel(), true, noMask
	for i := range program {
		in := &program[i]
		if label, ok := targets[i]; ok {
			if needed[i] {
				t.load()
			}
			t.Place(label)
			t.loaded, t.inRAX = true, noMask
		}
		if i > 0 && program[i-1].Op == Call && t.sweep == nil {
			resumed := t.NewLabel()
			t.Place(resumed)
			t.loaded, t.inRAX = true, noMask
			t.detours = append(t.detours, func() {
				entries[i] = t.Len()
				t.toPlaces()
				t.Jump(x86.Always, resumed)
			})
		}
		switch {
		case in.Op.skips():
			if _, ok := targets[in.Target]; !ok {
				targets[in.Target] = t.NewLabel()
			}
			if needed[in.Target] {
				t.load()
			}
			t.logic(in)
			t.Jump(x86.Zero, targets[in.Target])
		case in.Op == Call:
			t.call(in.A, i+1)
		case in.Op != Return:
			t.operation(in)
		case slices.ContainsFunc(program[i:], func(later Instruction) bool { return later.Op != Return }):
			t.Jump(x86.Always, t.end)
		}
	}
	t.Place(t.end)
	return entries
}

// accumulatorNeeds tells, for each instruction, whether the accumulator can be read from there on before it is assigned.
func accumulatorNeeds(program []Instruction) []bool {
	needed := make([]bool, len(program))
	for i, in := range slices.Backward(program) {
		switch {
		case in.Op == Load || in.Op >= Call:
		case in.Op.skips():
			needed[i] = needed[i+1] || needed[in.Target]
		default:
			needed[i] = in.Op < LoadSmall || needed[i+1]
		}
	}
	return needed
}

func (t *translator) operation(in *Instruction) {
	switch op := in.Op; {
	case in.usesBytes():
		t.onBytes(in)
	case op == Load:
		t.unloaded, t.loaded = in.X, false
	case op == Store:
		t.store(in.X)
	case op == StoreWhere:
		t.storeWhere(in)
	case op == LoadWhere:
		t.loadWhere(in)
	case Add <= op && op <= Multiply, (op == Divide || op == DivideInto) && !(in.Low >= 0):
		t.arithmetic(in)
	case op == AddLane:
		t.addLane()
	case op == CountWithin || op == CountExactly:
		t.count(in)
	case Less <= op && op <= GreaterOrEqual:
		t.compare(in)
	case (op == Near || op == NearTo) && t.canSift(in.Low):
		t.sift(in)
	case op == Within:
		t.within(in)
	case op == Undefined:
		t.undefined(in)
	case op >= And:
		t.logic(in)
	default:
		t.delegate(in)
	}
}

// delegate calls the threaded kernel of an instruction.
func (t *translator) delegate(in *Instruction) {
	t.load()
	if in.Op.hasOperand() && t.isHarvested(in.X) {
		t.storeAll(t.operand(in.X), t.inRow(x86.At(t.columns(), 8*in.X.Offset)))
	}
	if in.Op.hasOperand() && in.X.Kind == Plane {
		t.toAddresses()
		defer t.toPlaces()
	}
	steps := thread(t.level, []Instruction{*in, {Op: Return}})
	t.delegated, t.inRAX = append(t.delegated, steps), noMask
	t.CallWith(uintptr(unsafe.Pointer(&steps[0])))
}

// call leaves as the threaded kernels do, if a mask has a lane to evaluate.
func (t *translator) call(where Mask, next int) {
	t.readLiveMask(where)
	t.detour(x86.NotZero, func() {
		t.Immediate(x86.MOV, x86.Bits32, x86.RDX.Operand(), int32(next))
		if t.sweep != nil {
			t.Store(x86.Bits64, stateMasks, masksBase)
		}
		t.exit()
	})
}

// detour jumps to code that is rarely needed, and so lies after all the rest. It is written as if it stood here.
func (t *translator) detour(when x86.Condition, write func()) {
	label, unloaded, loaded := t.NewLabel(), t.unloaded, t.loaded
	t.Jump(when, label)
	t.detours = append(t.detours, func() {
		t.Place(label)
		t.unloaded, t.loaded, t.inRAX = unloaded, loaded, noMask
		write()
	})
}
