// Package function holds the functions and constants of the rule language, one number at a time.
package function

import (
	"maps"
	"math"
	"slices"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/vm/scalar"
)

// A Function is a pure function of numbers. NaN is the undefined value; no result is infinite.
type Function struct {
	// Name is in lower case.
	Name  string
	Arity int
	// Predicate marks a condition; Apply then gives 1 or 0.
	Predicate bool
	// Op is the instruction that computes the function, or isa.None.
	Op isa.Op
	// Apply does not keep args.
	Apply func(tolerance float64, args []float64) float64
}

// Lookup returns the built-in function of that lower-case name, or nil.
func Lookup(name string) *Function { return builtIn[name] }

// Names returns the names of all built-in functions and constants, in no order.
func Names() []string {
	return slices.AppendSeq(slices.Collect(maps.Keys(builtIn)), maps.Keys(constants))
}

// Saturate turns an infinity into the largest finite number of its sign.
func Saturate(x float64) float64 { return scalar.Saturate(x) }

// Single rounds x to single precision, unless it is too large for that.
func Single(x float64) float64 { return scalar.Single(x) }

// Divide is a / b, which is undefined if b is within the tolerance of 0.
func Divide(tolerance, a, b float64) float64 {
	if math.Abs(b) <= tolerance {
		return undefined
	}
	return Saturate(a / b)
}

var undefined = math.NaN()

var builtIn = newFunctions()

// newFunctions has a name, since the compiler inlines nothing into the closures of an initializer.
func newFunctions() map[string]*Function {
	all := map[string]*Function{
		"recttopolar_angle": {Arity: 2, Apply: func(tolerance float64, args []float64) float64 {
			return scalar.Atan(Divide(tolerance, args[1], args[0]))
		}},
	}
	for name, f := range monadic {
		all[name] = &Function{Arity: 1, Apply: func(_ float64, args []float64) float64 {
			if math.IsNaN(args[0]) {
				return undefined
			}
			return Saturate(f(args[0]))
		}}
	}
	for name, f := range dyadic {
		all[name] = &Function{Arity: 2, Apply: func(_ float64, args []float64) float64 {
			if math.IsNaN(args[0]) || math.IsNaN(args[1]) {
				return undefined
			}
			return Saturate(f(args[0], args[1]))
		}}
	}
	for name, holds := range predicates {
		all[name] = &Function{Arity: 1, Predicate: true, Apply: func(_ float64, args []float64) float64 {
			if holds(args[0]) {
				return 1
			}
			return 0
		}}
	}
	for op := range isa.Ops() {
		if name := op.Row().Function; name != "" {
			all[name] = &Function{Arity: op.Arity(), Op: op, Apply: func(_ float64, args []float64) float64 {
				a, b := args[0], args[len(args)-1]
				if math.IsNaN(a) || math.IsNaN(b) {
					return undefined
				}
				return op.Compute(a, b, 0, 0)
			}}
		}
	}
	for name, f := range all {
		f.Name = name
	}
	return all
}
