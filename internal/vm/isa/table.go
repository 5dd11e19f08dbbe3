package isa

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/scalar"
)

// The operations. acc is the accumulator, and x the operand. Nothing depends on their order or their values.
const (
	None Op = iota

	Add          // acc = acc + x
	Subtract     // acc = acc - x
	SubtractFrom // acc = x - acc
	Multiply     // acc = acc * x
	Divide       // acc = acc / x, or NaN if |x| <= Low
	DivideInto   // acc = x / acc, or NaN if |acc| <= Low
	Min          // acc = acc if acc < x, else x
	Max          // acc = acc if acc > x, else x
	Remainder    // acc = what is left of acc / x, with the sign of acc
	Abs          // acc = |acc|
	Floor        // acc rounded down
	Ceil         // acc rounded up
	Truncate     // acc rounded towards zero
	Round        // acc rounded to nearest, halves to even
	Sqrt         // acc = √acc
	Exponential  // acc = e^acc

	Less           // D = acc < x
	LessOrEqual    // D = acc <= x
	Greater        // D = acc > x
	GreaterOrEqual // D = acc >= x
	Near           // D = x-Low <= acc <= x+Low, or both are NaN
	NearTo         // D = acc-Low <= x <= acc+Low, or both are NaN
	Within         // D = Low <= acc <= High
	Undefined      // D = acc is NaN

	Load       // acc = x
	LoadWhere  // acc = x in the lanes of A
	Store      // x = acc
	StoreWhere // x = acc in the lanes of A and of mask 0

	AddLane      // acc = acc + i%8 in lane i
	CountWithin  // acc = acc + 1 where Low <= x <= High
	CountExactly // acc = acc + 1 where x == Low

	LoadSmall       // small = x
	StoreSmall      // x = small
	StoreSmallWhere // x = small in the lanes of A and of mask 0
	AddSmall        // small = small + x
	SubtractSmall   // small = small - x
	CountSmall      // small = small + 1 where Low <= x <= High, which are bytes in order
	SmallWithin     // D = Low <= small <= High, likewise

	And        // D = A & B
	AndNot     // D = A &^ B
	Or         // D = A | B
	Xor        // D = A ^ B
	Not        // D = ^A
	AndSkip    // And, then go to Target if D is empty
	AndNotSkip // AndNot, then go to Target if D is empty

	Call   // hand Target and the lanes of A and of mask 0 to the caller, if there are any
	Return // end the run

	// Package graph describes these.
	Constant
	Truth
	Read
	Position
	Uniform
	Supplied
	Select
	Count
	Apply
	Draw

	opCount
)

var (
	numbers = []Kind{Scalar, Column, Plane}
	bytes   = []Kind{BytePlane, ByteColumn, ByteConstant}
)

const (
	test    = ReadsAcc | GivesMask
	combine = ReadsA | ReadsB | GivesMask
)

