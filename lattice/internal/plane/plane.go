// Package plane reads and writes a plane of a tile as numbers, whether it holds those or bytes.
package plane

import (
	"math/bits"

	"github.com/celldevs/celldevs/rules"
)

// A Plane has a number for each place of a tile.
type Plane struct {
	// Numbers is nil in a plane of bytes.
	Numbers []float64
	bytes   []rules.Byte
	kernels rules.Kernels
}

// Of returns a machine's plane, or nil if its programs have no use for it.
func Of(m *rules.Machine, role rules.Role, index int, k rules.Kernels) *Plane {
	numbers, bytes := m.Plane(role, index), m.BytePlane(role, index)
	if numbers == nil && bytes == nil {
		return nil
	}
	return &Plane{numbers, bytes, k}
}

// numbers is Byte.Float as a table, since the compiler does not inline that from here.
var numbers = func() (table [256]float64) {
	for i := range table {
		table[i] = rules.Byte(i).Float()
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
		p.bytes[place] = rules.ByteOf(x)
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
		for ; len(row) >= rules.Lanes; row, place = row[rules.Lanes:], place+rules.Lanes {
			p.kernels.Widen((*rules.Column)(row), p.word(place))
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
		for ; len(row) >= rules.Lanes; row, place = row[rules.Lanes:], place+rules.Lanes {
			p.Narrow(place, ^uint64(0), (*rules.Column)(row))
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

func (p *Plane) word(place int) *[rules.Lanes]rules.Byte {
	return (*[rules.Lanes]rules.Byte)(p.bytes[place:])
}

// Narrow stores some lanes of a column in a plane of bytes, from a place on.
func (p *Plane) Narrow(place int, lanes uint64, column *rules.Column) {
	p.kernels.Narrow(p.word(place), column, lanes)
}

// Scatter stores some lanes of a column in the strips of a batch.
func (p *Plane) Scatter(strips *rules.Strips, lanes uint64, column *rules.Column) {
	if p.bytes == nil {
		p.kernels.Scatter(p.Numbers, strips, lanes, column)
		return
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) % rules.Lanes
		p.bytes[placeOf(strips, lane)] = rules.ByteOf(column[lane])
	}
}

// Fill stores a number in some lanes of a batch.
func (p *Plane) Fill(strips *rules.Strips, lanes uint64, x float64) {
	if p.bytes == nil {
		p.kernels.Fill(p.Numbers, strips, lanes, x)
		return
	}
	for b := rules.ByteOf(x); lanes != 0; lanes &= lanes - 1 {
		p.bytes[placeOf(strips, bits.TrailingZeros64(lanes)%rules.Lanes)] = b
	}
}

// Gather loads every lane of a column from the strips of a batch.
func (p *Plane) Gather(column *rules.Column, strips *rules.Strips) {
	if p.bytes == nil {
		p.kernels.Gather(column, p.Numbers, strips)
		return
	}
	type strip = [rules.StripCells]rules.Byte
	var gathered [rules.Lanes]rules.Byte
	for i, at := range strips {
		*(*strip)(gathered[i*rules.StripCells:]) = strip(p.bytes[int(at)*rules.StripCells:])
	}
	p.kernels.Widen(column, &gathered)
}

func placeOf(strips *rules.Strips, lane int) int {
	return int(strips[lane/rules.StripCells])*rules.StripCells + lane%rules.StripCells
}
