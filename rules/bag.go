package rules

import (
	"math"

	"github.com/celldevs/celldevs/rules/internal/function"
)

var undefined = math.NaN()

// A Bag sums up the numbers that came from one sender in one round. Min to Last are undefined
// if it is empty; Sum, Min and Max also if any of the numbers is.
type Bag struct {
	Count                      int
	Sum, Min, Max, First, Last float64
}

// EmptyBag returns a bag of no numbers.
func EmptyBag() Bag { return Bag{0, 0, undefined, undefined, undefined, undefined} }

// With returns the bag with one more number.
func (b Bag) With(x float64) Bag {
	if b.Count == 0 {
		return Bag{1, 0 + x, x, x, x, x} // A sum starts from 0, so that of -0 is 0.
	}

	// As the language's min and max do, which differ from Go's for 0 and -0.
	if !(b.Min < x) && !math.IsNaN(b.Min) {
		b.Min = x
	}
	if !(b.Max > x) && !math.IsNaN(b.Max) {
		b.Max = x
	}
	return Bag{b.Count + 1, function.Saturate(b.Sum + x), b.Min, b.Max, b.First, x}
}
