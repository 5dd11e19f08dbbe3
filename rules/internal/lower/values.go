package lower

import (
	"fmt"
	"math"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// value lowers a number or a tuple. Operands are lowered left to right, which orders their effects.
func (l *lowerer) value(e syntax.Expr) value {
	v := l.newValue(e)
	l.values[e] = v
	return v
}

func (l *lowerer) newValue(e syntax.Expr) value {
	switch e := e.(type) {
	case *syntax.Neighbour, *syntax.PortValue:
		if in, ok := l.resolve(e); ok {
			return l.input(in)
		}
		return l.plain(l.undefined())
	case *syntax.Variable:
		return l.variable(e)
	case *syntax.Tuple:
		v := l.plain(l.undefined())
		for i, element := range e.Elements {
			v[i] = l.number(element)
		}
		v[l.TupleWidth] = l.g.Constant(float64(len(e.Elements)))
		return v
	case *syntax.Choice:
		c := l.condition(e.If)
		l.conditions[e.If] = c
		then, otherwise := l.value(e.Then), l.value(e.Else)
		if e.Unknown != nil {
			otherwise = l.choose(c.unknown, l.value(e.Unknown), otherwise)
		}
		return l.choose(c.holds, then, otherwise)
	}
	return l.plain(l.scalar(e))
}

// number lowers an operand that may not be a tuple.
func (l *lowerer) number(e syntax.Expr) *graph.Node {
	v := l.value(e)
	l.faultWhere(l.g.Not(l.g.Undefined(l.length(v))), e.Position(), "got a tuple, want a number")
	return v[0]
}

func (l *lowerer) numbers(list []syntax.Expr) []*graph.Node {
	nodes := make([]*graph.Node, len(list))
	for i, e := range list {
		nodes[i] = l.number(e)
	}
	return nodes
}

var arithmetic = map[syntax.Operator]graph.Op{syntax.Add: graph.Add, syntax.Subtract: graph.Subtract, syntax.Multiply: graph.Multiply}

// scalar lowers the expressions that never give a tuple.
func (l *lowerer) scalar(e syntax.Expr) *graph.Node {
	switch e := e.(type) {
	case *syntax.Number:
		return l.g.Constant(e.Value)
	case *syntax.Time:
		return l.g.Uniform(vm.TimeUniform, graph.Bounds{High: math.MaxInt64 / 1e6, Fractional: true})
	case *syntax.Binary:
		x, y := l.number(e.X), l.number(e.Y)
		if e.Op == syntax.Divide {
			return l.g.Divide(x, y, l.greatestZero())
		}
		return l.g.Arithmetic(arithmetic[e.Op], x, y)
	case *syntax.CellPos:
		return l.cellPos(e)
	case *syntax.Count:
		return l.count(e)
	case *syntax.Bag:
		return l.bagOf(e)
	case *syntax.Element:
		v := l.value(e.Of)
		length := l.length(v)
		l.faultWhere(l.g.LessOrEqual(length, l.g.Constant(float64(e.Index))), e.Pos,
			fmt.Sprintf("no element %d in a tuple of length %%v", e.Index), length)
		if e.Index >= l.TupleWidth {
			return l.undefined()
		}
		return l.g.Select(l.g.Undefined(length), l.undefined(), v[e.Index])
	case *syntax.Send:
		v := l.value(e.Value)
		if port := slices.Index(l.Sends, e.Port); port >= 0 {
			l.effect(Effect{Kind: Send, Where: l.g.Truth(true), Pos: e.Pos, Port: port, Args: v})
		} else {
			l.fault(e.Pos, "send on port "+e.Port+", which is not a linked output of the cell")
		}
		return l.g.Constant(0)
	case *syntax.Call:
		return l.call(e)
	case *syntax.Draw:
		l.drew = true
		return l.g.Draw(e.Distribution, l.firstDraw+e.Ordinal, l.cell(), l.numbers(e.Args))
	}
	panic(fmt.Sprintf("lower: %T is not a number", e))
}

func (l *lowerer) variable(e *syntax.Variable) value {
	i := slices.Index(l.Variables, e.Name)
	if i < 0 {
		return l.fault(e.Pos, "no state variable $"+e.Name)
	}
	if a, ok := l.variables[i]; ok {
		return a.value
	}
	return l.stored(Variable, i, l.self)
}

func (l *lowerer) position(axis int) *graph.Node {
	return l.g.Position(axis, l.Size[axis], axis == l.InnerAxis)
}

func (l *lowerer) cellPos(e *syntax.CellPos) *graph.Node {
	asked := l.number(e.Axis)
	axis := l.g.Arithmetic(graph.Truncate, asked)
	last := len(l.Size) - 1
	l.faultWhere(l.g.Not(l.g.Within(axis, 0, float64(last))), e.Pos,
		fmt.Sprintf("got cellPos(%%v), want an index from 0 to %d", last), asked)
	n := l.position(last)
	for k := range last {
		n = l.g.Select(l.g.Within(axis, float64(k), float64(k)), l.position(k), n)
	}
	return n
}

// cell is the cell's number in cell order. The inner axis comes last, so that the rest is hoisted.
func (l *lowerer) cell() *graph.Node {
	row, along, stride := l.g.Constant(0), l.g.Constant(0), 1.0
	for axis, size := range slices.Backward(l.Size) {
		term := l.g.Arithmetic(graph.Multiply, l.position(axis), l.g.Constant(stride))
		if axis == l.InnerAxis {
			along = term
		} else {
			row = l.g.Arithmetic(graph.Add, row, term)
		}
		stride *= float64(size)
	}
	return l.g.Arithmetic(graph.Add, along, row)
}
