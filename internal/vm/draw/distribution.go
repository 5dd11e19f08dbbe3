// Package draw draws numbers that depend on where and when they are drawn, never on
// what was drawn before, so that any order of evaluation gives the same results.
package draw

// A Distribution is one of the rule language's random functions.
type Distribution uint8

// The distributions, each with its parameters.
const (
	Unit        Distribution = iota // uniform on (0,1)
	Sign                            // -1 or 1
	Uniform                         // low, high
	RoundedInt                      // n: a uniform draw from 0 to n, rounded
	Normal                          // mean, deviation
	Exponential                     // mean
	Poisson                         // mean
	Binomial                        // trials, probability
	Gamma                           // rate, shape
	Beta                            // a, b
	ChiSquare                       // degrees of freedom
	Fisher                          // degrees of freedom, twice
)
