package scalar

import (
	"math"
	"math/big"
	"sync"
)

var (
	quarterTurn = pair{0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54}

	// At z = -x² these are sin(x)/x and cos(x) for |x| up to π/4, and atan(x)/x up to tan(π/8).
	sineSeries       = sinhSeries
	cosineSeries     = newSeries(10, func(n float64) float64 { return factorial(n + n) })
	arctangentSeries = newSeries(24, func(n float64) float64 { return n + n + 1 })
)

// reduce writes a finite x as quarters·π/2 + rest, with |rest| about π/4 at most.
// Only the last two bits of quarters count.
func reduce(x float64) (quarters int64, rest pair) {
	if math.Abs(x) > huge {
		return reduceHuge(x)
	}
	const quarterTurnRest = -0x1.f1976b7ed8fbcp-110
	n := math.RoundToEven(float64(x * (2 / math.Pi)))
	rest = exactly(math.FMA(-n, quarterTurn.head, x))
	return int64(n), rest.minus(exactly(n).times(pair{quarterTurn.tail, quarterTurnRest}))
}

// longBits is enough to divide the largest double by π/2 and keep a pair's worth of fraction.
const longBits = 1280

// longQuarterTurn is π/2 by the Gauss-Legendre iteration, which doubles its digits each time.
var longQuarterTurn = sync.OnceValue(func() *big.Float {
	long := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(longBits) }
	a, b, t := long(1), long(0).Sqrt(long(0.5)), long(0.5)
	for step := range 10 {
		mean := long(0).Mul(long(0).Add(a, b), long(0.5))
		gap := long(0).Sub(a, mean)
		t.Sub(t, gap.SetMantExp(gap.Mul(gap, gap), step+1))
		a, b = mean, b.Sqrt(b.Mul(a, b))
	}
	return a.Quo(a.Mul(a, a), t)
})

func reduceHuge(x float64) (quarters int64, rest pair) {
	turns := new(big.Float).Quo(big.NewFloat(x), longQuarterTurn())
	nearest, _ := new(big.Float).Add(turns, big.NewFloat(math.Copysign(0.5, x))).Int(nil)
	turns.Sub(turns, new(big.Float).SetInt(nearest))
	rest.head, _ = turns.Float64()
	rest.tail, _ = turns.Sub(turns, big.NewFloat(rest.head)).Float64()
	return int64(nearest.Bit(1)<<1 | nearest.Bit(0)), rest.times(quarterTurn)
}

// sine returns sin(quarters·π/2 + rest).
func sine(quarters int64, rest pair) (result pair) {
	if z := rest.times(rest).negated(); quarters&1 == 0 {
		result = rest.times(sineSeries.at(z))
	} else {
		result = cosineSeries.at(z)
	}
	if quarters&2 != 0 {
		return result.negated()
	}
	return result
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Sin returns the sine of x radians.
func Sin(x float64) float64 {
	if !finite(x) {
		return math.NaN()
	}
	return sine(reduce(x)).rounded()
}

// Cos returns the cosine of x radians.
func Cos(x float64) float64 {
	if !finite(x) {
		return math.NaN()
	}
	quarters, rest := reduce(x)
	return sine(quarters+1, rest).rounded()
}

// Tan returns the tangent of x radians.
func Tan(x float64) float64 {
	if !finite(x) {
		return math.NaN()
	}
	quarters, rest := reduce(x)
	return sine(quarters, rest).over(sine(quarters+1, rest)).rounded()
}

// angle returns atan(y/x) for a point of the first quadrant.
func angle(y, x pair) pair {
	if y.head > x.head {
		return quarterTurn.minus(angle(x, y))
	}
	var base pair
	if y.head > (math.Sqrt2-1)*x.head {
		base, y, x = quarterTurn.scaled(0.5), y.minus(x), y.plus(x)
	}
	slope := y.over(x)
	return base.plus(slope.times(arctangentSeries.at(slope.times(slope).negated())))
}

// Atan returns the arctangent.
func Atan(x float64) float64 {
	return math.Copysign(angle(exactly(min(math.Abs(x), huge*huge)), exactly(1)).rounded(), x)
}

// otherLeg returns √(1-x²).
func otherLeg(x float64) pair { return exactSum(1, x).times(exactSum(1, -x)).sqrt() }

// Asin returns the arcsine, or NaN beyond ±1.
func Asin(x float64) float64 {
	return math.Copysign(angle(exactly(math.Abs(x)), otherLeg(x)).rounded(), x)
}

// Acos returns the arccosine, or NaN beyond ±1.
func Acos(x float64) float64 {
	a := angle(otherLeg(x), exactly(math.Abs(x)))
	if x < 0 {
		a = quarterTurn.scaled(2).minus(a)
	}
	return a.rounded()
}
