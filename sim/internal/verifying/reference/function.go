package reference

import (
	"fmt"
	"math"
	"math/big"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/rules/random"
)

// finite turns an overflow into the language's inf.
func finite(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.Copysign(math.MaxFloat64, x)
	}
	return x
}

var predicates = map[string]func(float64) bool{
	"isUndefined": math.IsNaN,
	"isInt":       func(x float64) bool { return x == math.Floor(x) },
	"even":        func(x float64) bool { return math.Mod(x, 2) == 0 },
	"odd":         func(x float64) bool { return math.Abs(math.Mod(x, 2)) == 1 },
	"isPrime":     isPrime,
}

// isPrime is false from 2⁵³ on, where every number is even.
func isPrime(x float64) bool {
	return x == math.Floor(x) && x > 1 && x < 1<<53 && big.NewInt(int64(x)).ProbablyPrime(0)
}

var distributions = map[string]random.Distribution{
	"random": random.Unit, "randomSign": random.Sign, "uniform": random.Uniform, "randInt": random.RoundedInt,
	"normal": random.Normal, "exponential": random.Exponential, "poisson": random.Poisson, "binomial": random.Binomial,
	"gamma": random.Gamma, "beta": random.Beta, "chi": random.ChiSquare, "f": random.Fisher,
}

func (r *run) divide(a, b float64) float64 {
	return choose(math.Abs(b) <= choose(r.Exact, 0, r.absoluteTolerance()), math.NaN(), a/b)
}

// apply computes a function of one or two numbers; b is 0 for the first sort.
func (r *run) apply(name string, arity int, a, b float64) float64 {
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN()
	}
	switch name {
	case "abs":
		return math.Abs(a)
	case "round":
		return math.RoundToEven(a)
	case "trunc":
		return math.Floor(a)
	case "truncUpper":
		return math.Ceil(a)
	case "sqrt":
		return math.Sqrt(a)
	case "remainder":
		return math.Mod(a, b)
	case "fractional":
		return math.Copysign(a-math.Trunc(a), a)
	case "sign":
		return choose(a == 0, 0, math.Copysign(1, a))
	case "rectToPolar_angle":
		return r.apply("atan", 1, finite(r.divide(b, a)), 0)
	case "min":
		return choose(a < b, a, b)
	case "max":
		return choose(a > b, a, b)
	}
	q := question{name, math.Float64bits(a), math.Float64bits(b)}
	if _, ok := r.answers[q]; !ok {
		r.answers[q] = inexact(name, arity, a, b)
	}
	return r.answers[q]
}

// A question is a call of an inexact function. Asking is slow, so a run remembers the answers.
type question struct {
	name string
	a, b uint64
}

// inexact asks the product for a value whose last bits no specification fixes.
func inexact(name string, arity int, a, b float64) float64 {
	text := name + choose(arity == 1, "(x)", "(x, y)")
	dialect := rules.Dialect{Arithmetic: rules.Exact, Parameters: map[string]float64{"x": a, "y": b}}
	x, faults := rules.Constant([]rules.Fragment{{Text: text}}, dialect)
	if len(faults) > 0 {
		panic(fmt.Sprintf("reference: %s: %v", text, faults))
	}
	return x
}

func choose[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// A logic is a value of three-valued logic.
type logic uint8

const (
	yes logic = iota
	no
	unknown
)

func known(b bool) logic { return choose(b, yes, no) }

// connectives holds the truth tables, by left operand and then by right.
var connectives = map[string][3][3]logic{
	"and": {{yes, no, unknown}, {no, no, no}, {unknown, no, unknown}},
	"or":  {{yes, yes, yes}, {yes, no, unknown}, {yes, unknown, unknown}},
	"xor": {{no, yes, unknown}, {yes, no, unknown}, {unknown, unknown, unknown}},
	"imp": {{yes, no, unknown}, {yes, yes, yes}, {yes, unknown, unknown}},
	"eqv": {{yes, no, no}, {no, yes, no}, {no, no, yes}},
}
