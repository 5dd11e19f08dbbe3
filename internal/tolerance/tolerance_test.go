package tolerance

import (
	"math"
	"testing"
)

func TestAround(t *testing.T) {
	for _, c := range []struct{ x, scale, want float64 }{
		{0, 0, 1e-8}, {0, 0.1, 1e-8}, {1e9, 1e9, 1e-8},
		{0, 1e-12, 1e-20}, {-1e-13, 1e-12, 1e-20},
		{-1e-6, 1e-12, 1e-14}, {50, 1e-12, 1e-8},
	} {
		if got := Around(c.x, c.scale); math.Abs(got/c.want-1) > 1e-15 {
			t.Errorf("Around(%g, %g) = %g, want %g", c.x, c.scale, got, c.want)
		}
	}
}
