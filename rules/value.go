package rules

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Value is a number or a tuple of numbers. NaN is the undefined number. The zero Value is 0.
type Value struct {
	first float64
	tuple *[]float64
}

// Number returns x as a Value.
func Number(x float64) Value { return Value{first: x} }

// Tuple returns a tuple of a copy of the elements; with none it is undefined.
func Tuple(elements ...float64) Value {
	if len(elements) == 0 {
		return Number(math.NaN())
	}
	own := slices.Clone(elements)
	return Value{own[0], &own}
}

// Float returns the number, or the first element of a tuple.
func (v Value) Float() float64 { return v.first }

// Len returns the length of a tuple, and 0 for a number.
func (v Value) Len() int {
	if v.tuple == nil {
		return 0
	}
	return len(*v.tuple)
}

// At returns element i of a tuple.
func (v Value) At(i int) float64 { return (*v.tuple)[i] }

// String spells the value as a model file would.
func (v Value) String() string {
	if v.tuple == nil {
		if math.IsNaN(v.first) {
			return "?"
		}
		return strconv.FormatFloat(v.first, 'g', -1, 64)
	}
	parts := make([]string, v.Len())
	for i, x := range *v.tuple {
		parts[i] = Number(x).String()
	}
	return "[" + strings.Join(parts, ",") + "]"
}
