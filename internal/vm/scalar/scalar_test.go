package scalar

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func ulps(got, want float64) float64 {
	if got == want {
		return 0
	}
	size := math.Abs(want)
	return math.Abs(got-want) / (math.Nextafter(size, math.Inf(1)) - size)
}

// The ranges avoid the points where package math itself loses digits.
func TestCloseToPackageMath(t *testing.T) {
	for _, c := range []struct {
		name      string
		got, want func(float64) float64
		low, high float64
	}{
		{"log", Log, math.Log, 0, 4},
		{"log of large", Log, math.Log, 0, 1e300},
		{"log10", Log10, func(x float64) float64 { return math.Log(x) / math.Ln10 }, 0, 1e3},
		{"log1p", Log1p, math.Log1p, -1, 3},
		{"log1p of small", Log1p, math.Log1p, -1e-15, 1e-15},
		{"sin", Sin, math.Sin, -100, 100},
		{"sin of huge", Sin, math.Sin, 1e299, 1e300},
		{"cos", Cos, math.Cos, -100, 100},
		{"tan", Tan, math.Tan, -100, 100},
		{"asin", Asin, math.Asin, -0.9, 0.9},
		{"acos", Acos, math.Acos, -0.9, 0.6},
		{"atan", Atan, math.Atan, -5, 5},
		{"sinh", Sinh, math.Sinh, -30, 30},
		{"cosh", Cosh, math.Cosh, -30, 30},
		{"tanh", Tanh, math.Tanh, -3, 3},
		{"asinh", Asinh, math.Asinh, -5, 5},
		{"asinh of large", Asinh, math.Asinh, -1e10, 1e10},
		{"acosh", Acosh, math.Acosh, 1, 5},
		{"atanh", Atanh, math.Atanh, -1, 1},
		{"pow", func(x float64) float64 { return Pow(x, 1.3) }, func(x float64) float64 { return math.Pow(x, 1.3) }, 0.1, 10},
		{"hypot", func(x float64) float64 { return Hypot(x, 1e200) }, func(x float64) float64 { return math.Hypot(x, 1e200) }, 0, 1e201},
	} {
		r := rand.New(rand.NewPCG(1, 2))
		for range 3000 {
			x := c.low + (c.high-c.low)*r.Float64()
			got, want := c.got(x), c.want(x)
			// Near a zero of sin, package math is right only to an absolute error.
			if !(ulps(got, want) <= 3) && !(c.high == 1e300 && math.Abs(got-want) < 4e-16) {
				t.Errorf("%s(%v) = %v, want %v", c.name, x, got, want)
				break
			}
		}
	}
}

// The expected values were worked out to 40 digits and rounded.
func TestHardArguments(t *testing.T) {
	for i, c := range [][2]float64{
		{Sin(math.Pi), 1.2246467991473532e-16},
		{Cos(math.Pi / 2), 6.123233995736766e-17},
		{Sin(0.5235987755982988), 0.49999999999999994},
		{Tan(math.Pi / 4), 0.9999999999999999},
		{Sin(1e22), -0.8522008497671888},
		{Cos(math.Ldexp(6381956970095103, 797)), -4.687165924254628e-19},
		{Asin(1), math.Pi / 2},
		{Acos(-1), math.Pi},
		{Acos(1), 0},
		{Atan(1), math.Pi / 4},
		{Atan(math.Inf(-1)), -math.Pi / 2},
		{Log(math.E), 1},
		{Log(5e-324), -744.4400719213812},
		{Cosh(0), 1},
		{Tanh(1e300), 1},
		{Hypot(0x3p-1060, 0x4p-1060), 0x5p-1060},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
}

func TestLog10OfPowersOfTenIsWhole(t *testing.T) {
	for k := -307; k <= 308; k++ {
		x, _ := strconv.ParseFloat("1e"+strconv.Itoa(k), 64)
		if got := Log10(x); got != float64(k) {
			t.Errorf("Log10(%v) = %v", x, got)
		}
	}
}

func TestPowIsExactWhereADoubleHoldsIt(t *testing.T) {
	for base := int64(-100); base <= 100; base++ {
		for n := range int64(64) {
			want, accuracy := new(big.Int).Exp(big.NewInt(base), big.NewInt(n), nil).Float64()
			if got := Pow(float64(base), float64(n)); accuracy == big.Exact && got != want || ulps(got, want) > 1 {
				t.Errorf("Pow(%d, %d) = %v, want %v", base, n, got, want)
			}
		}
		if x := float64(base); x > 0 && (Pow(x*x, 1.5) != x*x*x || Pow(x*x*x*x, 0.25) != x) {
			t.Errorf("a fractional power of a power of %v is not whole", x)
		}
	}
	for n := -1074; n <= 1023; n++ {
		if got := Pow(2, float64(n)); got != math.Ldexp(1, n) {
			t.Errorf("Pow(2, %d) = %v", n, got)
		}
	}
}

func BenchmarkFunctions(b *testing.B) {
	for name, f := range map[string]func(float64) float64{
		"Log": Log, "Sin": Sin, "Atan": Atan, "Tanh": Tanh,
		"Cube": func(x float64) float64 { return Pow(x, 3) },
		"Pow":  func(x float64) float64 { return Pow(x, 1.3) },
	} {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				f(0.1 + float64(i&1023)/256)
			}
		})
	}
}