var table = [opCount]Operation{
	Add: {Name: "Add", Class: Arithmetic, Operands: numbers, Traits: ReadsAcc | Overflows, Reversed: Add,
		Scalar: sum, Bounds: sumBounds, Cost: 1, Cycles: 5},
	Subtract: {Name: "Subtract", Class: Arithmetic, Operands: numbers, Traits: ReadsAcc | Overflows, Reversed: SubtractFrom,
		Scalar: difference, Bounds: differenceBounds, Cost: 1, Cycles: 5},
	SubtractFrom: {Name: "SubtractFrom", Class: Arithmetic, Operands: numbers, Traits: ReadsAcc | Overflows, Reversed: Subtract,
		Scalar: reversed(difference), Bounds: reversedBounds(differenceBounds), Cost: 1, Cycles: 5},
	Multiply: {Name: "Multiply", Class: Arithmetic, Operands: numbers, Traits: ReadsAcc | Overflows, Reversed: Multiply,
		Scalar: product, Bounds: productBounds, Cost: 1, Cycles: 5},
	Divide: {Name: "Divide", Class: Arithmetic, Operands: numbers, Traits: ReadsAcc | Overflows | HasTolerance, Reversed: DivideInto,
		Scalar: quotient, Bounds: quotientBounds, Cost: 5, Cycles: 33},
	DivideInto: {Name: "DivideInto", Class: Arithmetic, Operands: numbers, Traits: ReadsAcc | Overflows | HasTolerance, Reversed: Divide,
		Scalar: reversed(quotient), Bounds: reversedBounds(quotientBounds), Cost: 5, Cycles: 33},
	Min: {Name: "Min", Class: Arithmetic, Function: "min", Operands: numbers, Traits: ReadsAcc,
		Scalar: least, Bounds: leastBounds, Cost: 1, Cycles: 9},
	Max: {Name: "Max", Class: Arithmetic, Function: "max", Operands: numbers, Traits: ReadsAcc,
		Scalar: greatest, Bounds: greatestBounds, Cost: 1, Cycles: 9},
	Remainder: {Name: "Remainder", Class: Arithmetic, Function: "remainder", Operands: numbers, Traits: ReadsAcc,
		Scalar: binary(scalar.Mod), Bounds: remainderBounds, Cost: 12, Cycles: 80},
	Abs: {Name: "Abs", Class: Arithmetic, Function: "abs", Traits: ReadsAcc,
		Scalar: unary(math.Abs), Bounds: absBounds, Cost: 1, Cycles: 9},
	Floor: {Name: "Floor", Class: Arithmetic, Function: "trunc", Traits: ReadsAcc | KeepsWholes,
		Scalar: unary(math.Floor), Bounds: roundingBounds(math.Floor), Cost: 1, Cycles: 9},
	Ceil: {Name: "Ceil", Class: Arithmetic, Function: "truncupper", Traits: ReadsAcc | KeepsWholes,
		Scalar: unary(math.Ceil), Bounds: roundingBounds(math.Ceil), Cost: 1, Cycles: 9},
	Truncate: {Name: "Truncate", Class: Arithmetic, Traits: ReadsAcc | KeepsWholes,
		Scalar: unary(math.Trunc), Bounds: roundingBounds(math.Trunc), Cost: 1, Cycles: 9},
	Round: {Name: "Round", Class: Arithmetic, Function: "round", Traits: ReadsAcc | KeepsWholes,
		Scalar: unary(math.RoundToEven), Bounds: roundingBounds(math.RoundToEven), Cost: 1, Cycles: 9},
	Sqrt: {Name: "Sqrt", Class: Arithmetic, Function: "sqrt", Traits: ReadsAcc,
		Scalar: unary(math.Sqrt), Bounds: sqrtBounds, Cost: 5, Cycles: 60},
	Exponential: {Name: "Exponential", Class: Arithmetic, Function: "exp", Traits: ReadsAcc,
		Scalar: unary(scalar.Exp), Bounds: expBounds, Cost: 12, Cycles: 57},

	Less:           {Name: "Less", Class: Comparison, Operands: numbers, Traits: test, Reversed: Greater, Scalar: less, Cost: 3, Cycles: 9},
	LessOrEqual:    {Name: "LessOrEqual", Class: Comparison, Operands: numbers, Traits: test, Reversed: GreaterOrEqual, Scalar: atMost, Cost: 3, Cycles: 9},
	Greater:        {Name: "Greater", Class: Comparison, Operands: numbers, Traits: test, Reversed: Less, Scalar: reversed(less), Cost: 3, Cycles: 9},
	GreaterOrEqual: {Name: "GreaterOrEqual", Class: Comparison, Operands: numbers, Traits: test, Reversed: LessOrEqual, Scalar: reversed(atMost), Cost: 3, Cycles: 9},
	Near:           {Name: "Near", Class: Comparison, Operands: numbers, Traits: test | HasTolerance, Reversed: NearTo, Scalar: near, Cost: 3, Cycles: 25},
	NearTo:         {Name: "NearTo", Class: Comparison, Operands: numbers, Traits: test | HasTolerance, Reversed: Near, Scalar: reversed(near), Cost: 3, Cycles: 25},
	Within:         {Name: "Within", Class: Comparison, Traits: test | HasRange, Scalar: within, Cost: 3, Cycles: 9},
	Undefined:      {Name: "Undefined", Class: Comparison, Traits: test, Scalar: undefined, Cost: 3, Cycles: 9},

	Load:       {Name: "Load", Class: Transfer, Operands: []Kind{Scalar, Column, Plane, Row, BytePlane, ByteColumn}, Cycles: 9},
	LoadWhere:  {Name: "LoadWhere", Class: Transfer, Operands: numbers, Traits: ReadsAcc | ReadsA, Cycles: 9},
	Store:      {Name: "Store", Class: Transfer, Operands: []Kind{Column}, Traits: ReadsAcc, Cycles: 9},
	StoreWhere: {Name: "StoreWhere", Class: Transfer, Operands: []Kind{Column, Plane, BytePlane}, Traits: ReadsAcc | ReadsA, Cycles: 14},

	AddLane:      {Name: "AddLane", Class: Counting, Traits: ReadsAcc, Cycles: 9},
	CountWithin:  {Name: "CountWithin", Class: Counting, Operands: []Kind{Plane}, Traits: ReadsAcc | HasRange, Cycles: 9},
	CountExactly: {Name: "CountExactly", Class: Counting, Operands: []Kind{Plane}, Traits: ReadsAcc | HasPoint, Cycles: 9},

	LoadSmall:       {Name: "LoadSmall", Class: Small, Operands: bytes, Cycles: 2},
	StoreSmall:      {Name: "StoreSmall", Class: Small, Operands: []Kind{ByteColumn}, Cycles: 2},
	StoreSmallWhere: {Name: "StoreSmallWhere", Class: Small, Operands: []Kind{BytePlane}, Traits: ReadsA, Cycles: 9},
	AddSmall:        {Name: "AddSmall", Class: Small, Operands: bytes, Cycles: 2},
	SubtractSmall:   {Name: "SubtractSmall", Class: Small, Operands: bytes, Cycles: 2},
	CountSmall:      {Name: "CountSmall", Class: Small, Operands: []Kind{BytePlane}, Traits: HasRange, Cycles: 2},
	SmallWithin:     {Name: "SmallWithin", Class: Small, Traits: GivesMask | HasRange, Cycles: 3},

	And:        {Name: "And", Class: Logic, Traits: combine, Scalar: product, Cycles: 2},
	AndNot:     {Name: "AndNot", Class: Logic, Traits: combine, Scalar: reversed(less), Cycles: 2},
	Or:         {Name: "Or", Class: Logic, Traits: combine, Scalar: greatest, Cycles: 2},
	Xor:        {Name: "Xor", Class: Logic, Traits: combine, Scalar: differs, Cycles: 2},
	Not:        {Name: "Not", Class: Logic, Traits: ReadsA | GivesMask, Scalar: complement, Cycles: 2},
	AndSkip:    {Name: "AndSkip", Class: Logic, Traits: combine | Skips, Scalar: product, Cycles: 4},
	AndNotSkip: {Name: "AndNotSkip", Class: Logic, Traits: combine | Skips, Scalar: reversed(less), Cycles: 4},

	Call:   {Name: "Call", Class: Control, Traits: ReadsA, Cycles: 40},
	Return: {Name: "Return", Class: Control},

	Constant: {Name: "Constant", Class: Abstract, Cost: 1},
	Truth:    {Name: "Truth", Class: Abstract, Traits: GivesMask, Cost: 1},
	Read:     {Name: "Read", Class: Abstract, Cost: 1},
	Position: {Name: "Position", Class: Abstract, Cost: 1},
	Uniform:  {Name: "Uniform", Class: Abstract, Cost: 1},
	Supplied: {Name: "Supplied", Class: Abstract, Cost: 1},
	Select:   {Name: "Select", Class: Abstract, Cost: 1},
	Count:    {Name: "Count", Class: Abstract, Cost: 2}, // for each argument
	Apply:    {Name: "Apply", Class: Abstract, Cost: 50},
	Draw:     {Name: "Draw", Class: Abstract, Cost: 50},
}
