// Package scalar is arithmetic on one number, with elementary functions that give the same bits on every processor.
//
// Those of package math do not: some have assembly, and in the rest a compiler may fuse a
// product with a sum. Here every product is either an explicit math.FMA or rounded by a
// conversion. The work is done in about twice double precision, so most results are the
// correctly rounded ones, and one that a double can hold exactly comes out exactly.
package scalar

import "math"

// A pair is the unrounded sum of a double and of a far smaller one.
type pair struct{ head, tail float64 }

func exactly(x float64) pair { return pair{head: x} }

func exactSum(a, b float64) pair {
	sum := a + b
	fromB := sum - a
	return pair{sum, (a - (sum - fromB)) + (b - fromB)}
}

// tidy makes head the rounded sum; it needs |head| >= |tail|.
func tidy(head, tail float64) pair {
	sum := head + tail
	return pair{sum, tail - (sum - head)}
}

func (a pair) rounded() float64 { return a.head + a.tail }
func (a pair) negated() pair    { return pair{-a.head, -a.tail} }

// scaled multiplies by a power of two.
func (a pair) scaled(by float64) pair { return pair{float64(a.head * by), float64(a.tail * by)} }

func (a pair) plus(b pair) pair {
	sum := exactSum(a.head, b.head)
	return tidy(sum.head, sum.tail+(a.tail+b.tail))
}

func (a pair) minus(b pair) pair { return a.plus(b.negated()) }

func (a pair) times(b pair) pair {
	head := float64(a.head * b.head)
	return pair{head, math.FMA(a.head, b.tail, math.FMA(a.tail, b.head, math.FMA(a.head, b.head, -head)))}
}

func (a pair) over(b pair) pair {
	head := float64(a.head / b.head)
	rest := math.FMA(-head, b.tail, math.FMA(-head, b.head, a.head)+a.tail)
	return pair{head, float64(rest / b.head)}
}

func (a pair) sqrt() pair {
	if a.head == 0 {
		return pair{}
	}
	head := math.Sqrt(a.head)
	return pair{head, (math.FMA(-head, head, a.head) + a.tail) / (head + head)}
}

// A series is 1 + first·z + rest[0]·z² + rest[1]·z³ + …, whose terms shrink quickly.
type series struct {
	first pair
	rest  []float64
}

// newSeries has the coefficients 1/divisor(1) to 1/divisor(terms).
func newSeries(terms int, divisor func(n float64) float64) series {
	s := series{first: exactly(1).over(exactly(divisor(1)))}
	for n := 2; n <= terms; n++ {
		s.rest = append(s.rest, 1/divisor(float64(n)))
	}
	return s
}

func (s *series) at(z pair) pair {
	rest := 0.0
	for i := len(s.rest) - 1; i >= 0; i-- {
		rest = math.FMA(rest, z.head, s.rest[i])
	}
	slope := tidy(s.first.head, math.FMA(rest, z.head, s.first.tail))
	change := slope.times(z)
	sum := tidy(1, change.head)
	return pair{sum.head, sum.tail + change.tail}
}

// Hypot returns √(a²+b²), without overflow or underflow on the way.
func Hypot(a, b float64) float64 {
	scale := 1.0
	if size := max(math.Abs(a), math.Abs(b)); size > 0x1p500 {
		scale = 0x1p-600
	} else if size < 0x1p-450 {
		scale = 0x1p600
	}
	a, b = a*scale, b*scale
	return math.Sqrt(float64(a*a)+float64(b*b)) / scale
}
