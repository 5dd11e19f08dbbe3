// Package vm is the machine that a lattice runs. It takes an Image from the compiler, links it
// for one set of Kernels, and evaluates batches of 64 cells in the memory of a tile.
//
// It knows no rule. What a program cannot do with instructions, the compiler supplies as Go
// functions: a Formula for values that many cells share, and a Caller for work done lane by lane.
//
// Below it, isa is the instruction set, backend the interface of the back ends portable and amd64,
// executable the memory for their JITs, and scalar and draw the arithmetic on one number.
package vm

import (
	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

const (
	// StripCells is the number of adjacent cells in a strip: one cache line of a plane.
	StripCells = isa.StripCells
	// Lanes is the number of cells in a batch. Lane i is cell i%8 of strip i/8, and bit i of a mask.
	Lanes = isa.Lanes
	// BlockWords is the most words that RunBlock takes.
	BlockWords = backend.BlockWords
)

type (
	// Strips are the indices in a plane of a batch's strips.
	Strips = backend.Strips
	// A Column has a number for each lane of a batch.
	Column = [Lanes]float64
	// A Word is some lanes of the 64 adjacent cells from 64 times its Index on.
	Word = backend.Word
	// A Move stores some lanes of one column in another.
	Move = backend.Move
	// A Byte is a whole number from -127 to 127 other than -0, or the undefined value.
	Byte = isa.Byte
	// A Caller does, for some lanes, the work that a program hands to Go code.
	Caller = backend.Caller
)

// ByteOf returns the Byte for a number that has one.
func ByteOf(x float64) Byte { return isa.ByteOf(x) }
