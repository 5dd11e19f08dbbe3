// Package function holds the functions and constants of the rule language, one number at a time.
package function

// A Function is a pure function of numbers. NaN is the undefined value; no result is infinite.
type Function struct {
	// Name is in lower case.
	Name  string
	Arity int
	// Predicate marks a condition; Apply then gives 1 or 0.
	Predicate bool
	// Apply does not keep args.
	Apply func(tolerance float64, args []float64) float64
}
