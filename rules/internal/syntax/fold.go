package syntax

import (
	"math"
	"strconv"

	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/rules/internal/function"
)

// Folded is the value of an expression, if it is Known without a cell: a Number, or the Truth of a condition.
type Folded struct {
	Known  bool
	Number float64
	Truth  Logic
}

// A Folder works out constant expressions, each node once. The zero Folder is ready for use.
// It has the default tolerance, since constants are worked out before a run can set another.
type Folder struct {
	// Exact scales the tolerance to the numbers compared, and divides by anything but 0.
	Exact  bool
	done   map[Expr]Folded
	scaler Scaler
}

// greatestZero is the largest divisor that counts as zero.
func (f *Folder) greatestZero() float64 {
	if f.Exact {
		return 0
	}
	return tolerance.Default
}

// tolerance is that of a comparison whose right side is b.
func (f *Folder) tolerance(e *Binary, b float64) float64 {
	if !f.Exact {
		return tolerance.Default
	}
	// What a constant reads lies in a branch that is not taken.
	f.scaler.Stored = func(Expr) Scale { return Scale{} }
	f.scaler.Folder = f
	return tolerance.Around(b, f.scaler.OfAll(e.X, e.Y).ForTolerance())
}

// Fold returns the value of e. A connective that one operand decides is Known too.
func (f *Folder) Fold(e Expr) Folded {
	switch e := e.(type) {
	case *Number:
		return known(e.Value)
	case *Truth:
		return Folded{Known: true, Truth: e.Value}
	case *Binary, *Not, *Call, *Choice, *Element:
	default:
		return Folded{}
	}
	value, ok := f.done[e]
	if !ok {
		value = f.operation(e)
		if f.done == nil {
			f.done = map[Expr]Folded{}
		}
		f.done[e] = value
	}
	return value
}

func known(x float64) Folded { return Folded{Known: true, Number: function.Saturate(x)} }

func holds(b bool) Folded {
	if b {
		return Folded{Known: true, Truth: True}
	}
	return Folded{Known: true, Truth: False}
}

func (f *Folder) operation(e Expr) Folded {
	switch e := e.(type) {
	case *Element:
		if f.Fold(e.Of).Known {
			return known(math.NaN()) // a number has no elements
		}
	case *Not:
		x := f.Fold(e.X)
		x.Truth = opposite[x.Truth]
		return x
	case *Binary:
		x, y := f.Fold(e.X), f.Fold(e.Y)
		if table, ok := connectives[e.Op]; ok {
			return connect(table, x, y)
		}
		if x.Known && y.Known {
			return f.operate(e, x.Number, y.Number)
		}
	case *Call:
		args := make([]float64, len(e.Args))
		for i, arg := range e.Args {
			value := f.Fold(arg)
			if !value.Known {
				return Folded{}
			}
			args[i] = value.Number
		}
		result := e.Func.Apply(f.greatestZero(), args)
		if e.Func.Predicate {
			return holds(result == 1)
		}
		return known(result)
	case *Choice:
		switch c := f.Fold(e.If); {
		case !c.Known:
		case c.Truth == True:
			return f.Fold(e.Then)
		case c.Truth == Undefined && e.Unknown != nil:
			return f.Fold(e.Unknown)
		default:
			return f.Fold(e.Else)
		}
	}
	return Folded{}
}

var opposite = [...]Logic{False: True, True: False, Undefined: Undefined}

// connectives are indexed by the left and then the right operand: False, True, Undefined.
var connectives = map[Operator][3][3]Logic{
	And: {{False, False, False}, {False, True, Undefined}, {False, Undefined, Undefined}},
	Or:  {{False, True, Undefined}, {True, True, True}, {Undefined, True, Undefined}},
	Xor: {{False, True, Undefined}, {True, False, Undefined}, {Undefined, Undefined, Undefined}},
	Imp: {{True, True, True}, {False, True, Undefined}, {Undefined, True, Undefined}},
	Eqv: {{True, False, False}, {False, True, False}, {False, False, True}},
}

// connect is Known if every value that x and y may have gives one result.
func connect(table [3][3]Logic, x, y Folded) (result Folded) {
	for a, row := range table {
		for b, truth := range row {
			if x.Known && x.Truth != Logic(a) || y.Known && y.Truth != Logic(b) {
				continue
			}
			if result.Known && result.Truth != truth {
				return Folded{}
			}
			result = Folded{Known: true, Truth: truth}
		}
	}
	return result
}

func (f *Folder) operate(e *Binary, a, b float64) Folded {
	switch e.Op {
	case Add:
		return known(a + b)
	case Subtract:
		return known(a - b)
	case Multiply:
		return known(a * b)
	case Divide:
		return known(function.Divide(f.greatestZero(), a, b))
	}
	return compare(e.Op, a, b, f.tolerance(e, b))
}

func compare(op Operator, a, b, tolerance float64) Folded {
	equal := b-tolerance <= a && a <= b+tolerance || math.IsNaN(a) && math.IsNaN(b)
	if op == Equal || op == NotEqual {
		return holds(equal == (op == Equal))
	}
	if math.IsNaN(a) != math.IsNaN(b) {
		return Folded{Known: true, Truth: Undefined}
	}
	switch op {
	case Less:
		return holds(a < b)
	case Greater:
		return holds(a > b)
	case LessOrEqual:
		return holds(equal || a < b)
	}
	return holds(equal || a > b)
}

// Spell returns a number as a message shows it.
func Spell(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "?"
	case size >= 1e-4 && size < 1e15:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
