// Package isa is the instruction set of the machine: the table of operations, and programs made of them.
//
// A program is accumulator code whose every instruction acts on a batch of 64 cells. The compiler
// and all back ends take what they know of an operation from its row in table.go.
package isa

const (
	// StripCells is the number of adjacent cells in a strip: one cache line of a plane.
	StripCells = 8
	// BatchStrips is the number of strips in a batch. They may lie anywhere in a plane.
	BatchStrips = 8
	// Lanes is the number of cells in a batch. Lane i is cell i%8 of strip i/8, and bit i of a mask.
	Lanes = StripCells * BatchStrips
)

// An Instruction is an operation with the fields that its row names.
type Instruction struct {
	Op Op
	// Saturate turns an infinite result into the largest finite number of that sign, if the operation Overflows.
	Saturate bool
	// Defined promises that a Load of bytes meets no UndefinedByte in a lane to evaluate.
	Defined bool
	X       Operand
	// Low and High are immediate numbers.
	Low, High float64
	// D is the mask written; A and B are the masks read.
	D, A, B Mask
	// Target is the index of a later instruction, or the number of a Call.
	Target int
}

// UsesBytes reports whether the instruction needs a back end that has bytes.
func (in Instruction) UsesBytes() bool {
	return in.Op.Class() == Small || in.Op.HasOperand() && in.X.Kind.IsBytes()
}

// A Mask is an index into the masks of a run. Mask 0 holds the lanes to evaluate.
type Mask int32

// An Operand is one number per lane.
type Operand struct {
	Kind   Kind
	Offset int
}

// Kind is how an operand is addressed.
type Kind uint8

const (
	// Scalar is Memory[Offset] in every lane.
	Scalar Kind = iota
	// Column is Memory[Offset+i] in lane i.
	Column
	// Plane is Memory[Offset+8*Strips[i/8]+i%8] in lane i.
	Plane
	// Row is Memory[Offset+Strips[i/8]] in lane i.
	Row
	// BytePlane is byte Offset+8*Strips[i/8]+i%8 of Memory in lane i.
	BytePlane
	// ByteColumn is kept, in a way that depends on the back end, where the Column of that Offset would be.
	ByteColumn
	// ByteConstant is Offset itself.
	ByteConstant
)

var kindNames = [...]string{
	Scalar: "Scalar", Column: "Column", Plane: "Plane", Row: "Row", BytePlane: "BytePlane", ByteColumn: "ByteColumn", ByteConstant: "ByteConstant",
}

func (k Kind) String() string { return kindNames[k] }

// IsBytes reports whether the operand has a Byte for each lane.
func (k Kind) IsBytes() bool { return k == BytePlane || k == ByteColumn || k == ByteConstant }
