package vm

import "github.com/celldevs/celldevs/internal/vm/kernel"

// Kernels are the routines of one back end for one kind of processor. All give the same bits.
type Kernels interface {
	Name() string
	Link(program []kernel.Instruction) *kernel.Code
	Scatter(plane []float64, strips *Strips, lanes uint64, column *Column)
	Gather(column *Column, plane []float64, strips *Strips)
	Fill(plane []float64, strips *Strips, lanes uint64, x float64)
	Match(plane []float64, strips *Strips, x float64) uint64
	Same(column *Column, x float64) uint64
	Copy(dst, src *Column)
	Apply(moves []Move)
	Narrow(to *[Lanes]Byte, from *Column, lanes uint64)
	Widen(to *Column, from *[Lanes]Byte)
	OrShifted(to, from []uint64, shift uint)
}

// Portable returns the kernels that are written in Go.
func Portable() Kernels { return kernel.Set{} }

// KernelSets returns the kernels that this build runs on this processor, best first.
func KernelSets() []Kernels {
	var sets []Kernels
	for _, set := range kernel.Available() {
		sets = append(sets, set)
	}
	return sets
}

// KernelsNamed returns the kernels of that name, or the best ones if name is empty.
func KernelsNamed(name string) (Kernels, error) { return kernel.Named(name) }
