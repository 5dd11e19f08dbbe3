package function

import (
	"encoding/binary"
	"hash/fnv"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
)

const inf = math.MaxFloat64

func apply(name string, args ...float64) float64 { return Lookup(name).Apply(1e-8, args) }

func TestValuesAndEdges(t *testing.T) {
	u := undefined
	// Each row is the arguments and then the result.
	cases := map[string][][]float64{
		"round":      {{0.5, 0}, {1.5, 2}, {2.5, 2}, {-2.6, -3}},
		"trunc":      {{1.9, 1}, {-1.5, -2}},
		"truncupper": {{1.1, 2}, {-1.5, -1}},
		"fractional": {{2.25, 0.25}, {-2.25, -0.25}, {inf, 0}},
		"remainder":  {{7, 3, 1}, {-7, 3, -1}, {7, -3, 1}, {7.5, 2, 1.5}, {1, 0, u}, {0x3p-40, 0x2p-40, 0x1p-40}},
		"abs":        {{-2, 2}},
		"sign":       {{-3, -1}, {0, 0}, {1e-9, 1}},
		"min":        {{2, -3, -3}},
		"max":        {{2, -3, 2}},
		"power": {{2, 10, 1024}, {-2, 3, -8}, {-2, -1, -0.5}, {9, 0.5, 3}, {-8, 0.5, u}, {-8, 0.3, u}, {0, 0, 1},
			{0, -1, inf}, {0, 3, 0}, {10, 400, inf}, {-10, 401, -inf}, {10, -400, 0}, {-1, inf, 1}, {1e200, 2, inf}, {9, inf, inf}, {9, -inf, 0}},
		"sqrt":              {{9, 3}, {-1, u}},
		"root":              {{27, 3, 3}, {0, -2, 0}, {4, 0, u}, {-8, 3, u}, {4, -2, 0.5}, {1, 5e-324, 1}},
		"exp":               {{1, math.E}, {1000, inf}, {-1000, 0}},
		"ln":                {{math.E, 1}, {0, u}, {-1, u}},
		"log":               {{1000, 3}, {0, u}},
		"logn":              {{8, 2, 3}, {8, 0, u}, {0, 2, u}, {2, 1, inf}, {1, 1, u}},
		"sin":               {{math.Pi / 6, 0.5}},
		"cos":               {{math.Pi / 3, 0.5}},
		"tan":               {{math.Pi / 4, 1}, {Single(math.Pi / 2), inf}, {3.5 * math.Pi, inf}, {-math.Pi / 2, -1.633123935319537e16}},
		"sec":               {{math.Pi / 3, 2}},
		"cosec":             {{math.Pi / 6, 2}, {0, inf}, {math.Copysign(0, -1), inf}},
		"cotan":             {{math.Pi / 6, math.Sqrt(3)}, {0, inf}},
		"asin":              {{0.5, math.Pi / 6}, {1.1, u}, {-inf, u}},
		"acos":              {{-0.5, 2 * math.Pi / 3}, {-1.1, u}},
		"atan":              {{-1, -math.Pi / 4}, {inf, math.Pi / 2}},
		"asec":              {{2, math.Pi / 3}, {-2, 2 * math.Pi / 3}, {0.5, u}, {0, u}},
		"acotan":            {{1, math.Pi / 4}, {0, math.Pi / 2}, {-1, 3 * math.Pi / 4}},
		"sinh":              {{math.Ln2, 0.75}, {-1000, -inf}, {-inf, -inf}, {710, 1.1169973830808555e308}},
		"cosh":              {{math.Ln2, 1.25}, {-1000, inf}},
		"tanh":              {{math.Ln2, 0.6}, {-inf, -1}},
		"sech":              {{math.Ln2, 0.8}, {1000, 0}},
		"cosech":            {{math.Ln2, 4.0 / 3}, {0, inf}},
		"asinh":             {{-0.75, -math.Ln2}},
		"acosh":             {{1.25, math.Ln2}, {1, 0}, {0.5, u}},
		"atanh":             {{0.6, math.Ln2}, {1, inf}, {-1, -inf}, {2, u}},
		"asech":             {{0.8, math.Ln2}, {0, inf}, {2, u}, {-0.5, u}},
		"acosech":           {{-4.0 / 3, -math.Ln2}, {0, inf}},
		"acotanh":           {{5.0 / 3, math.Ln2}, {1, inf}, {-1, -inf}, {0.5, u}, {0, u}},
		"fact":              {{0, 1}, {6, 720}, {23, 25852016738884976640000}, {171, inf}, {inf, inf}, {2.5, u}, {-1, u}},
		"comb":              {{5, 2, 10}, {5, 0, 1}, {5, -1, 1}, {2, 5, u}, {0, 0, u}, {2.5, 1, u}, {1e18, 1, 1e18}, {1e15, 5e14, inf}, {inf, 1e300, inf}},
		"gcd":               {{12, 18, 6}, {0, 6, 6}, {-4, 6, 2}, {0, 0, 0}, {1.5, 3, u}, {0x3p900, 6, 6}},
		"lcm":               {{4, 6, 12}, {0, 6, 0}, {0, 0, 0}, {-4, 6, 12}, {1.5, 3, u}},
		"nextprime":         {{-inf, 2}, {1, 2}, {2, 3}, {7.5, 11}, {1e15, 1e15 + 37}, {1<<53 - 111, u}, {inf, u}},
		"nth_prime":         {{1, 2}, {6, 13}, {1000, 7919}, {1001, 7927}, {1e6, 15485863}, {1e6 + 1, u}, {0, u}, {1.5, u}},
		"hip":               {{3, 4, 5}, {-3, 4, u}, {3e300, 4e300, 5e300}},
		"recttopolar_r":     {{-3, 4, 5}},
		"recttopolar_angle": {{-1, -1, math.Pi / 4}, {1e-9, 1, u}},
		"polartorect_x":     {{2, math.Pi / 3, 1}, {-2, 1, u}},
		"polartorect_y":     {{2, math.Pi / 6, 1}, {-2, 1, u}},
		"degtorad":          {{90, math.Pi / 2}},
		"radtodeg":          {{math.Pi, 180}},
		"ctof":              {{100, 212}},
		"ftoc":              {{212, 100}},
		"ctok":              {{0, 273}},
		"ktoc":              {{0, -273}},
		"ktof":              {{373, 212}},
		"ftok":              {{32, 273}},
		"isint":             {{-2, 1}, {2 + 1e-9, 0}, {u, 0}},
		"even":              {{-2, 1}, {0, 1}, {3, 0}, {2.5, 0}, {inf, 1}, {5e-324, 0}, {u, 0}},
		"odd":               {{-3, 1}, {2, 0}, {2.5, 0}, {u, 0}},
		"isprime":           {{1, 0}, {2, 1}, {-7, 0}, {7.5, 0}, {1<<53 - 111, 1}, {341550071728321, 0}, {inf, 0}, {u, 0}},
		"isundefined":       {{u, 1}, {0, 0}},
	}
	for name, f := range builtIn {
		if len(cases[name]) == 0 {
			t.Errorf("%s has no case", name)
		}
		for _, row := range cases[name] {
			got, want := apply(name, row[:f.Arity]...), row[f.Arity]
			if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-15*math.Abs(want) {
				t.Errorf("%s%v = %v, want %v", name, row[:f.Arity], got, want)
			}
		}
	}
}

