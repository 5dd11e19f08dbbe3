package backend_test

import (
	"math"
	"slices"
	"testing"

	. "github.com/celldevs/celldevs/internal/vm/backend"
	. "github.com/celldevs/celldevs/internal/vm/isa"
)

// operandOf returns an operand of any kind that an instruction may read or write.
func (d dice) operandOf(k Kind) Operand {
	switch k {
	case BytePlane:
		return at(k, writeBytes)
	case ByteColumn:
		return at(k, byteColumn)
	case ByteConstant:
		return at(k, int(d.byte()))
	}
	return d.operand(k, true)
}

// around puts an instruction in a program that sets what it reads, and shows what it does.
func (d dice) around(in Instruction) []Instruction {
	// A back end keeps a ByteColumn in its own way, so the program fills it.
	program := []Instruction{{Op: LoadSmall, X: at(BytePlane, readBytes)}, {Op: StoreSmall, X: at(ByteColumn, byteColumn)}}
	switch {
	case in.Op.Class() == Small:
		program = append(program, in)
		if in.Op.Has(GivesMask) || in.Op == StoreSmallWhere {
			return program
		}
		return append(program, Instruction{Op: StoreSmallWhere, X: at(BytePlane, writeBytes)})
	case in.UsesBytes():
		program = append(program, Instruction{Op: Load, X: at(BytePlane, readBytes+1)})
	default:
		program = []Instruction{d.load()}
	}
	if in.Op.Has(Skips) {
		in.Target = len(program) + 1
	}
	program = append(program, in)
	if in.Op.Class() == Control {
		return program
	}
	return append(program, Instruction{Op: Store, X: d.operand(Column, true)})
}

// This is the test that fails when an operation has a row, and a back end has no case for it.
func TestEverySetHasEveryOperation(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		for _, op := range instructions(func(Op) bool { return true }) {
			t.Run(op.String(), func(t *testing.T) {
				defer func() {
					if r := recover(); r != nil {
						t.Error(r)
					}
				}()
				kinds := op.Row().Operands
				for seed := range 48 {
					d := newDice(seed)
					in := Instruction{Op: op, Saturate: seed/24 == 0, Low: oneOf(d, -1.0, 0, 1), High: 1, D: 1, A: 2, B: 3}
					if kinds != nil {
						in.X = d.operandOf(kinds[seed%len(kinds)])
					}
					program := d.around(in)
					if problem := disagreement(s, program, d.state()); problem != "" {
						t.Fatalf("seed %d: %s%s", seed, problem, listing(program))
					}
				}
			})
		}
	})
}

// The compiler folds constants by the rows, so those must agree with the oracle, as the back ends do.
func TestRowsMeanWhatTheOracleDoes(t *testing.T) {
	for _, op := range instructions(func(op Op) bool { return op.Row().Scalar != nil }) {
		for seed := range 500 {
			d := newDice(seed)
			a, b := d.awkward(), d.awkward()
			if op.Class() == Logic {
				a, b = float64(seed&1), float64(seed>>1&1)
			}
			if op.Arity() == 1 {
				b = a
			}
			in := Instruction{Op: op, X: at(Scalar, 1), Saturate: true, Low: oneOf(d, -1, 0, tolerance), High: d.ordinary(), D: 3, A: 1, B: 2, Target: 2}
			s := &State{Memory: []float64{a, b}, Masks: []uint64{1, uint64(seed & 1), uint64(seed >> 1 & 1), 0}, Strips: new(Strips)}
			evaluateLane([]Instruction{{Op: Load, X: at(Scalar, 0)}, in, {Op: Store, X: at(Column, 0)}}, s, 0, nil)
			want := s.Memory[0]
			if op.Has(GivesMask) {
				want = float64(s.Masks[3])
			}
			got := op.Compute(a, b, in.Low, in.High)
			if !sameNumber(got, want) {
				t.Fatalf("%v of %v and %v, from %v to %v: got %v, want %v", op, a, b, in.Low, in.High, got, want)
			}
			if op.Class() == Arithmetic && slices.ContainsFunc([]float64{a, b}, math.IsNaN) && !math.IsNaN(got) {
				t.Fatalf("%v of %v and %v: got %v, want NaN", op, a, b, got)
			}
			if r := op.Row().Reversed; r != None && !sameNumber(r.Compute(b, a, in.Low, in.High), want) {
				t.Fatalf("%v is not %v reversed, on %v and %v", r, op, a, b)
			}
		}
	}
}
