// Package random draws numbers that depend on where and when they are drawn, never on
// what was drawn before, so that any order of evaluation gives the same results.
package random

import "github.com/celldevs/celldevs/internal/vm/draw"

// A Distribution is one of the rule language's random functions.
type Distribution uint8

// The distributions, each with its parameters.
const (
	Unit        = Distribution(draw.Unit)        // uniform on (0,1)
	Sign        = Distribution(draw.Sign)        // -1 or 1
	Uniform     = Distribution(draw.Uniform)     // low, high
	RoundedInt  = Distribution(draw.RoundedInt)  // n: a uniform draw from 0 to n, rounded
	Normal      = Distribution(draw.Normal)      // mean, deviation
	Exponential = Distribution(draw.Exponential) // mean
	Poisson     = Distribution(draw.Poisson)     // mean
	Binomial    = Distribution(draw.Binomial)    // trials, probability
	Gamma       = Distribution(draw.Gamma)       // rate, shape
	Beta        = Distribution(draw.Beta)        // a, b
	ChiSquare   = Distribution(draw.ChiSquare)   // degrees of freedom
	Fisher      = Distribution(draw.Fisher)      // degrees of freedom, twice
)

// A Key names one draw. Equal keys give equal numbers, and different keys independent ones.
type Key uint64

// Seed returns the key from which all keys of a run derive.
func Seed(seed uint64) Key { return Key(draw.Seed(seed)) }

// With returns the key of part n of k. The parts of one key are all different: they are the
// outputs of a SplitMix64 generator that starts from it.
func (k Key) With(n uint64) Key { return Key(draw.Key(k).With(n)) }

// Draw returns the number that k selects from d, whose parameters are a and b; those that d
// lacks are ignored. The result is NaN if a parameter is NaN or out of range, and is never
// infinite. It has the same bits on every processor.
func Draw(d Distribution, k Key, a, b float64) float64 {
	return draw.Draw(draw.Distribution(d), draw.Key(k), a, b)
}

// Single is Draw rounded to single precision. Unit stays below 1, and a result that is too
// large for single precision stays as it is.
func Single(d Distribution, k Key, a, b float64) float64 {
	return draw.Single(draw.Distribution(d), draw.Key(k), a, b)
}
