package rules

import "github.com/celldevs/celldevs/rules/internal/kernel"

const (
	// StripCells is the number of adjacent cells in a strip: one cache line of a plane.
	StripCells = kernel.StripCells
	// Lanes is the number of cells in a batch. Lane i is cell i%8 of strip i/8, and bit i of a mask.
	Lanes = kernel.Lanes
	// SweepWords is the most words that one Sweep takes.
	SweepWords = kernel.SweepWords
)

type (
	// Strips are the places in a plane of a batch's strips.
	Strips = [kernel.BatchStrips]int32
	// A Column has a number for each lane of a batch.
	Column = [Lanes]float64
	// A Word is some lanes of the 64 adjacent cells from 64 times its Index on.
	Word = kernel.Word
	// A Move stores some lanes of one column in another.
	Move = kernel.Move
	// A Byte is a whole number from -127 to 127 other than -0, or the undefined value.
	Byte = kernel.Byte
	// Kernels are the vector routines for one kind of processor. All give the same bits.
	Kernels = kernel.Set
)

// ByteOf returns the Byte for a number that has one.
func ByteOf(x float64) Byte { return kernel.ByteOf(x) }

// KernelSets returns the names of the kernels that this processor runs, best first.
func KernelSets() []string {
	var names []string
	for _, set := range kernel.Available() {
		names = append(names, set.Name())
	}
	return names
}

// KernelsNamed returns the kernels of that name, or the best ones if name is empty.
func KernelsNamed(name string) (Kernels, error) { return kernel.Named(name) }
