package random

import (
	"math"
	"testing"
)

func TestABatchIsADrawForEachLane(t *testing.T) {
	var parts [64]float64
	for i := range parts {
		parts[i] = float64(1000 * i)
	}
	const lanes uint64 = 0xf0f0_1234_ffff_0001
	for d := Unit; d <= Fisher; d++ {
		for _, p := range [][2]float64{{0, 1}, {0.3, 0.3}, {-7.1, 0}, {3, 0.5}, {-math.MaxFloat64, math.MaxFloat64}, {math.NaN(), 1}} {
			for single, draw := range map[bool]func(Distribution, Key, float64, float64) float64{false: Draw, true: Single} {
				var got [64]float64
				Batch(&got, &parts, lanes, d, Seed(5), p[0], p[1], single)
				for lane, x := range got {
					var want float64
					if lanes>>lane&1 == 1 {
						want = draw(d, Seed(5).With(uint64(parts[lane])), p[0], p[1])
					}
					if math.Float64bits(x) != math.Float64bits(want) {
						t.Fatalf("distribution %d of %v, single %t, lane %d: got %v, want %v", d, p, single, lane, x, want)
					}
				}
			}
		}
	}
}
