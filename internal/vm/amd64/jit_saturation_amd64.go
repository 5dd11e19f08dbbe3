//go:build !purego

package amd64

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm/amd64/x86"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// With AVX2, saturating costs twice what the operation does, and is hardly ever needed. So a chain of sums
// and products runs without, and is tested once at its end. An infinity on the way stays infinite, or
// becomes the processor's default NaN, unless an operand is NaN, when the result is NaN either way. If the
// test finds one of those, a detour computes the accumulator again, with saturation.

// A chain is the instructions of a program up to end that share one test.
type chain struct {
	end int
	// again computes the accumulator from memory.
	again []isa.Instruction
}

// mostRepeated bounds the instructions before a chain that its detour repeats, and so the size of the code.
const mostRepeated = 8

func keepsInfinity(op isa.Op) bool {
	return op == isa.Add || op == isa.Subtract || op == isa.SubtractFrom || op == isa.Multiply
}

// findChains returns those that are worth a test, by the index of their first instruction.
func findChains(program []isa.Instruction) map[int]chain {
	isTarget := make([]bool, len(program))
	for _, in := range program {
		if in.Op.Has(isa.Skips) {
			isTarget[in.Target] = true
		}
	}
	chains := map[int]chain{}
	for first := 0; first < len(program); first++ {
		if !program[first].Saturate {
			continue
		}
		end, saturations := first, 0
		for i := first; keepsInfinity(program[i].Op) && !isTarget[i]; i++ {
			if program[i].Saturate {
				end = i + 1
				saturations++
			}
		}
		if saturations < 2 {
			continue
		}
		if start, ok := recomputation(program[:first], isTarget); ok {
			chains[first] = chain{end, append(start, program[first:end]...)}
		}
		first = end - 1
	}
	return chains
}

// recomputation returns instructions that give the accumulator as it is after some code, and change no memory.
func recomputation(code []isa.Instruction, isTarget []bool) ([]isa.Instruction, bool) {
	for i := len(code) - 1; i >= max(0, len(code)-mostRepeated); i-- {
		switch in := code[i]; {
		case in.Op == isa.Load || in.Op == isa.Store:
			in.Op = isa.Load
			return slices.Concat([]isa.Instruction{in}, code[i+1:]), true
		case in.Op.Class() != isa.Arithmetic || isTarget[i]:
			return nil, false
		}
	}
	return nil, false
}

// chain writes some instructions without saturation, and a detour to others for when they needed it.
func (t *translator) chain(code, again []isa.Instruction) {
	for _, in := range code {
		in.Saturate = false
		t.operation(&in)
	}
	t.findOverflow()
	saturated := t.NewLabel()
	t.detour(x86.NoCarry, func() {
		for i := range again {
			t.operation(&again[i])
		}
		t.Jump(x86.Always, saturated)
	})
	t.Bind(saturated)
	t.forget()
}

// findOverflow clears the carry flag if the accumulator has an infinity or a negative NaN, as the default one is.
// The NaN of halos and of undefined cells is positive, so those take no detour.
func (t *translator) findOverflow() {
	const sign, exponentUnit = 1 << 63, 1 << 52
	greatest, worst := t.temp(0), t.temp(1)
	others := tabled(&constants.zero)
	for i := range vectors {
		t.VEX(x86.VMAXPD, greatest, t.acc(i), others) // Where either is NaN, this gives the second.
		others = greatest.Operand()
	}
	// As unsigned integers, the upper halves of -Inf and of a negative NaN are above all others.
	t.VEX(x86.VORPD, worst, greatest, t.Constant(x86.Repeat(sign)))
	for i := range vectors {
		t.VEX(x86.VPMAXUD, worst, worst, t.acc(i).Operand())
	}
	// Only in those does the next exponent carry through the sign.
	t.VEX(x86.VPADDQ, greatest, worst, t.Constant(x86.Repeat(exponentUnit)))
	t.VEX(x86.VTESTPD, greatest, 0, worst.Operand())
}
