package reference

import (
	"math"
	"slices"
)

// An origin says how a number came to be undefined or huge, within one rule.
type origin uint8

const (
	copied     origin = iota // or it is neither
	written                  // a ? in the rule
	failed                   // an operation gave ?
	overflowed               // an operation overflowed, and the number has been huge since
)

const huge = 1e250

func isInf(x float64) bool { return math.Abs(x) == math.MaxFloat64 }

// operated returns the result of an operation, with its origin.
func operated(x float64, operands []Value) Value {
	result := Number(x)
	from := func(o origin) func(Value) bool { return func(v Value) bool { return v.origin(0) == o } }
	switch {
	case math.IsNaN(x):
		result.origins = []origin{failed}
		if i := slices.IndexFunc(operands, func(v Value) bool { return from(written)(v) || from(failed)(v) }); i >= 0 {
			result.origins = operands[i].origins
		}
	case math.Abs(x) > huge && slices.ContainsFunc(operands, from(overflowed)),
		isInf(x) && !slices.ContainsFunc(operands, func(v Value) bool { return isInf(v.Number) }):
		result.origins = []origin{overflowed}
	}
	return result
}

func (v Value) origin(element int) origin {
	if element < len(v.origins) {
		return v.origins[element]
	}
	return copied
}

// copy returns the value as a port or a variable keeps it.
func (v Value) copy() Value { return Value{Number: v.Number, Tuple: v.Tuple} }

func (v Value) isLost(element int) bool {
	return v.origin(element) == failed || v.origin(element) == overflowed
}

// guard looks at what a rule gives a port or a variable.
func (v *evaluation) guard(name string, old, next Value) {
	for i := range min(len(old.elements()), len(next.elements())) {
		before, after := old.element(i), next.element(i)
		switch {
		case equal(Number(before), Number(after), absolute(0)):
		case next.isLost(i):
			v.lose(name)
		case v.run.StopOnUndefined && (math.IsNaN(after) || isInf(after) && !isInf(before)):
			v.fail("%s is no longer a number", name)
		}
	}
}

func (v *evaluation) lose(name string) {
	if v.run.StopOnUndefined {
		v.fail("%s is lost", name)
		return
	}
	if v.lost {
		return
	}
	v.lost = true
	losses, space := v.run.outcome.Losses, v.run.Components[v.component].Name
	loss, now := losses[space], v.run.now
	if loss.Cells == 0 || loss.At == now && slices.Compare(v.position, loss.First) < 0 {
		loss.At, loss.First = now, v.position
	}
	loss.Cells++
	losses[space] = loss
}
