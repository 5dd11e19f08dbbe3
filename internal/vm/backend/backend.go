// Package backend is the interface between the machine and the code that carries out its instructions.
//
// A back end is a package that offers one or more sets of Kernels. All sets give the same bits, NaN
// payloads aside. The tests here hold every set that package vm lists to that.
package backend

import "github.com/celldevs/celldevs/internal/vm/isa"

type (
	// Strips are the indices in a plane of a batch's strips. Lane i is the plane's cell 8*strips[i/8]+i%8.
	Strips = [isa.BatchStrips]int32
	// column has a number for each lane of a batch.
	column = [isa.Lanes]float64
)

// Kernels are one way to run programs and to move numbers. Values must be comparable.
//
// A masked store, in a program or a move, may rewrite a strip's other cells with the bits that they
// hold. Nothing reaches outside a slice: it panics instead.
type Kernels interface {
	// Name is what users call the set.
	Name() string
	// Link prepares a program to run, and does not keep the slice. Its end acts as a Return.
	// It panics if the program is malformed.
	Link(program []isa.Instruction) Program
	// HasBytes reports whether the set has instructions on bytes of its own. Link takes them either way.
	HasBytes() bool

	// Scatter stores some lanes of a column in a plane.
	Scatter(plane []float64, strips *Strips, lanes uint64, from *column)
	// Gather loads every lane of a column from a plane.
	Gather(to *column, plane []float64, strips *Strips)
	// Fill stores the bits of x in some lanes of a plane.
	Fill(plane []float64, strips *Strips, lanes uint64, x float64)
	// Match returns the lanes of a plane that hold the bits of x.
	Match(plane []float64, strips *Strips, x float64) uint64
	// Same returns the lanes of a column that hold the bits of x.
	Same(from *column, x float64) uint64
	// Copy copies a column.
	Copy(to, from *column)
	// Apply makes the moves in order.
	Apply(moves []Move)
	// Narrow stores some lanes of a column, which all have a Byte.
	Narrow(to *[isa.Lanes]isa.Byte, from *column, lanes uint64)
	// Widen fills a column.
	Widen(to *column, from *[isa.Lanes]isa.Byte)
	// OrShifted wakes cells: it adds to a bitmap the bits of another, which is a word longer, from one of its first 64 on.
	OrShifted(to, from []uint64, shift uint)
}

// A Program is linked code. Any number of goroutines may run it at once.
type Program interface {
	// Kernels names the set that really runs the program. It is a slower one than was asked for if Link had to fall back.
	Kernels() string
	// Run evaluates the lanes of s.Masks[0].
	//
	// It may split the batch into parts of whole strips, and take each through the whole program.
	// Skips and Calls then see only the lanes of the current part, and a part with no lane to
	// evaluate may be left out, its masks and columns untouched.
	Run(s *State, caller Caller)
	// Loop returns what runs the program over blocks. EachWord does so for any program.
	Loop(b *Block) Loop
}

// A State is what a program works on.
type State struct {
	// Memory holds scalars, columns, row tables and planes.
	Memory []float64
	// Masks[0] holds the lanes to evaluate when a run starts. Other lanes hold any bits,
	// and their results may be anything, but a masked store never changes them.
	Masks []uint64
	// Strips are all valid; one that has no lane to evaluate may repeat another.
	Strips *Strips
}

// A Caller carries out the Call instructions of a program.
type Caller interface {
	// Call does the work of that number for the given lanes.
	Call(number int, lanes uint64)
}

// A Move stores some lanes of one column in another, which may lie anywhere in a plane.
type Move struct {
	To, From *column
	Lanes    uint64
}
