// Package reference is a second simulator, kept as plain as possible so that tests can hold the
// engine against it: one object per cell, explicit bags, a tree-walking evaluator and one
// event list. It has its own model types, which print themselves as model files, so the
// parser and the loader are under test too. Only random draws and the bits of inexact
// functions come from the product.
package reference

import (
	"math"
	"slices"
	"time"
)

// A Model is the top model, its events and the settings of its run.
type Model struct {
	Exact      bool
	Parameters []*Expr // each a Named number
	Components []*Component
	Links      []Link
	Events     []Event

	Seed uint64
	// Tolerance is nil for the default. ToleranceKey writes it in the model file, and not in the run's options.
	Tolerance    *float64
	ToleranceKey bool
	// Bands is the quantum of CD++'s command line.
	Bands Quantizer
	// StopOnUndefined makes it a fault for a rule to make a number undefined or infinite,
	// and CheckRules for two true rules to disagree.
	StopOnUndefined, CheckRules bool
	// MaxRounds, unless it is 0, limits the rounds of one time.
	MaxRounds int64
	// Until is the inclusive stop time.
	Until time.Duration
}

// Forever is the time that never comes.
const Forever time.Duration = math.MaxInt64

// A Component is a Space or a Generator.
type Component struct {
	Name      string
	Space     *Space
	Generator *Generator
	// Nested puts the component in a coupled model of its own, which must change nothing.
	Nested bool
}

// A Generator sends a count at a constant period, until it gets an input.
type Generator struct {
	Seconds            float64
	Initial, Increment int
}

// An Endpoint is a port of a cell, of a Generator or, if Component is empty, of the top model.
type Endpoint struct {
	Component string
	Cell      []int
	Port      string
}

// A Link carries values within a round.
type Link struct{ From, To Endpoint }

// An Event is a line of the event file.
type Event struct {
	Time  time.Duration
	Port  string
	Value Value
}

// Border is the value of the key border.
type Border string

// The borders.
const (
	Open    Border = "nowrapped"
	Wrapped Border = "wrapped"
	NoFlux  Border = "noflux"
)

// DelayKind names the delay of a space or, in a Combined space, of a rule.
type DelayKind string

// The kinds of delay. A rule's is Bare unless its space's is Combined.
const (
	Bare      DelayKind = ""
	Transport DelayKind = "transport"
	Inertial  DelayKind = "inertial"
	Combined  DelayKind = "combined"
	RiseFall  DelayKind = "riseFall"
	Direct    DelayKind = "direct"
)

// Main is the port that every cell has.
const Main = "out"

// A Space is a cell space.
type Space struct {
	Size   []int
	Border Border
	Delay  DelayKind
	// DefaultDelay is in milliseconds.
	DefaultDelay int
	Neighbours   [][]int
	// Shape, if set, is written instead of Neighbours, as in "moore 1".
	Shape string
	// Ports begins with Main.
	Ports, Variables []string

	// Initial values, later over earlier.
	Initial       Value
	Rows          []Row
	DigitRows     []Row
	Cells         []CellValue
	Map           []float64
	StateValues   []Value
	CellVariables []CellVariables
	Fields        []Field

	Local, Confluent *Section
	Zones            []Zone
	PortRules        []PortRules
	Stimuli          []Stimulus
	Quantizers       []PortQuantizer
}

// A Row is an initialRow or, with only digits and undefined values, an initialRowValue.
type Row struct {
	Index  int
	Values []float64
}

// A CellValue is a line of a value file.
type CellValue struct {
	Cell  []int
	Value Value
}

// CellVariables is a line of a variable file.
type CellVariables struct {
	Cell   []int
	Values []Value
}

// A Field is the key initial: a Formula, a Table with a number for each cell, or else Fill.
type Field struct {
	Target  string
	Formula *Expr
	Table   []float64
	Fill    Value
}

// A Box holds the cells from Low to High, both included.
type Box struct{ Low, High []int }

// A Zone gives other rules to a box.
type Zone struct {
	Box   Box
	Rules *Section
}

// PortRules run when a cell gets an input on a port.
type PortRules struct {
	Cell  []int
	Port  string
	Rules *Section
}

// A Stimulus makes a box send a value Times times, Period apart.
type Stimulus struct {
	Box        Box
	Port       string
	Value      float64
	At, Period time.Duration
	Times      int
}

// QuantizerKind is the value of the key quantizer.
type QuantizerKind string

// The quantizers.
const (
	Fixed      QuantizerKind = "fixed"
	Hysteresis QuantizerKind = "hysteresis"
	Dynamic1   QuantizerKind = "dynamic1"
	Dynamic2   QuantizerKind = "dynamic2"
)

// A Quantizer with Quantum 0 lets everything pass.
type Quantizer struct {
	Kind           QuantizerKind
	Quantum, Ratio float64
}

// A PortQuantizer quantizes one port or, if Port is empty, each that has none of its own.
type PortQuantizer struct {
	Port string
	Quantizer
}

// QuantizerOf returns the quantizer that applies to a port.
func (s *Space) QuantizerOf(port string) Quantizer {
	var common Quantizer
	for _, q := range s.Quantizers {
		if q.Port == port {
			return q.Quantizer
		}
		if q.Port == "" {
			common = q.Quantizer
		}
	}
	return common
}

// Targets lists the ports, and then the variables with their dollar signs.
func (s *Space) Targets() []string {
	targets := slices.Clone(s.Ports)
	for _, name := range s.Variables {
		targets = append(targets, "$"+name)
	}
	return targets
}

// Count returns the number of cells.
func (s *Space) Count() int {
	n := 1
	for _, size := range s.Size {
		n *= size
	}
	return n
}

// Coordinates returns those of the cell with an index in cell order.
func (s *Space) Coordinates(index int) []int {
	at := make([]int, len(s.Size))
	for axis, size := range slices.Backward(s.Size) {
		at[axis], index = index%size, index/size
	}
	return at
}

// Index is the inverse of Coordinates.
func (s *Space) Index(at []int) int {
	index := 0
	for axis, size := range s.Size {
		index = index*size + at[axis]
	}
	return index
}

// Sections returns every rule section of the space once.
func (s *Space) Sections() []*Section {
	var all []*Section
	add := func(section *Section) {
		for ; section != nil && !slices.Contains(all, section); section = section.Else {
			all = append(all, section)
		}
	}
	add(s.Local)
	add(s.Confluent)
	for _, zone := range s.Zones {
		add(zone.Rules)
	}
	for _, p := range s.PortRules {
		add(p.Rules)
	}
	return all
}

// reach returns the index of the cell at an offset from another, if there is one.
func (s *Space) reach(from, offset []int) (index int, ok bool) {
	for axis, size := range s.Size {
		i := from[axis] + offset[axis]
		for i < 0 || i >= size {
			switch {
			case s.Border == Open:
				return 0, false
			case s.Border == Wrapped:
				i = (i + size) % size
			case i < 0:
				i = -1 - i
			default:
				i = 2*size - 1 - i
			}
		}
		index = index*size + i
	}
	return index, true
}

func (b Box) holds(at []int) bool {
	for axis, i := range at {
		if i < b.Low[axis] || i > b.High[axis] {
			return false
		}
	}
	return true
}
