package isa

import (
	"iter"
	"slices"

	"github.com/celldevs/celldevs/internal/vm/scalar"
)

// An Op names a row of the table.
type Op uint8

// An Operation is a row of the table: all that is known of an Op, other than how each back end carries it out.
type Operation struct {
	Name  string
	Class Class
	// Function is the name of the rule language's function that is this operation, if there is one.
	Function string
	// Operands are the kinds that Instruction.X may have, if there is an operand.
	Operands []Kind
	Traits   Traits
	// Reversed gives the same result from the arguments in the other order, or is None.
	Reversed Op

	// Scalar is the meaning for one lane, in an Arithmetic, Comparison or Logic row. Every back end must
	// give its bits. The arguments are acc and x, or masks A and B; a mask is 1 or 0.
	Scalar func(a, b, low, high float64) float64
	// Bounds covers the results of an Arithmetic row on arguments within x and y, which are
	// the same if there is one. An infinite end means that the operation can overflow.
	Bounds func(x, y Bounds) Bounds

	// Cost is what the compiler takes the operation to be worth, in additions.
	Cost int
	// Cycles is about what it takes on a batch with AVX-512, for profiles of rules.
	Cycles int
}

// A Class is a family of operations that the compiler and the back ends treat alike.
type Class uint8

const (
	// Arithmetic sets acc to a function of acc, and of x if there is an operand. NaN in either gives NaN.
	Arithmetic Class = iota + 1
	// Comparison sets mask D to a test of acc, and of x if there is an operand.
	Comparison
	// Transfer moves numbers between acc and memory.
	Transfer
	// Counting adds a whole number to acc.
	Counting
	// Small works on small, a second accumulator of bytes, which any other class loses. Its sums wrap around.
	Small
	// Logic sets mask D to a function of masks.
	Logic
	// Control leaves the program, for a while or for good. It loses acc.
	Control
	// Abstract is no instruction. It is only in the compiler's graphs, which spell it out in other operations.
	Abstract
)

// Traits say which fields of an Instruction an operation uses, and what else is true of it.
type Traits uint16

const (
	ReadsAcc Traits = 1 << iota
	ReadsA
	ReadsB
	// GivesMask marks a result that is true or false. An instruction leaves it in mask D.
	GivesMask
	// Skips goes on at Target if mask D is empty.
	Skips
	// HasRange takes Low and High as the ends of a range, HasPoint takes Low as one number, and HasTolerance as a tolerance.
	HasRange
	HasPoint
	HasTolerance
	// Overflows can reach infinity, and so obeys Instruction.Saturate.
	Overflows
	// KeepsWholes leaves a whole number as it is.
	KeepsWholes
)

// Ops yields every operation.
func Ops() iter.Seq[Op] {
	return func(yield func(Op) bool) {
		for op := range opCount {
			if op != None && !yield(op) {
				return
			}
		}
	}
}

// Row returns the operation's row, which must not be changed.
func (op Op) Row() *Operation { return &table[op] }

func (op Op) String() string { return table[op].Name }

// Class returns the operation's family.
func (op Op) Class() Class { return table[op].Class }

// Has reports whether the operation has any of the traits.
func (op Op) Has(t Traits) bool { return table[op].Traits&t != 0 }

// IsInstruction reports whether a program may hold the operation.
func (op Op) IsInstruction() bool { return op < opCount && op != None && op.Class() != Abstract }

// HasOperand reports whether an instruction uses its X.
func (op Op) HasOperand() bool { return table[op].Operands != nil }

// Takes reports whether an instruction's X may be of a kind.
func (op Op) Takes(k Kind) bool { return slices.Contains(table[op].Operands, k) }

// Arity is the number of arguments of an operation that has a Scalar meaning.
func (op Op) Arity() int {
	if op.HasOperand() || op.Has(ReadsB) {
		return 2
	}
	return 1
}

// Compute is the Scalar meaning, saturated as it is in rules.
func (op Op) Compute(a, b, low, high float64) float64 {
	x := table[op].Scalar(a, b, low, high)
	if op.Has(Overflows) {
		return scalar.Saturate(x)
	}
	return x
}
