// Package plane holds the state of a tile's cells, as one array for each number that a cell has.
// It reads and writes a plane as numbers, whether that holds numbers or bytes.
package plane

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
)

// A Plane has a number for each cell of a tile and its halo.
type Plane struct {
	// Numbers is nil in a plane of bytes.
	Numbers []float64
	bytes   []vm.Byte
	kernels vm.Kernels
	// strips is room for Gather.
	strips [vm.Lanes]vm.Byte
}

// OfNumbers returns the plane that is made of some numbers.
func OfNumbers(numbers []float64, k vm.Kernels) *Plane { return &Plane{Numbers: numbers, kernels: k} }

// OfBytes returns the plane that is made of some bytes.
func OfBytes(bytes []vm.Byte, k vm.Kernels) *Plane { return &Plane{bytes: bytes, kernels: k} }

// numbers is Byte.Float as a table, since the compiler does not inline that from here.
var numbers = func() (table [256]float64) {
	for i := range table {
		table[i] = vm.Byte(i).Float()
	}
	return table
}()

// At returns the number at an index.
func (p *Plane) At(index int) float64 {
	if p.bytes != nil {
		return numbers[uint8(p.bytes[index])]
	}
	return p.Numbers[index]
}

// Set changes the number at an index.
func (p *Plane) Set(index int, x float64) {
	if p.bytes != nil {
		p.bytes[index] = vm.ByteOf(x)
	} else {
		p.Numbers[index] = x
	}
}

// Read fills a row with the numbers that lie step apart from an index on.
func (p *Plane) Read(row []float64, index, step int) {
	switch {
	case step == 1 && p.bytes == nil:
		copy(row, p.Numbers[index:])
		return
	case step == 1:
		for ; len(row) >= vm.Lanes; row, index = row[vm.Lanes:], index+vm.Lanes {
			p.kernels.Widen((*vm.Column)(row), p.word(index))
		}
	}
	for i := range row {
		row[i] = p.At(index + i*step)
	}
}

// Write is the inverse of Read.
func (p *Plane) Write(row []float64, index, step int) {
	switch {
	case step == 1 && p.bytes == nil:
		copy(p.Numbers[index:], row)
		return
	case step == 1:
		for ; len(row) >= vm.Lanes; row, index = row[vm.Lanes:], index+vm.Lanes {
			p.Narrow(index, ^uint64(0), (*vm.Column)(row))
		}
	}
	for i, x := range row {
		p.Set(index+i*step, x)
	}
}

// Copy takes some adjacent cells from another plane of the same quantity.
func (p *Plane) Copy(index int, from *Plane, first, cells int) {
	if p.bytes != nil {
		copy(p.bytes[index:], from.bytes[first:][:cells])
	} else {
		copy(p.Numbers[index:], from.Numbers[first:][:cells])
	}
}

func (p *Plane) word(index int) *[vm.Lanes]vm.Byte {
	return (*[vm.Lanes]vm.Byte)(p.bytes[index:])
}

// Narrow stores some lanes of a column in a plane of bytes, from an index on.
func (p *Plane) Narrow(index int, lanes uint64, column *vm.Column) {
	p.kernels.Narrow(p.word(index), column, lanes)
}

// Scatter stores some lanes of a column in the strips of a batch.
func (p *Plane) Scatter(strips *vm.Strips, lanes uint64, column *vm.Column) {
	if p.bytes == nil {
		p.kernels.Scatter(p.Numbers, strips, lanes, column)
		return
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) % vm.Lanes
		p.bytes[indexOf(strips, lane)] = vm.ByteOf(column[lane])
	}
}

// Fill stores a number in some lanes of a batch.
func (p *Plane) Fill(strips *vm.Strips, lanes uint64, x float64) {
	if p.bytes == nil {
		p.kernels.Fill(p.Numbers, strips, lanes, x)
		return
	}
	for b := vm.ByteOf(x); lanes != 0; lanes &= lanes - 1 {
		p.bytes[indexOf(strips, bits.TrailingZeros64(lanes)%vm.Lanes)] = b
	}
}

// FillSet stores a number in the cells of a set.
func (p *Plane) FillSet(cells bitmap.Bitmap, x float64) {
	for batch, lanes := range cells.Batches() {
		p.Fill(&batch.Strips, lanes, x)
	}
}

// FillOutside stores a number in the cells that are not in a set.
func (p *Plane) FillOutside(cells bitmap.Bitmap, x float64) {
	var batch bitmap.Batch
	for word, lanes := range cells {
		if ^lanes != 0 {
			batch.SetWord(word)
			p.Fill(&batch.Strips, ^lanes, x)
		}
	}
}

// Gather loads every lane of a column from the strips of a batch.
func (p *Plane) Gather(column *vm.Column, strips *vm.Strips) {
	if p.bytes == nil {
		p.kernels.Gather(column, p.Numbers, strips)
		return
	}
	type strip = [vm.StripCells]vm.Byte
	for i, at := range strips {
		*(*strip)(p.strips[i*vm.StripCells:]) = strip(p.bytes[int(at)*vm.StripCells:])
	}
	p.kernels.Widen(column, &p.strips)
}

func indexOf(strips *vm.Strips, lane int) int {
	return int(strips[lane/vm.StripCells])*vm.StripCells + lane%vm.StripCells
}
