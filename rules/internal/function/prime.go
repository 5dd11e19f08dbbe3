package function

import (
	"math"
	"math/bits"
	"sync"
)

// witnesses decide the Miller-Rabin test for every number below 3e18.
var witnesses = [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23}

// prime takes n from 2 to maxExact.
func prime(n uint64) bool {
	for _, p := range witnesses {
		if n%p == 0 {
			return n == p
		}
	}
	if n < 29*29 {
		return true
	}
	for _, w := range witnesses {
		if provesComposite(w, n) {
			return false
		}
	}
	return true
}

func provesComposite(witness, n uint64) bool {
	times := func(a, b uint64) uint64 {
		high, low := bits.Mul64(a, b)
		return bits.Rem64(high, low, n)
	}
	twos := bits.TrailingZeros64(n - 1)
	x := uint64(1)
	for exponent := (n - 1) >> twos; exponent > 0; exponent >>= 1 {
		if exponent&1 == 1 {
			x = times(x, witness)
		}
		witness = times(witness, witness)
	}
	if x == 1 {
		return false
	}
	for range twos {
		if x == n-1 {
			return false
		}
		x = times(x, x)
	}
	return true
}

// nextPrime is undefined where no double holds the answer.
func nextPrime(x float64) float64 {
	for n := max(2, math.Floor(x)+1); n < maxExact; n++ {
		if prime(uint64(n)) {
			return n
		}
	}
	return undefined
}

// primeTables hold the first thousand and the first million primes, each sieved on first use.
var primeTables = [...]func() []uint32{primesUpTo(7_919), primesUpTo(15_485_863)}

func primesUpTo(last int) func() []uint32 {
	return sync.OnceValue(func() []uint32 {
		primes := []uint32{2}
		oddComposite := make([]bool, last/2+1)
		for n := 3; n <= last; n += 2 {
			if oddComposite[n/2] {
				continue
			}
			primes = append(primes, uint32(n))
			for multiple := 3 * n; multiple <= last; multiple += 2 * n {
				oddComposite[multiple/2] = true
			}
		}
		return primes
	})
}

// nthPrime is undefined past the millionth.
func nthPrime(n float64) float64 {
	if n < 1 || !whole(n) {
		return undefined
	}
	for _, table := range primeTables {
		if primes := table(); n <= float64(len(primes)) {
			return float64(primes[int(n)-1])
		}
	}
	return undefined
}