var extremes = []float64{undefined, 0, math.Copysign(0, -1), 1, -1, 2, 0.5, 5e-324, -5e-324, 1e-300, 1 << 53, 1e19, 1e300, inf, -inf}

func TestExtremeArgumentsFromManyGoroutines(t *testing.T) {
	var group sync.WaitGroup
	for name, f := range builtIn {
		group.Go(func() {
			for _, a := range extremes {
				for _, b := range extremes {
					args := []float64{a, b}[:f.Arity]
					got, spreads := apply(name, args...), slices.ContainsFunc(args, math.IsNaN) && !f.Predicate
					if math.IsInf(got, 0) || spreads && !math.IsNaN(got) {
						t.Errorf("%s%v = %v", name, args, got)
					}
				}
			}
		})
	}
	group.Wait()
}

func TestTiesOfMinAndMaxGiveTheSecondArgument(t *testing.T) {
	minusZero := math.Copysign(0, -1)
	for _, name := range []string{"min", "max"} {
		if !math.Signbit(apply(name, 0, minusZero)) || math.Signbit(apply(name, minusZero, 0)) {
			t.Errorf("%s of two zeros is not the second", name)
		}
	}
}

func TestWholeNumbersAgainstPackageBig(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for i := range int64(6000) {
		n := i
		if i > 3000 {
			n = r.Int64N(maxExact)
		}
		if got, want := apply("isprime", float64(n)) == 1, big.NewInt(n).ProbablyPrime(0); got != want {
			t.Errorf("isPrime(%d) = %v", n, got)
		}
	}
	for m := int64(1); m < 120; m++ {
		for k := range m + 1 {
			want, _ := new(big.Int).Binomial(m, k).Float64()
			if got := apply("comb", float64(m), float64(k)); got != want && (want < 1<<63 || math.Abs(got/want-1) > 1e-14) {
				t.Errorf("comb(%d, %d) = %v, want %v", m, k, got, want)
			}
		}
	}
}

// The sum must be the same on every processor. It changes only if results change.
func TestSameBitsEverywhere(t *testing.T) {
	sum, r := fnv.New64a(), rand.NewPCG(5, 6)
	number := func() float64 {
		bits := r.Uint64()
		x := math.Ldexp(float64(int64(bits)>>10), -52)
		switch bits & 7 {
		case 0:
			return math.Round(x * 20)
		case 1:
			return math.Ldexp(x, int(r.Uint64()%2090)-1070)
		case 2, 3:
			return math.Ldexp(x, int(r.Uint64()%40)-30)
		}
		return x
	}
	for _, name := range slices.Sorted(maps.Keys(builtIn)) {
		for range 5000 {
			result := apply(name, number(), number())
			if math.IsNaN(result) {
				result = math.Inf(1) // the bits of a NaN mean nothing
			}
			sum.Write(binary.LittleEndian.AppendUint64(nil, math.Float64bits(result)))
		}
	}
	if got, want := sum.Sum64(), uint64(0x482078c66fa46e83); got != want {
		t.Errorf("got checksum %#x, want %#x", got, want)
	}
}
