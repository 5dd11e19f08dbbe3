// Package tolerance says how far apart two numbers may be and still be equal.
//
// CD++ has one absolute tolerance, which suits values near 1. Exact arithmetic keeps it for values
// of an ordinary scale, and shrinks it in proportion to smaller ones.
package tolerance

import "math"

// Default is CD++'s tolerance, and the greatest that any scale gets.
const Default = 1e-8

// ExactAbsolute is a rules.Arithmetic that users cannot name. It has the precision of Exact, but
// treats the tolerance as CD++ does: it is never scaled, and a divisor within it counts as zero.
// Checkpoints and sweeps of version 1 were made with it.
const ExactAbsolute = 2

// leastOrdinary is the scale from which the tolerance is Default.
const leastOrdinary = 0.1

// IsSmall reports whether values of a scale get less than Default. A scale of 0 is unknown.
func IsSmall(scale float64) bool { return 0 < scale && scale < leastOrdinary }

// Around returns the tolerance around x, among values of a scale. It grows with a value that has
// outgrown a small scale, or rounding errors would count as changes and the cell would never rest.
func Around(x, scale float64) float64 {
	if !IsSmall(scale) || math.IsNaN(x) {
		return Default
	}
	return float64(Default * min(max(math.Abs(x), scale), 1))
}

// Margin is how many times the tolerance a change or a threshold must be for the tolerance not to matter.
const Margin = 1000
