// Package plane reads and writes a plane of a tile as numbers, whether it holds those or bytes.
package plane

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
)

// A Plane has a number for each place of a tile.
type Plane struct {
	// Numbers is nil in a plane of bytes.
	Numbers []float64
	bytes   []vm.Byte
	kernels vm.Kernels
	// gathered is here since, as an argument of the kernels, it cannot be on the stack.
	gathered [vm.Lanes]vm.Byte
}

// Of returns a machine's plane, or nil if its programs have no use for it.
func Of(m *vm.Machine, role vm.Role, index int, k vm.Kernels) *Plane {
	numbers, bytes := m.Plane(role, index), m.BytePlane(role, index)
	if numbers == nil && bytes == nil {
		return nil
	}
	return &Plane{Numbers: numbers, bytes: bytes, kernels: k}
}

// numbers is Byte.Float as a table, since the compiler does not inline that from here.
var numbers = func() (table [256]float64) {
	for i := range table {
		table[i] = vm.Byte(i).Float()
	}
	return table
}()

// At returns the number at a place.
func (p *Plane) At(place int) float64 {
	if p.bytes != nil {
		return numbers[uint8(p.bytes[place])]
	}
	return p.Numbers[place]
}

// Set changes the number at a place.
func (p *Plane) Set(place int, x float64) {
	if p.bytes != nil {
		p.bytes[place] = vm.ByteOf(x)
	} else {
		p.Numbers[place] = x
	}
}

// Read fills a row with the numbers that lie step apart from a place on.
func (p *Plane) Read(row []float64, place, step int) {
	switch {
	case step == 1 && p.bytes == nil:
		copy(row, p.Numbers[place:])
		return
	case step == 1:
		for ; len(row) >= vm.Lanes; row, place = row[vm.Lanes:], place+vm.Lanes {
			p.kernels.Widen((*vm.Column)(row), p.word(place))
		}
	}
	for i := range row {
		row[i] = p.At(place + i*step)
	}
}

// Write is the inverse of Read.
func (p *Plane) Write(row []float64, place, step int) {
	switch {
	case step == 1 && p.bytes == nil:
		copy(p.Numbers[place:], row)
		return
	case step == 1:
		for ; len(row) >= vm.Lanes; row, place = row[vm.Lanes:], place+vm.Lanes {
			p.Narrow(place, ^uint64(0), (*vm.Column)(row))
		}
	}
	for i, x := range row {
		p.Set(place+i*step, x)
	}
}

// Copy takes some adjacent cells from another plane of the same quantity.
func (p *Plane) Copy(place int, from *Plane, first, cells int) {
	if p.bytes != nil {
		copy(p.bytes[place:], from.bytes[first:][:cells])
	} else {
		copy(p.Numbers[place:], from.Numbers[first:][:cells])
	}
}

func (p *Plane) word(place int) *[vm.Lanes]vm.Byte {
	return (*[vm.Lanes]vm.Byte)(p.bytes[place:])
}

// Narrow stores some lanes of a column in a plane of bytes, from a place on.
func (p *Plane) Narrow(place int, lanes uint64, column *vm.Column) {
	p.kernels.Narrow(p.word(place), column, lanes)
}

// Scatter stores some lanes of a column in the strips of a batch.
func (p *Plane) Scatter(strips *vm.Strips, lanes uint64, column *vm.Column) {
	if p.bytes == nil {
		p.kernels.Scatter(p.Numbers, strips, lanes, column)
		return
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) % vm.Lanes
		p.bytes[placeOf(strips, lane)] = vm.ByteOf(column[lane])
	}
}

// Fill stores a number in some lanes of a batch.
func (p *Plane) Fill(strips *vm.Strips, lanes uint64, x float64) {
	if p.bytes == nil {
		p.kernels.Fill(p.Numbers, strips, lanes, x)
		return
	}
	for b := vm.ByteOf(x); lanes != 0; lanes &= lanes - 1 {
		p.bytes[placeOf(strips, bits.TrailingZeros64(lanes)%vm.Lanes)] = b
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
		*(*strip)(p.gathered[i*vm.StripCells:]) = strip(p.bytes[int(at)*vm.StripCells:])
	}
	p.kernels.Widen(column, &p.gathered)
}

func placeOf(strips *vm.Strips, lane int) int {
	return int(strips[lane/vm.StripCells])*vm.StripCells + lane%vm.StripCells
}
