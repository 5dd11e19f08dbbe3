package random

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const samples = 10_000

type sampler func(Distribution, Key, float64, float64) float64

func sample(draw sampler, d Distribution, seed uint64, a, b float64) []float64 {
	xs := make([]float64, samples)
	for i := range xs {
		xs[i] = draw(d, Seed(seed).With(uint64(i)), a, b)
	}
	return xs
}

// distance is the Kolmogorov-Smirnov statistic, times √n; chance takes it past 2.3 once in 20,000.
func distance(xs []float64, cdf func(float64) float64, discrete bool) float64 {
	slices.Sort(xs)
	n, worst := float64(len(xs)), 0.0
	for first, next := 0, 0; first < len(xs); first = next {
		x := xs[first]
		for next = first + 1; next < len(xs) && xs[next] == x; {
			next++
		}
		before := x
		if discrete {
			before--
		}
		worst = max(worst, math.Abs(cdf(x)-float64(next)/n), math.Abs(cdf(before)-float64(first)/n))
	}
	return worst * math.Sqrt(n)
}

var shapes = []struct {
	d    Distribution
	a, b float64
	cdf  func(float64) float64
}{
	{Unit, 0, 0, distuv.UnitUniform.CDF},
	{Sign, 0, 0, func(x float64) float64 { return distuv.Bernoulli{P: 0.5}.CDF((x + 1) / 2) }},
	{Uniform, -3, 5, distuv.Uniform{Min: -3, Max: 5}.CDF},
	{Uniform, -1e308, 1e308, func(x float64) float64 { return (x/1e308 + 1) / 2 }},
	{RoundedInt, 4, 0, distuv.Uniform{Min: -0.5, Max: 3.5}.CDF},
	{Normal, 2, 3, distuv.Normal{Mu: 2, Sigma: 3}.CDF},
	{Exponential, 4, 0, distuv.Exponential{Rate: 0.25}.CDF},
	{Poisson, 0.3, 0, distuv.Poisson{Lambda: 0.3}.CDF},
	{Poisson, 30, 0, distuv.Poisson{Lambda: 30}.CDF},
	{Poisson, 31, 0, distuv.Poisson{Lambda: 31}.CDF},
	{Poisson, 5000, 0, distuv.Poisson{Lambda: 5000}.CDF},
	{Poisson, 1e6, 0, func(x float64) float64 { return distuv.Normal{Mu: 1e6, Sigma: 1e3}.CDF(x + 0.5) }},
	{Binomial, 1, 0.3, distuv.Binomial{N: 1, P: 0.3}.CDF},
	{Binomial, 20, 0.9, distuv.Binomial{N: 20, P: 0.9}.CDF},
	{Binomial, 75, 0.5, distuv.Binomial{N: 75, P: 0.5}.CDF},
	{Binomial, 10_000, 0.7, distuv.Binomial{N: 10_000, P: 0.7}.CDF},
	{Binomial, 1e20, 5e-19, distuv.Poisson{Lambda: 50}.CDF},
	{Gamma, 2, 5, distuv.Gamma{Alpha: 5, Beta: 2}.CDF},
	{Gamma, 3, 1, distuv.Gamma{Alpha: 1, Beta: 3}.CDF},
	{Gamma, 0.5, 0.2, distuv.Gamma{Alpha: 0.2, Beta: 0.5}.CDF},
	{Beta, 2, 5, distuv.Beta{Alpha: 2, Beta: 5}.CDF},
	{Beta, 0.3, 0.8, distuv.Beta{Alpha: 0.3, Beta: 0.8}.CDF},
	{ChiSquare, 1, 0, distuv.ChiSquared{K: 1}.CDF},
	{ChiSquare, 7, 0, distuv.ChiSquared{K: 7}.CDF},
	{Fisher, 5, 12, distuv.F{D1: 5, D2: 12}.CDF},
	{Fisher, 1, 1.5, distuv.F{D1: 1, D2: 1.5}.CDF},
}

func TestDistributions(t *testing.T) {
	for i, c := range shapes {
		discrete := c.d == Sign || c.d == RoundedInt || c.d == Poisson || c.d == Binomial
		for precision, draw := range []sampler{Draw, Single} {
			xs := sample(draw, c.d, uint64(2*i+precision), c.a, c.b)
			if d := distance(xs, c.cdf, discrete); !(d < 2.3) {
				t.Errorf("distribution %d (%v, %v), precision %d: got distance %.2f, want under 2.3", c.d, c.a, c.b, precision, d)
			}
		}
	}
}

func TestBetaOfTinyShapesIsACoin(t *testing.T) {
	if mean := stat.Mean(sample(Draw, Beta, 1, 1e-30, 3e-30), nil); !(math.Abs(mean-0.25) < 0.02) {
		t.Errorf("got mean %v, want 0.25", mean)
	}
}

