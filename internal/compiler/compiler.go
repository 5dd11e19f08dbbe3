// Package compiler is how package lattice reaches the compiler of package rules, without either
// exporting it to users.
//
// Nothing under internal may import rules, so its types are parameters here: Scope, Section and
// Expression always stand for the types of those names in rules, which registers itself when it is loaded.
package compiler

import (
	"time"

	"github.com/celldevs/celldevs/internal/source"
	"github.com/celldevs/celldevs/internal/vm"
)

// A Target is everything about a cell space and a run that rules are compiled for.
type Target[Scope, Section any] struct {
	Scope     Scope
	Confluent *Section
	// Open is set if reads past the border are undefined.
	Open bool
	// InnerAxis is the axis along which cells are adjacent in memory.
	InnerAxis int
	// Tolerance is absolute, unless there are Scales.
	Tolerance float64
	// Scales, if not nil, scale the default tolerance. They are the largest values that each port,
	// each variable and last the links get other than from rules.
	Scales []float64
	// DoubtTolerance gives warnings where the tolerance may have changed a result.
	DoubtTolerance bool
	// WarnOfLosses gives a notice where arithmetic makes a number undefined, or makes it overflow.
	WarnOfLosses bool
	// TupleWidth is the length of the longest tuple that the space can meet, or 0.
	TupleWidth int
	// Bands is CD++'s quantum, which drops small changes. Quantizers has one element per port.
	Bands      Quantizer
	Quantizers []Quantizer
	// CheckRules makes it a fault for two true rules to disagree.
	CheckRules bool
	// StopOnUndefined makes it a fault for a rule to turn a number into the undefined value, or to overflow.
	StopOnUndefined bool
	// Profiled makes machines count what each rule does, for vm.Costs.
	Profiled bool
}

// A Quantizer has a quantum that is multiplied by Stay after a value that stays in its band,
// and by Leave after one that does not. Quantum 0 is none.
type Quantizer struct {
	Quantum, Stay, Leave float64
	Hysteresis           bool
}

// A Compiler compiles the rules of one cell space. It is given programs and outside values,
// then analyses them together, and then links them. A quantity is a port or, past their number, a variable.
type Compiler[Section, Expression any] interface {
	// Local adds the rules of a zone. If there are none, evaluating a cell is a fault at pos.
	Local(s *Section, pos source.Position) vm.Program
	// Input adds the rules for an input on the linked port with the given index in the scope's inputs.
	// If there are none, the input is the cell's result, after the delay.
	Input(s *Section, port int, delay time.Duration, pos source.Position) vm.Program
	// Formula adds a program that stores an expression in a quantity.
	Formula(e *Expression, quantity int) vm.Program
	// Release adds the quantizer of a port. Its one slot has changed where the cell's own value
	// is sent, and there the program has made that value visible.
	Release(port int) vm.Program
	// Admit declares values that quantities can get other than from rules.
	// The programs may go wrong on any that was not declared.
	Admit(quantities []int, values ...float64)

	// Lookahead bounds from below the delay of anything that a program sends on a neighbour port,
	// and names the rule that sets the bound. It is the longest Duration if nothing is sent.
	Lookahead(p vm.Program) (time.Duration, source.Position)
	// DelaysVaryByCell reports whether any rule can give two cells of a row different delays.
	DelaysVaryByCell() bool
	// ReadsBags reports whether a program looks into the bag of a linked port.
	ReadsBags(p vm.Program) bool
	// IsWhole reports whether a quantity is known to hold only whole numbers, or ?.
	IsWhole(quantity int) bool
	// Planes returns the number of planes that the programs need.
	Planes() int

	// Link compiles the programs for planes of the given length, in which a cell's neighbours lie at
	// the given distances. Where that is faster, a quantity whose every value is a vm.Byte gets planes of those.
	Link(shifts []int, planeLength int, k vm.Kernels) *vm.Code
}

// constructor is the argument of Register. A variable cannot have type parameters.
var constructor any

// Register sets the function that New calls.
func Register[Scope, Section, Expression any](f func(Target[Scope, Section]) Compiler[Section, Expression]) {
	constructor = f
}

// New returns a compiler with no programs.
func New[Expression, Scope, Section any](t Target[Scope, Section]) Compiler[Section, Expression] {
	return constructor.(func(Target[Scope, Section]) Compiler[Section, Expression])(t)
}
