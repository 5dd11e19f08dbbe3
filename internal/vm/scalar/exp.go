package scalar

import "math"

// Exp writes x as n·ln 2 + r, with n a multiple of 1/8, and returns 2^n · e^r.
// Back ends take the same steps on the same numbers, which is why those are exported.
const (
	ExpLeast, ExpMost = -746, 710 // beyond these, the result no longer changes
	ExpModerate       = 708       // below it in size, the result is a normal number
	ExpRounder        = 0x1.8p49  // adding it rounds to eighths, and leaves their number in the low bits
	Ln2Head           = 0x1.62e42fefa39efp-1
	Ln2Tail           = 0x1.abc9e3b39803fp-56
)

var (
	// ExpPowers[j] is 2^(j/8).
	ExpPowers = [8]float64{
		0x1.0000000000000p+0, 0x1.172b83c7d517bp+0, 0x1.306fe0a31b715p+0, 0x1.4bfdad5362a27p+0,
		0x1.6a09e667f3bcdp+0, 0x1.8ace5422aa0dbp+0, 0x1.ae89f995ad3adp+0, 0x1.d5818dcfba487p+0,
	}
	// ExpErrors[j] is what ExpPowers[j] lacks, relative to it. Twenty bits are plenty, so the
	// lower half of each repeats the upper, which lets AVX2 fetch it with one permutation.
	ExpErrors = [8]float64{
		0, -0x1.01b15bc801b15p-55, 0x1.34d753c834d75p-55, 0x1.690ce3c7690cep-56,
		-0x1.3b3efbc93b3efp-54, 0x1.db72f3c8db72fp-55, 0x1.c1a773c8c1a77p-55, 0x1.4a3853c74a385p-56,
	}
	// ExpSeries interpolates (e^r-1-r)/r² at Chebyshev nodes, highest power first.
	ExpSeries = [6]float64{
		0x1.a01e6cce94815p-13, 0x1.6c1bba01d9f71p-10, 0x1.1111110db0320p-7, 0x1.5555554dbb5cap-5,
		0x1.555555555556ep-3, 0x1.0000000000037p-1,
	}
)

// Exp returns e^x with an error under one unit in the last place, and the same bits on every
// processor. A result too large for a float64 is math.MaxFloat64.
func Exp(x float64) float64 {
	moderate := math.Abs(x) < ExpModerate
	switch {
	case moderate:
	case x >= ExpMost:
		return math.MaxFloat64
	case x <= ExpLeast:
		return 0
	case x != x:
		return x
	}
	rounded := math.FMA(x, math.Log2E, ExpRounder)
	n := rounded - ExpRounder
	r := math.FMA(n, -Ln2Tail, math.FMA(n, -Ln2Head, x))
	eighths := int32(math.Float64bits(rounded))

	p := math.FMA(ExpSeries[0], r, ExpSeries[1])
	p = math.FMA(p, r, ExpSeries[2])
	p = math.FMA(p, r, ExpSeries[3])
	p = math.FMA(p, r, ExpSeries[4])
	p = math.FMA(p, r, ExpSeries[5])
	p = math.FMA(p, r, 1)
	p = math.FMA(p, r, ExpErrors[eighths&7])
	p = math.FMA(p, ExpPowers[eighths&7], ExpPowers[eighths&7])

	whole := eighths >> 3
	if moderate {
		return math.Float64frombits(math.Float64bits(p) + uint64(whole)<<52)
	}
	// Two factors, since 2^whole alone may be out of range. Only the second product can round.
	p = p * powerOfTwo(whole>>1) * powerOfTwo(whole-whole>>1)
	if p > math.MaxFloat64 {
		return math.MaxFloat64
	}
	return float64(p) // the conversion keeps a caller's sum from fusing with the product
}

func powerOfTwo(n int32) float64 { return math.Float64frombits(uint64(n+1023) << 52) }
