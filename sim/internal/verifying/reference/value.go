package reference

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Value is a number, NaN if undefined, or a tuple. A tuple's first element is also its Number.
type Value struct {
	Number float64
	Tuple  []float64
	// origins, if not nil, has one for each element.
	origins []origin
}

// Number returns x as a Value.
func Number(x float64) Value { return Value{Number: x} }

// Tuple returns the elements as a Value.
func Tuple(elements ...float64) Value { return Value{Number: elements[0], Tuple: elements} }

func undefined() Value { return Number(math.NaN()) }

// elements takes a number as its own only element.
func (v Value) elements() []float64 { return choose(v.Tuple == nil, []float64{v.Number}, v.Tuple) }

// element is NaN past the end.
func (v Value) element(i int) float64 {
	if elements := v.elements(); i < len(elements) {
		return elements[i]
	}
	return math.NaN()
}

// String spells the value as data files do.
func (v Value) String() string {
	if v.Tuple == nil {
		return decimal(v.Number)
	}
	return "[" + join(v.Tuple, ",", decimal) + "]"
}

// Identical reports whether two values have the same bits, taking all NaNs as alike.
func (v Value) Identical(w Value) bool {
	same := func(a, b float64) bool {
		return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
	}
	return same(v.Number, w.Number) && slices.EqualFunc(v.Tuple, w.Tuple, same)
}

// equal is the language's a = b.
func equal(a, b Value, t tolerance) bool {
	near := func(a, b float64) bool {
		return b-t.around(b) <= a && a <= b+t.around(b) || math.IsNaN(a) && math.IsNaN(b)
	}
	return near(a.Number, b.Number) && slices.EqualFunc(a.Tuple, b.Tuple, near)
}

func decimal(x float64) string {
	switch {
	case math.IsNaN(x):
		return "?"
	case math.Abs(x) > 1e30:
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

func join[T any](items []T, separator string, spell func(T) string) string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = spell(item)
	}
	return strings.Join(words, separator)
}
