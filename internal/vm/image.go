package vm

import "github.com/celldevs/celldevs/internal/vm/isa"

// An Image is the programs of one cell space as the compiler leaves them, with the layout of the
// memory that they work on: columns, scalars, row tables and planes, in that order.
type Image struct {
	Programs []ProgramImage
	// Size is the length of the memory, and Masks the number of masks.
	Size, Masks int
	// Constants are the first values of the scalars, which start at the offset FirstScalar.
	Constants   []float64
	FirstScalar int
	// Rows computes, from the coordinates of a row, what RowTables hold.
	Rows      Formula
	RowTables []RowTable
	Planes    map[PlaneID]PlaneLayout
	// PlaneLength is the number of cells in each plane.
	PlaneLength int
	// Fields is the number of planes that hold one value, and Inputs the number of linked ports.
	Fields, Inputs int
}

// A Program is an index into Image.Programs.
type Program int

// A ProgramImage is one program, with where it takes its inputs and leaves its results.
type ProgramImage struct {
	Code []isa.Instruction
	// NewCaller returns what carries out the program's Call instructions on one machine.
	NewCaller func(*Machine) Caller
	// Uniforms computes the Scalars that change from batch to batch.
	Uniforms Formula
	Scalars  []Scalar
	Slots    []SlotLayout
	// Cleared is the number of masks after the first that must be empty when a run starts.
	// The machine never clears the others, so a program may keep one from run to run.
	Cleared int
	// Under combined delays, Tag is a column with an index into Choices for each lane with a result.
	Tag     isa.Operand
	Choices []Choice
}

// A Formula computes, one number at a time, values that are the same for many cells.
type Formula interface {
	// Room is the length of the values that Compute needs.
	Room() int
	// Compute fills values. The inputs are the uniforms, or the coordinates of a row.
	Compute(values, inputs []float64)
}

// A Scalar is an offset in memory, and the index of the value of ProgramImage.Uniforms that fills it.
type Scalar struct{ Offset, Value int }

// A RowTable has one number per strip, for a value that is the same along a row.
type RowTable struct {
	Offset int
	// Value indexes the values of Image.Rows.
	Value int
	// Advances marks the coordinate along the row, which grows from strip to strip.
	Advances bool
}

// A SlotLayout is where a run leaves one result per lane.
type SlotLayout struct {
	Port    int
	Changed isa.Mask
	// Fields are columns; Delay is a column, a scalar or a row table.
	Fields []isa.Operand
	Delay  isa.Operand
	// Uniform is set if the value is one number for all cells.
	Uniform bool
}

// A Choice is the delay that a rule chose under combined delays.
type Choice struct {
	Inertial, Direct bool
	// From and To select pending outputs, counting from 1 in the order in which they were made,
	// or from the newest backwards if FromEnd. Selects is false if the rule has no selection.
	From, To         int
	FromEnd, Selects bool
}
