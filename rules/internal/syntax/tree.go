package syntax

import (
	"github.com/celldevs/celldevs/rules/internal/function"
	"github.com/celldevs/celldevs/rules/random"
)

// MainPort names a cell's main value, however the text spelt it.
const MainPort = "out"

// ThisPort stands for the input port that fired.
const ThisPort = "thisport"

// A Rule is result, assignments, delay and condition.
type Rule struct {
	Pos Position
	// Results are in written order; a plain result is one assignment to MainPort.
	Results     []Result
	Assignments []Assignment
	Delay       Delay
	Condition   Expr
}

// A Result is one statement of a rule's result list. Exactly one of Port and Input is
// set, or neither for a send that stands as a statement.
type Result struct {
	Pos  Position
	Port string
	// Input is the *Neighbour or *PortValue that a confluent rule chooses.
	Input Expr
	Value Expr
}

// An Assignment sets a state variable.
type Assignment struct {
	Pos      Position
	Variable string
	Value    Expr
}

// DelayKind is the delay that a rule asks for by name.
type DelayKind uint8

const (
	Bare      DelayKind = iota // d
	Transport                  // transport(d)
	Inertial                   // inertial(d), inertial(d, selection)
	RiseFall                   // riseFall(up, down)
	Direct                     // direct
)

// A Selection picks pending outputs, counted from 1 in the order in which they were made,
// or from the newest backwards if FromEnd. The zero Selection is none.
type Selection struct {
	From, To int
	FromEnd  bool
}

// A Delay is in milliseconds. Length is nil for Direct and in a confluent rule.
type Delay struct {
	Pos       Position
	Kind      DelayKind
	Length    Expr
	Fall      Expr // RiseFall only
	Selection Selection
}

// An Expr is a number, a tuple or a condition. The parser has already told conditions
// from the rest. A name given by let shares one Expr among its uses.
type Expr interface{ Position() Position }

// At gives a node its position.
type At struct{ Pos Position }

// Position returns where the node was written.
func (a At) Position() Position { return a.Pos }

// Operator is a binary operator.
type Operator uint8

const (
	Add Operator = iota
	Subtract
	Multiply
	Divide
	Equal
	NotEqual
	Less
	Greater
	LessOrEqual
	GreaterOrEqual
	And
	Or
	Xor
	Imp
	Eqv
)

// Logic is a value of three-valued logic.
type Logic uint8

const (
	False Logic = iota
	True
	Undefined
)

// Statistic is what a rule asks of a bag.
type Statistic uint8

const (
	BagCount Statistic = iota
	BagSum
	BagMin
	BagMax
	BagFirst
	BagLast
)

type (
	// Number is a literal, a named constant or a parameter; NaN is the undefined value.
	Number struct {
		At
		Value float64
		// Written is the literal in double precision, before any rounding.
		Written float64
		// Bracketed marks a number alone in brackets, which looks like an offset in one dimension.
		Bracketed bool
	}
	// Truth is t, f or ? as a condition.
	Truth struct {
		At
		Value Logic
	}
	// Neighbour reads a port of the cell at an offset.
	Neighbour struct {
		At
		Offset []int
		Port   string
	}
	// Variable reads a state variable; Name has no dollar sign.
	Variable struct {
		At
		Name string
	}
	// Time is the current time in milliseconds.
	Time struct{ At }
	// CellPos is a coordinate of the cell.
	CellPos struct {
		At
		Axis Expr
	}
	// Count is stateCount; trueCount, falseCount and undefCount count 1, 0 and ?.
	Count struct {
		At
		Value Expr
		Port  string
	}
	// PortValue is the last input on a linked port, or on ThisPort.
	PortValue struct {
		At
		Port string
	}
	// Bag looks into the values that came in this round from a *Neighbour or on a *PortValue's port.
	Bag struct {
		At
		Statistic Statistic
		Of        Expr
	}
	// Send outputs a value on a linked port at once, and gives 0.
	Send struct {
		At
		Port  string
		Value Expr
	}
	// Tuple is [a, b, …].
	Tuple struct {
		At
		Elements []Expr
	}
	// Element is x!k.
	Element struct {
		At
		Of    Expr
		Index int
	}
	// Binary is arithmetic, a comparison or a connective. Unary minus is -1 * x.
	Binary struct {
		At
		Op   Operator
		X, Y Expr
	}
	// Not negates a condition.
	Not struct {
		At
		X Expr
	}
	// Call applies a function; it is a condition if the function is a predicate.
	Call struct {
		At
		Func *function.Function
		Args []Expr
	}
	// Draw is a random function. Ordinal counts the draws of a section from 0, in the order
	// in which their names are written, lets first.
	Draw struct {
		At
		Distribution random.Distribution
		Ordinal      int
		Args         []Expr
	}
	// Choice is if, or ifu when Unknown is not nil.
	Choice struct {
		At
		If, Then, Else, Unknown Expr
	}
)
