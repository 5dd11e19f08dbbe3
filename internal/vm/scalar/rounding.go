package scalar

import "math"

// Saturate turns an infinity into the largest finite number of its sign.
func Saturate(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.Copysign(math.MaxFloat64, x)
	}
	return x
}

// Single rounds x to single precision, unless it is too large for that.
func Single(x float64) float64 {
	if math.Abs(x) > math.MaxFloat32 {
		return x
	}
	return float64(float32(x))
}
