// Package lattice runs a cell space as tiles, each a process of the conservative protocol.
package lattice

import (
	"time"

	"github.com/celldevs/celldevs/rules"
)

// A Space describes a cell space. A run only reads it, so runs can share one.
type Space struct {
	Name string
	Pos  rules.Position
	// Scope gives the size, neighbourhood, ports, variables and kind of delay.
	rules.Scope
	Border Border
	// DefaultDelay delays an input that has no rules.
	DefaultDelay time.Duration
	// PortValues and VariableValues hold the initial values, one Field per port and variable.
	PortValues, VariableValues []Field
	// Local holds the rules of the cells outside every zone; it may be nil.
	Local *rules.Section
	// Confluent, if not nil, chooses the inputs of a cell whose events collide.
	Confluent *rules.Section
	// Zones later in the list override earlier ones.
	Zones []Zone
	// Entries and Exits are the linked cell ports: the formalism's Xlist and Ylist.
	Entries []Entry
	Exits   []Exit
	Stimuli []Stimulus
	// Quantizers is empty, or has one element per port.
	Quantizers []Quantizer
}

// A Cell is a cell's number in cell order, in which the last index runs fastest.
type Cell int64

// A Box holds the cells from Low to High, both included.
type Box struct{ Low, High []int }

// Border says what lies past the edge of a space.
type Border uint8

const (
	// Open borders read as undefined.
	Open Border = iota
	// Wrapped borders join opposite sides.
	Wrapped
	// NoFlux borders mirror the cells inside: index -1 reads index 0, and -2 reads 1.
	NoFlux
)

// A Field gives every cell a value. Its parts apply in order, later over earlier.
type Field struct {
	Fill rules.Value
	// Formula, if not nil, is evaluated for every cell.
	Formula *rules.Expression
	// Dense, if not nil, has a number for every cell, in cell order.
	Dense []float64
	Cells []CellValue
}

// A CellValue is the value of one cell.
type CellValue struct {
	Cell  Cell
	Value rules.Value
}

// A Zone gives other rules to some boxes inside the space.
type Zone struct {
	Boxes []Box
	Rules *rules.Section
}

// An Entry is an input port of one cell; each pair of cell and port is listed once.
type Entry struct {
	Cell Cell
	Port string
	// Rules run on an input; if nil, the input is the cell's result.
	Rules *rules.Section
}

// An Exit is a linked output port of one cell; each pair of cell and port is listed once.
type Exit struct {
	Cell Cell
	Port Port
}

// A Port indexes Scope.Ports, and past their end Scope.Sends.
type Port int32

// A Stimulus makes the cells of a box send a value, after whatever else they send in the
// first round of that time. It does so Count times, Period apart.
type Stimulus struct {
	Box        Box
	Port       Port
	Value      float64
	At, Period time.Duration
	Count      int64
}

// A Quantizer decides which changes of a port the neighbours see. Quantum 0 means all.
type Quantizer struct {
	Kind           QuantizerKind
	Quantum, Ratio float64
}

// QuantizerKind is a way to quantize.
type QuantizerKind uint8

const (
	// Fixed sends a value when it enters another band of the quantum's width.
	Fixed QuantizerKind = iota
	// Hysteresis is Fixed, but a value that turns back must go a quantum further.
	Hysteresis
	// Dynamic1 shrinks a cell's quantum by Ratio while the value stays in its band, and grows it when it leaves.
	Dynamic1
	// Dynamic2 does the opposite.
	Dynamic2
)

// Cells returns the number of cells.
func (s *Space) Cells() int64 {
	n := int64(1)
	for _, size := range s.Size {
		n *= int64(size)
	}
	return n
}

// CellAt returns the cell with the given coordinates, which must lie in the space.
func (s *Space) CellAt(coordinates []int) Cell {
	var c Cell
	for axis, size := range s.Size {
		c = c*Cell(size) + Cell(coordinates[axis])
	}
	return c
}

// Coordinates appends those of a cell to dst.
func (s *Space) Coordinates(dst []int, c Cell) []int {
	start := len(dst)
	dst = append(dst, s.Size...)
	for axis := len(s.Size) - 1; axis >= 0; axis-- {
		size := Cell(s.Size[axis])
		dst[start+axis] = int(c % size)
		c /= size
	}
	return dst
}
