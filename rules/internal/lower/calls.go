package lower

import (
	"github.com/celldevs/celldevs/internal/vm/isa"
	"github.com/celldevs/celldevs/rules/internal/function"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// builtInName is empty for a user's function, whatever it is called.
func builtInName(f *function.Function) string {
	if function.Lookup(f.Name) != f {
		return ""
	}
	return f.Name
}

func (l *lowerer) call(e *syntax.Call) *graph.Node {
	args := l.numbers(e.Args)
	if e.Func.Op != isa.None {
		return l.g.Arithmetic(e.Func.Op, args...)
	}
	if builtInName(e.Func) == "power" && args[1] == l.g.Constant(2) {
		return l.g.Arithmetic(graph.Multiply, args[0], args[0])
	}
	return l.g.Call(e.Func, l.greatestZero(), args)
}

// predicate returns the mask of a predicate, which is never undefined.
func (l *lowerer) predicate(e *syntax.Call) *graph.Node {
	g := l.g
	args := l.numbers(e.Args)
	remains := func(divisor, rest float64) *graph.Node {
		return g.Within(g.Arithmetic(graph.Abs, g.Arithmetic(graph.Remainder, args[0], g.Constant(divisor))), rest, rest)
	}
	switch builtInName(e.Func) {
	case "isundefined":
		return g.Undefined(args[0])
	case "isint":
		return g.LessOrEqual(args[0], g.Arithmetic(graph.Floor, args[0]))
	case "even":
		return remains(2, 0)
	case "odd":
		return remains(2, 1)
	}
	return g.Within(g.Call(e.Func, l.greatestZero(), args), 1, 1)
}