func TestEdgesOfTheParameters(t *testing.T) {
	u := math.NaN()
	for _, c := range []struct {
		d          Distribution
		a, b, want float64
	}{
		{Uniform, 2, 1, u}, {Uniform, 2, 2, 2}, {RoundedInt, -1, 0, u}, {RoundedInt, 0, u, 0},
		{Normal, 1, -1, u}, {Normal, u, 1, u}, {Normal, 7, 0, 7}, {Exponential, -1, 0, u}, {Exponential, 0, u, 0},
		{Poisson, -1, 0, u}, {Poisson, 0, u, 0}, {Binomial, -1, 0.5, u}, {Binomial, 1.5, 0.5, u},
		{Binomial, 3, 1.1, u}, {Binomial, 3, -0.1, u}, {Binomial, 300, 1, 300}, {Binomial, 300, 0, 0}, {Binomial, 0, 0.5, 0},
		{Gamma, 0, 1, u}, {Gamma, 1, 0, u}, {Beta, 1e-38, 1, u}, {Beta, 1, 0, u},
		{ChiSquare, 0, 0, u}, {Fisher, 0, 1, u}, {Fisher, 1, -1, u},
	} {
		if got := Draw(c.d, Seed(1), c.a, c.b); got != c.want && !(math.IsNaN(got) && math.IsNaN(c.want)) {
			t.Errorf("distribution %d (%v, %v): got %v, want %v", c.d, c.a, c.b, got, c.want)
		}
	}
}

func TestExtremeParametersGiveFiniteDraws(t *testing.T) {
	extremes := []float64{5e-324, 1e-300, 1e-37, 0.5, 1, 1 << 53, 1e40, 1e300, math.MaxFloat64}
	for d := Unit; d <= Fisher; d++ {
		for _, a := range extremes {
			for _, b := range extremes {
				invalid := d == Uniform && a > b || d == Binomial && (a < 1 || b > 1) || d == Beta && min(a, b) < 1e-37
				for seed := range uint64(3) {
					if x := Single(d, Seed(seed), a, b); math.IsInf(x, 0) || math.IsNaN(x) != invalid {
						t.Fatalf("distribution %d (%v, %v) gives %v", d, a, b, x)
					}
				}
			}
		}
	}
}

func TestUnitIsStrictlyInside(t *testing.T) {
	for _, k := range []Key{0, 1 << 63, math.MaxUint64} {
		double, single := Draw(Unit, k, 0, 0), Single(Unit, k, 0, 0)
		if double <= 0 || double >= 1 || single <= 0 || single >= 1 || single != float64(float32(single)) {
			t.Errorf("key %#x gives %v and %v", k, double, single)
		}
	}
}

// Two draws are independent if the pairs fill a grid evenly, as a chi-square test judges.
func TestIndependence(t *testing.T) {
	const seed, component, time, round, site, cell = 0, 1, 2, 3, 4, 5
	type coordinates [6]uint64
	draw := func(d Distribution, c coordinates) float64 {
		k := Seed(c[seed]).With(c[component]).With(c[time]).With(c[round]).With(c[site]).With(c[cell])
		if d == Normal {
			return distuv.UnitNormal.CDF(Draw(d, k, 0, 1))
		}
		return Draw(d, k, 0, 0)
	}
	steps := []coordinates{
		{seed: 1}, {component: 1}, {time: 1e6}, {round: 1}, {site: 1}, {site: 1 << 32},
		{cell: 1}, {cell: 1024}, {site: 1, cell: math.MaxUint64}, {seed: 1, component: math.MaxUint64},
	}
	const side = 16
	expected := slices.Repeat([]float64{float64(samples) / (side * side)}, side*side)
	for d, axes := range map[Distribution][]int{Unit: {seed, round, cell}, Normal: {cell}} {
		for _, step := range steps {
			for _, varied := range axes {
				counts := make([]float64, side*side)
				for i := range uint64(samples) {
					var first, second coordinates
					first[varied] = 3 * i
					for j := range second {
						second[j] = first[j] + step[j]
					}
					counts[int(draw(d, first)*side)*side+int(draw(d, second)*side)]++
				}
				if p := (distuv.ChiSquared{K: side*side - 1}).CDF(stat.ChiSquare(counts, expected)); p < 1e-5 || p > 1-1e-5 {
					t.Errorf("distribution %d, step %v along coordinate %d: got probability %v", d, step, varied, p)
				}
			}
		}
	}
}

// The sum must be the same on every processor. It changes only if seeded runs change.
func TestSameBitsEverywhere(t *testing.T) {
	var sum Key
	for _, c := range shapes {
		for i := range uint64(2000) {
			sum = sum.With(math.Float64bits(Draw(c.d, Seed(i), c.a, c.b))).With(math.Float64bits(Single(c.d, Seed(i), c.a, c.b)))
		}
	}
	if want := Key(0x1defd65fcf5ae809); sum != want {
		t.Errorf("got checksum %#x, want %#x", sum, want)
	}
}

func BenchmarkDraw(b *testing.B) {
	for _, c := range []struct {
		name string
		d    Distribution
		a, b float64
	}{{"Unit", Unit, 0, 0}, {"Uniform", Uniform, 0, 1}, {"Normal", Normal, 0, 1}, {"Poisson", Poisson, 4, 0}} {
		b.Run(c.name, func(b *testing.B) {
			var column [1024]float64
			site := Seed(1)
			for b.Loop() {
				for cell := range column {
					column[cell] = Draw(c.d, site.With(uint64(cell)), c.a, c.b)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(column)), "ns/draw")
		})
	}
}
