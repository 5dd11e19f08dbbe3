package scalar

import "math"

// ModReach bounds the quotients that one division handles: their integer part is exact,
// or too large by one.
const ModReach = 0x1p50

// Mod returns the exact remainder of a/b with the sign of a, as C's fmod does.
func Mod(a, b float64) float64 {
	rest, divisor := math.Abs(a), math.Abs(b)
	if rest < divisor {
		return a
	}
	quotient := rest / divisor
	if !(quotient < ModReach) {
		return math.Mod(a, b)
	}
	rest = math.FMA(-float64(int64(quotient)), divisor, rest)
	if rest < 0 {
		rest += divisor
	}
	return math.Copysign(rest, a)
}
