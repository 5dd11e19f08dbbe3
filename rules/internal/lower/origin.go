package lower

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// An origin ties a number to the expression that it came from. The graph alone cannot tell:
// it has folded 0 / 0 into the same node as a written ?.
type origin struct {
	expr  syntax.Expr
	value *graph.Node
	// operands are those of an operation, or the branches of a choice.
	operands []*origin
	// taken says for a choice where each branch is taken.
	taken []*graph.Node
	// overflows is set if an operation in the expression can overflow.
	overflows bool
	// suspect holds where the number is the result of an operation that can fail.
	suspect *graph.Node
}

func (o *origin) isOperation() bool { return o.operands != nil && o.taken == nil }

// originOf returns that of one element of an expression, which has just been lowered.
func (l *lowerer) originOf(e syntax.Expr, element int) *origin {
	return tracer{l, element, map[syntax.Expr]*origin{}}.trace(e)
}

// A tracer finds origins, each once however many lets share it.
type tracer struct {
	*lowerer
	element int
	traced  map[syntax.Expr]*origin
}

func (t tracer) trace(e syntax.Expr) *origin {
	if t.traced[e] == nil {
		t.traced[e] = t.find(e)
	}
	return t.traced[e]
}

func (t tracer) find(e syntax.Expr) *origin {
	o := &origin{expr: e, value: t.values[e][t.element], suspect: t.g.Truth(false)}
	switch e := e.(type) {
	case *syntax.Variable:
		if earlier, ok := t.variables[slices.Index(t.Variables, e.Name)]; ok {
			return earlier.origins[t.element]
		}
	case *syntax.Tuple:
		if t.element < len(e.Elements) {
			return t.originOf(e.Elements[t.element], 0)
		}
	case *syntax.Choice:
		t.choice(o, e)
	case *syntax.Binary, *syntax.Call, *syntax.Draw:
		if t.element == 0 {
			t.operation(o)
		}
	}
	return o
}

func (t tracer) choice(o *origin, e *syntax.Choice) {
	g, c := t.g, t.conditions[e.If]
	o.operands = []*origin{t.trace(e.Then), t.trace(e.Else)}
	o.taken = []*graph.Node{c.holds, g.Not(c.holds)}
	if e.Unknown != nil {
		o.operands = append(o.operands, t.trace(e.Unknown))
		o.taken = []*graph.Node{c.holds, c.fails, c.unknown}
	}
	everySuspect := true
	for i, branch := range o.operands {
		o.overflows = o.overflows || branch.overflows
		o.suspect = g.Or(o.suspect, g.And(o.taken[i], branch.suspect))
		everySuspect = everySuspect && branch.suspect.IsTrue()
	}
	if everySuspect {
		o.suspect = g.Truth(true)
	}
}

func (t tracer) operation(o *origin) {
	n := o.value
	o.overflows = n.Overflows || n.Op == graph.Call || n.Op == graph.Draw || n.Op == graph.Exp || n.Op == graph.Constant
	for _, operand := range syntax.Operands(o.expr) {
		traced := t.trace(operand)
		o.operands = append(o.operands, traced)
		o.overflows = o.overflows || traced.overflows
	}
	o.overflows = o.overflows && max(-n.Bounds.Low, n.Bounds.High) > huge
	o.suspect = t.g.Truth(o.overflows || n.Bounds.Undefined)
}

// A search looks in one cell for the operation that lost a number.
type search struct {
	valueOf func(*graph.Node) float64
	found   map[*origin]*origin
}

// branch returns the one that a choice took, through any further choices.
func (s search) branch(o *origin) *origin {
	for o.taken != nil {
		o = o.operands[slices.IndexFunc(o.taken, func(taken *graph.Node) bool { return s.valueOf(taken) == 1 })]
	}
	return o
}

// undefinedBy returns the first operation that made an undefined number so, or the written ? that did.
// It is nil if the number was only read.
func (s search) undefinedBy(o *origin) *origin {
	o = s.branch(o)
	if _, written := o.expr.(*syntax.Number); written {
		return o
	}
	if !o.isOperation() {
		return nil
	}
	for _, operand := range o.operands {
		if !math.IsNaN(s.valueOf(operand.value)) {
			continue
		}
		if cause := s.undefinedBy(operand); cause != nil {
			return cause
		}
	}
	return o
}

// overflowedBy returns the first operation whose overflow made a number huge, or nil.
func (s search) overflowedBy(o *origin) *origin {
	o = s.branch(o)
	x := s.valueOf(o.value)
	if cause, known := s.found[o]; known || !o.isOperation() || !(math.Abs(x) > huge) {
		return cause
	}
	s.found[o] = nil
	overflowed := isInfinite(x)
	for _, operand := range o.operands {
		if cause := s.overflowedBy(operand); cause != nil {
			s.found[o] = cause
			return cause
		}
		overflowed = overflowed && !isInfinite(s.valueOf(operand.value))
	}
	if overflowed {
		s.found[o] = o
	}
	return s.found[o]
}

var symbols = map[syntax.Operator]string{syntax.Add: "+", syntax.Subtract: "-", syntax.Multiply: "*", syntax.Divide: "/"}

// describe spells an operation with the values of its operands, and says where it is written.
func (o *origin) describe(valueOf func(*graph.Node) float64) string {
	var operands []string
	for _, operand := range o.operands {
		operands = append(operands, spell(valueOf(operand.value)))
	}
	var text string
	switch e := o.expr.(type) {
	case *syntax.Binary:
		text = strings.Join(operands, " "+symbols[e.Op]+" ")
	case *syntax.Call:
		text = e.Func.Name + "(" + strings.Join(operands, ", ") + ")"
	case *syntax.Draw:
		text = "a draw with the parameters " + strings.Join(operands, " and ")
	}
	return fmt.Sprintf("%s at %v%s", text, o.expr.Position(), o.hint(valueOf))
}

// hint says why an operation failed, where its operands do not show that.
func (o *origin) hint(valueOf func(*graph.Node) float64) string {
	for _, operand := range o.operands {
		if !math.IsNaN(valueOf(operand.value)) {
			continue
		}
		if read, ok := operand.expr.(*syntax.Neighbour); ok {
			return fmt.Sprintf(" (the neighbour %s is undefined, or beyond the border)", spellOffset(read.Offset))
		}
		return ""
	}
	e, isBinary := o.expr.(*syntax.Binary)
	if isBinary && e.Op == syntax.Divide && math.IsNaN(valueOf(o.value)) && valueOf(o.operands[1].value) != 0 {
		return " (this arithmetic takes a divisor within the tolerance for 0)"
	}
	return ""
}

func spell(x float64) string {
	switch x {
	case math.MaxFloat64:
		return "inf"
	case -math.MaxFloat64:
		return "-inf"
	}
	return syntax.Spell(x)
}
