package reference

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// An Expr is a node of a number or a condition. Its Kind says which fields count.
type Expr struct {
	Kind   Kind
	Name   string
	Number float64
	Offset []int
	Args   []*Expr
}

// Kind is the kind of an Expr.
type Kind uint8

// The kinds, each with the fields that it uses.
const (
	Literal   Kind = iota // Number
	Constant              // Name and Number: pi, inf
	Truth                 // Name: t, f or ?
	Named                 // Name and Args[0]: a let or a parameter
	Neighbour             // Offset, and the port in Name
	Variable              // Name
	Time                  //
	CellPos               // Args[0]
	Count                 // Args[0], and the port in Name
	PortValue             // Name, which may be ThisPort
	Bag                   // Name, such as bagSum, and a Neighbour or PortValue in Args[0]
	Send                  // the port in Name, and Args[0]
	MakeTuple             // Args
	Element               // Args[0], and the index in Number
	Operator              // Name and Args: a sign, arithmetic, a comparison or a connective
	Call                  // Name and Args: a function, a predicate, if or ifu
	Draw                  // Name and Args
)

// ThisPort is the input port that fired.
const ThisPort = "thisPort"

// Num returns a literal.
func Num(x float64) *Expr { return &Expr{Kind: Literal, Number: x} }

// Const returns pi, inf or -inf.
func Const(name string) *Expr {
	values := map[string]float64{"pi": math.Pi, "inf": math.MaxFloat64, "-inf": -math.MaxFloat64}
	return &Expr{Kind: Constant, Name: name, Number: values[name]}
}

// True returns the condition t.
func True() *Expr { return &Expr{Kind: Truth, Name: "t"} }

// At reads a port of a neighbour.
func At(port string, offset ...int) *Expr { return &Expr{Kind: Neighbour, Name: port, Offset: offset} }

// Node returns an expression of any kind that needs only a name and arguments.
func Node(kind Kind, name string, args ...*Expr) *Expr {
	return &Expr{Kind: kind, Name: name, Args: args}
}

// Op applies a binary operator.
func Op(x *Expr, operator string, y *Expr) *Expr { return Node(Operator, operator, x, y) }

// Fn calls a function.
func Fn(name string, args ...*Expr) *Expr { return Node(Call, name, args...) }

// Clone copies an expression as writing it again would: only what has a name stays shared.
func (e *Expr) Clone() *Expr {
	if e.Kind == Named {
		return e
	}
	clone := *e
	clone.Args = slices.Clone(e.Args)
	for i, arg := range e.Args {
		clone.Args[i] = arg.Clone()
	}
	return &clone
}

// Contains reports whether evaluating e evaluates a node of a kind.
func (e *Expr) Contains(kind Kind) bool {
	return e.Kind == kind || slices.ContainsFunc(e.Args, func(arg *Expr) bool { return arg.Contains(kind) })
}

// IsCondition tells conditions from numbers and tuples.
func (e *Expr) IsCondition() bool {
	switch e.Kind {
	case Named:
		return e.Args[0].IsCondition()
	case Operator:
		return e.level() >= comparison
	case Call:
		return predicates[e.Name] != nil
	}
	return e.Kind == Truth
}

// The levels of precedence, tightest first.
const (
	operand = iota
	product
	sum
	comparison
	negation
	connective
)

func (e *Expr) isSign() bool { return e.Name == "-" && len(e.Args) == 1 }

func (e *Expr) level() int {
	if e.Kind != Operator || e.isSign() {
		return operand
	}
	switch e.Name {
	case "*", "/":
		return product
	case "+", "-":
		return sum
	case "=", "!=", "<", ">", "<=", ">=":
		return comparison
	case "not":
		return negation
	}
	return connective
}

// String spells the expression with no more brackets than it needs, which tests precedence.
func (e *Expr) String() string {
	switch e.Kind {
	case Literal:
		return decimal(e.Number)
	case Constant, Truth, Named:
		return e.Name
	case Neighbour:
		text := coordinates(e.Offset)
		if len(e.Offset) == 1 {
			text = fmt.Sprintf("(%d,)", e.Offset[0])
		}
		if e.Name != Main {
			text += "~" + e.Name
		}
		return text
	case Variable:
		return "$" + e.Name
	case Time:
		return "time"
	case CellPos:
		return fmt.Sprintf("cellPos(%v)", e.Args[0])
	case Count:
		return e.countText()
	case PortValue:
		return "portValue(" + e.Name + ")"
	case Bag:
		if e.Args[0].Kind == PortValue {
			return e.Name + "(" + e.Args[0].Name + ")"
		}
	case Send:
		return fmt.Sprintf("send(%s, %v)", e.Name, e.Args[0])
	case MakeTuple:
		return "[" + join(e.Args, ", ", (*Expr).String) + "]"
	case Element:
		return fmt.Sprintf("%v!%v", e.Args[0], e.Number)
	case Operator:
		if e.isSign() {
			return "-(" + e.Args[0].String() + ")"
		}
		if e.Name == "not" {
			return "not " + e.Args[0].within(negation)
		}
		return e.Args[0].within(e.level()) + " " + e.Name + " " + e.Args[1].within(e.level()-1)
	}
	if len(e.Args) == 0 {
		return e.Name
	}
	return e.Name + "(" + join(e.Args, ", ", (*Expr).String) + ")"
}

func (e *Expr) within(level int) string {
	if e.level() > level {
		return "(" + e.String() + ")"
	}
	return e.String()
}

func (e *Expr) countText() string {
	wanted := e.Args[0].String()
	switch {
	case e.Name != Main:
		return "stateCount(" + wanted + ", ~" + e.Name + ")"
	case wanted == "1":
		return "trueCount"
	case wanted == "0":
		return "falseCount"
	case wanted == "?":
		return "undefCount"
	}
	return "stateCount(" + wanted + ")"
}

func coordinates(at []int) string { return "(" + join(at, ",", strconv.Itoa) + ")" }
