package function

import (
	"math"
	"math/big"
	"math/bits"
	"sync"

	"github.com/celldevs/celldevs/internal/vm/scalar"
)

var predicates = map[string]func(float64) bool{
	"isundefined": math.IsNaN,
	"isint":       whole,
	"even":        even,
	"odd":         func(x float64) bool { return whole(x) && !even(x) },
	"isprime":     func(x float64) bool { return whole(x) && x >= 2 && x < maxExact && prime(uint64(x)) },
}

// maxExact is where doubles stop holding every whole number; all from here on are even.
const maxExact = 1 << 53

func whole(x float64) bool { return x == math.Trunc(x) }
func even(x float64) bool  { return x == 2*math.Trunc(x/2) }

// factorials holds every factorial that fits a double, correctly rounded.
var factorials = sync.OnceValue(func() []float64 {
	table := make([]float64, 171)
	for n := range table {
		table[n], _ = new(big.Int).MulRange(1, int64(n)).Float64()
	}
	return table
})

func factorial(n float64) float64 {
	if n < 0 || !whole(n) {
		return undefined
	}
	if table := factorials(); n < float64(len(table)) {
		return table[int(n)]
	}
	return math.Inf(1)
}

func combinations(m, k float64) float64 {
	if !whole(m) || !whole(k) || m <= 0 || m < k {
		return undefined
	}
	k = min(k, m-k)
	// Each step gives comb(m-k+i, i): in integers while they hold it, so that it is exact.
	exact, i := uint64(1), 1.0
	for ; i <= k && m < maxExact; i++ {
		high, low := bits.Mul64(exact, uint64(m-k+i))
		if high >= uint64(i) {
			break
		}
		exact, _ = bits.Div64(high, low, uint64(i))
	}
	// Each step at least doubles the result, so it overflows within 1,024 of them.
	result := float64(exact)
	for ; i <= k && !math.IsInf(result, 1); i++ {
		result *= (m - k + i) / i
	}
	return result
}

func gcd(a, b float64) float64 {
	if !whole(a) || !whole(b) {
		return undefined
	}
	for b != 0 {
		a, b = b, scalar.Mod(a, b)
	}
	return math.Abs(a)
}

func lcm(a, b float64) float64 {
	divisor := gcd(a, b)
	if divisor == 0 {
		return 0
	}
	return math.Abs(a / divisor * b)
}
