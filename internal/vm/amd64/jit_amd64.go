//go:build !purego

package amd64

import (
	"slices"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/vm/amd64/x86"
	"github.com/celldevs/celldevs/internal/vm/executable"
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

var stripBases = [isa.BatchStrips]x86.Register{x86.RBX, x86.RCX, x86.R8, x86.R9, x86.R10, x86.R11, x86.R12, x86.R13}

const (
	// vectors make up the accumulator: a batch with AVX-512, and half of one with AVX2.
	vectors    = 8
	stripBytes = 8 * isa.StripCells
	noMask     = isa.Mask(-1)
	// A longer program would take megabytes as machine code, and gain little.
	mostTranslated = 1 << 16
	// mostOffset leaves room for an operand's bytes in a displacement.
	mostOffset = 1<<28 - 2*isa.Lanes
)

func isTranslatable(program []isa.Instruction) bool {
	return len(program) <= mostTranslated && !slices.ContainsFunc(program, func(in isa.Instruction) bool {
		return max(in.X.Offset, -in.X.Offset, int(in.D), int(in.A), int(in.B)) > mostOffset
	})
}

// A translator is the JIT. It writes one translation.
type translator struct {
	x86.Assembler
	kernels *kernels
	// block is nil if the strips may lie anywhere.
	block *blockShape
	// unloaded is what the accumulator holds, unless loaded. Most operations can read that where it lies.
	unloaded isa.Operand
	loaded   bool
	// inRAX is a mask that RAX holds too.
	inRAX isa.Mask
	// dirty is set if AVX-512 code uses the registers that Go's own code does.
	dirty bool
	// end is where a Return goes.
	end       x86.Label
	detours   []func()
	delegated [][]step
}

// translate replaces the steps at which a run can start or resume, if the system lets it.
func translate(k *kernels, program []isa.Instruction, steps []step) *translation {
	t := &translator{kernels: k}
	t.toIndices()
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
	code, err := t.kernels.load(t.Finish())
	if err != nil {
		return nil
	}
	return &translation{code, t.delegated}
}

// body writes the program, and returns where a run starts, and resumes after each Call, once the code is finished.
func (t *translator) body(program []isa.Instruction) (entries map[int]int) {
	needed := accumulatorNeeds(program)
	targets := map[int]x86.Label{}
	entries = map[int]int{0: 0}
	t.end = t.NewLabel()
	t.forget()
	var chains map[int]chain
	if !t.wide() {
		chains = findChains(program)
	}
	for i := 0; i < len(program); i++ {
		in := &program[i]
		if label, ok := targets[i]; ok {
			if needed[i] {
				t.load()
			}
			t.Bind(label)
			t.forget()
		}
		if i > 0 && program[i-1].Op == isa.Call && t.block == nil {
			resumed := t.NewLabel()
			t.Bind(resumed)
			t.forget()
			t.detours = append(t.detours, func() {
				entries[i] = t.Len()
				t.toIndices()
				t.Jump(x86.Always, resumed)
			})
		}
		switch c, isChain := chains[i]; {
		case isChain:
			t.chain(program[i:c.end], c.again)
			i = c.end - 1
		case in.Op.Has(isa.Skips):
			if _, ok := targets[in.Target]; !ok {
				targets[in.Target] = t.NewLabel()
			}
			if needed[in.Target] {
				t.load()
			}
			t.logic(in)
			t.Jump(x86.Zero, targets[in.Target])
		case in.Op == isa.Call:
			t.call(in.A, i+1)
		case in.Op != isa.Return:
			t.operation(in)
		case slices.ContainsFunc(program[i:], func(later isa.Instruction) bool { return later.Op != isa.Return }):
			t.Jump(x86.Always, t.end)
		}
	}
	t.Bind(t.end)
	return entries
}

// forget drops what is known of the registers, where a jump may land.
func (t *translator) forget() {
	t.loaded = true
	t.inRAX = noMask
}

// accumulatorNeeds tells, for each instruction, whether the accumulator can be read from there on before it is assigned.
func accumulatorNeeds(program []isa.Instruction) []bool {
	needed := make([]bool, len(program))
	for i, in := range slices.Backward(program) {
		switch {
		case in.Op == isa.Load || in.Op.Class() == isa.Control:
		case in.Op.Has(isa.Skips):
			needed[i] = needed[i+1] || needed[in.Target]
		default:
			needed[i] = in.Op.Has(isa.ReadsAcc) || needed[i+1]
		}
	}
	return needed
}

// operation writes an instruction. One that has no case here runs its threaded kernel.
func (t *translator) operation(in *isa.Instruction) {
	if in.UsesBytes() {
		t.onBytes(in)
		return
	}
	switch in.Op {
	case isa.Load:
		t.unloaded = in.X
		t.loaded = false
	case isa.Store:
		t.store(in.X)
	case isa.StoreWhere:
		t.storeWhere(in)
	case isa.LoadWhere:
		t.loadWhere(in)
	case isa.Add, isa.Subtract, isa.SubtractFrom, isa.Multiply, isa.Divide, isa.DivideInto:
		t.arithmetic(in)
	case isa.AddLane:
		t.addLane()
	case isa.CountWithin, isa.CountExactly:
		t.count(in)
	case isa.Less, isa.LessOrEqual, isa.Greater, isa.GreaterOrEqual:
		t.compare(in)
	case isa.Near, isa.NearTo:
		t.near(in)
	case isa.Within:
		t.within(in)
	case isa.Undefined:
		t.undefined(in)
	case isa.And, isa.AndNot, isa.Or, isa.Xor, isa.Not:
		t.logic(in)
	default:
		t.delegate(in)
	}
}

// delegate calls the threaded kernel of an instruction.
func (t *translator) delegate(in *isa.Instruction) {
	t.load()
	if in.Op.HasOperand() && t.isResult(in.X) {
		t.storeAll(t.operand(in.X), t.inRow(x86.At(t.columns(), 8*in.X.Offset)))
	}
	if in.Op.HasOperand() && in.X.Kind == isa.Plane {
		t.toAddresses()
		defer t.toIndices()
	}
	steps := thread(t.wide(), []isa.Instruction{*in, {Op: isa.Return}})
	t.delegated = append(t.delegated, steps)
	t.inRAX = noMask
	t.CallWith(uintptr(unsafe.Pointer(&steps[0])))
}

// call leaves as the threaded kernels do, if a mask has a lane to evaluate.
func (t *translator) call(where isa.Mask, next int) {
	t.readLiveMask(where)
	t.detour(x86.NotZero, func() {
		t.Immediate(x86.MOV, x86.Bits32, x86.RDX.Operand(), int32(next))
		if t.block != nil {
			t.Store(x86.Bits64, stateMasks, masksBase)
		}
		t.exit()
	})
}

// detour jumps to code that is rarely needed, and so lies after all the rest. It is written as if it stood here.
func (t *translator) detour(when x86.Condition, write func()) {
	label := t.NewLabel()
	unloaded, loaded := t.unloaded, t.loaded
	t.Jump(when, label)
	t.detours = append(t.detours, func() {
		t.Bind(label)
		t.unloaded, t.loaded = unloaded, loaded
		t.inRAX = noMask
		write()
	})
}
