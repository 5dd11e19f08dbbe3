// Package kernel runs column programs: accumulator code whose every instruction acts on a
// batch of 64 cells. The AVX-512, AVX2 and pure-Go sets give the same bits, NaN payloads aside.
//
// The vector sets are threaded interpreters, written by ./generator: Link picks a piece of assembly
// for each instruction, and each piece jumps to the next with the accumulator still in registers.
// Where the system allows, Link then translates the program to machine code; see translate_amd64.go.
// The pure-Go set starts in interpret.go; the build tag purego leaves only that one.
package kernel

const (
	// StripCells is the number of adjacent cells in a strip: one cache line of a plane.
	StripCells = 8
	// BatchStrips is the number of strips in a batch. They may lie anywhere in a plane.
	BatchStrips = 8
	// Lanes is the number of cells in a batch. Lane i is cell i%8 of strip i/8, and bit i of a mask.
	Lanes = StripCells * BatchStrips
)

// A Frame is what a program works on.
type Frame struct {
	// Memory holds scalars, columns, row tables and planes.
	Memory []float64
	// Masks[0] holds the lanes to evaluate when a run starts. Other lanes hold any bits,
	// and their results may be anything, but a masked store never changes them.
	Masks []uint64
	// Strips are the indices of the batch's strips in a plane. All are valid; one that has
	// no lane to evaluate may repeat another.
	Strips *[BatchStrips]int32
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
	// Row is Memory[Offset+Strips[i/8]] in lane i. Only Load takes it.
	Row

	// The other kinds are Bytes. Of the operations on acc, Load takes the first two, and StoreWhere the first.

	// BytePlane is byte Offset+8*Strips[i/8]+i%8 of Memory in lane i.
	BytePlane
	// ByteColumn is kept, in a way that depends on the set, where the Column of that Offset would be.
	ByteColumn
	// ByteConstant is Offset itself.
	ByteConstant
)

// An Operand is one number per lane.
type Operand struct {
	Kind   Kind
	Offset int
}

// A Mask is an index into Frame.Masks.
type Mask int32

// An Instruction is an operation with the fields that it names; x stands for its operand.
type Instruction struct {
	Op Op
	// Saturate turns an infinite result of Add to DivideInto into the largest finite number of that sign.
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

// An Op is an operation on acc, the accumulator column, or on masks. Only the operations
// that assign to acc change it, except that it is lost across a Call.
type Op uint8

const (
	Load         Op = iota // acc = x
	Store                  // x = acc; x is a Column
	StoreWhere             // x = acc in the lanes of A & Masks[0]; x is a Column or a Plane
	LoadWhere              // acc = x in the lanes of A
	Add                    // acc = acc + x
	Subtract               // acc = acc - x
	SubtractFrom           // acc = x - acc
	Multiply               // acc = acc * x
	Divide                 // acc = acc / x, or NaN if |x| <= Low
	DivideInto             // acc = x / acc, or NaN if |acc| <= Low
	Min                    // acc = NaN if either is, else acc if acc < x, else x
	Max                    // acc = NaN if either is, else acc if acc > x, else x
	Remainder              // acc = Mod(acc, x)
	Abs                    // acc = |acc|
	Floor                  // acc rounded down
	Ceil                   // acc rounded up
	Truncate               // acc rounded towards zero
	Round                  // acc rounded to nearest, halves to even
	Sqrt                   // acc = √acc
	Exponential            // acc = Exp(acc)
	AddLane                // acc = acc + i%8 in lane i
	CountWithin            // acc = acc + 1 where Low <= x <= High; x is a Plane
	CountExactly           // acc = acc + 1 where x == Low; x is a Plane

	Less           // D = acc < x
	LessOrEqual    // D = acc <= x
	Greater        // D = acc > x
	GreaterOrEqual // D = acc >= x
	Near           // D = x-Low <= acc <= x+Low, or both are NaN
	NearTo         // D = acc-Low <= x <= acc+Low, or both are NaN
	Within         // D = Low <= acc <= High
	Undefined      // D = acc is NaN

	// These work on small, a second accumulator of bytes, which any other operation loses.
	// Sums wrap around. Low and High are bytes too, in order.
	LoadSmall       // small = x
	StoreSmall      // x = small; x is a ByteColumn
	StoreSmallWhere // x = small in the lanes of A & Masks[0]; x is a BytePlane
	AddSmall        // small = small + x
	SubtractSmall   // small = small - x
	CountSmall      // small = small + 1 where Low <= x <= High
	SmallWithin     // D = Low <= small <= High

	And        // D = A & B
	AndNot     // D = A &^ B
	Or         // D = A | B
	Xor        // D = A ^ B
	Not        // D = ^A
	AndSkip    // D = A & B; go to Target if D is empty
	AndNotSkip // D = A &^ B; go to Target if D is empty
	Call       // hand Target and the lanes of A & Masks[0] to the caller, if there are any
	Return     // end the run
)
