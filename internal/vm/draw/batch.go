package draw

import (
	"math"
	"math/bits"
)

// Batch sets into[i], for each bit i of lanes, to the draw whose key is k.With(parts[i]): Single
// if that is asked for, or else Draw. It is quicker than a call for each.
func Batch(into, parts *[64]float64, lanes uint64, d Distribution, k Key, a, b float64, single bool) {
	key := func(lane int) Key { return k.With(uint64(int64(parts[lane&63]))) }
	if d == Uniform && a <= b && max(-a, b) < math.MaxFloat32 {
		for width := b - a; lanes != 0; lanes &= lanes - 1 {
			lane := bits.TrailingZeros64(lanes)
			x := a + float64(width*key(lane).unit())
			if x >= b {
				x = min(x, b)
			}
			if single {
				x = float64(float32(x))
			}
			into[lane&63] = x
		}
		return
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		switch lane := bits.TrailingZeros64(lanes); {
		case single:
			into[lane&63] = Single(d, key(lane), a, b)
		case d == Unit:
			into[lane&63] = key(lane).unit()
		default:
			into[lane&63] = Draw(d, key(lane), a, b)
		}
	}
}
