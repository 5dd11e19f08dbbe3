package reference

import (
	"cmp"
	"math"
	"slices"
)

// of returns the scale of an expression, by the manual's table.
func (s *scales) of(e *Expr) scale {
	if len(e.Args) == 0 {
		return s.analyse(e)
	}
	if _, ok := s.known[e]; !ok {
		s.known[e] = s.analyse(e)
	}
	return s.known[e]
}

// largest returns the greatest size of some expressions, with all that they read.
func (s *scales) largest(list ...*Expr) scale {
	var all scale
	for _, e := range list {
		one := s.of(e)
		all = scale{max(all.size, one.size), all.reads || one.reads, all.readsSmall || one.readsSmall}
	}
	return all
}

func (s *scales) analyse(e *Expr) scale {
	switch e.Kind {
	case Literal, Constant:
		return scale{size: sizeOf(e.Number)}
	case Neighbour:
		return s.stored[e.Name]
	case Variable:
		return s.stored["$"+e.Name]
	case PortValue:
		return s.stored[linkedPorts]
	case Named, MakeTuple, Element:
		return s.largest(e.Args...)
	case Bag:
		return choose(e.Name == "bagCount", scale{size: 1}, s.largest(e.Args...))
	case Send:
		return scale{}
	case Draw:
		drawn := choose(slices.Contains([]string{"uniform", "normal", "exponential"}, e.Name), s.largest(e.Args...), scale{size: 1})
		drawn.reads = true
		return drawn
	case Operator, Call:
		if e.isChoice() {
			return s.largest(e.Args[1:]...)
		}
		return s.operation(e)
	}
	return scale{size: 1}
}

func (s *scales) operation(e *Expr) scale {
	result := s.largest(e.Args...)
	first, last := s.of(e.Args[0]).size, s.of(e.Args[len(e.Args)-1]).size
	switch name := e.Name; {
	case slices.Contains([]string{"+", "-", "max", "abs", "remainder", "hip", "rectToPolar_r"}, name):
	case name == "*":
		result.size = finite(first * last)
	case name == "/":
		result.size = finite(first / cmp.Or(last, 1))
	case e.isConstant():
		result.size = sizeOf(s.constant(e))
	case name == "min":
		result.size = cmp.Or(min(first, last), result.size)
	case name == "sqrt":
		result.size = math.Sqrt(first)
	case name == "power" && e.Args[1].isConstant():
		result.size = sizeOf(s.run.apply("power", 2, first, s.constant(e.Args[1])))
	default:
		result.size = 1
	}
	return result
}

func (s *scales) constant(e *Expr) float64 {
	v := evaluation{cell: &cell{sender: sender{run: s.run}, scales: s}}
	return v.number(e)
}

func (e *Expr) isChoice() bool { return e.Kind == Call && (e.Name == "if" || e.Name == "ifu") }

// isConstant reports whether an expression is made only of numbers, truths, operators and functions.
func (e *Expr) isConstant() bool {
	return slices.Contains([]Kind{Literal, Constant, Truth, Named, Operator, Call}, e.Kind) &&
		!slices.ContainsFunc(e.Args, func(arg *Expr) bool { return !arg.isConstant() })
}
