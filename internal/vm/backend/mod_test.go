package backend_test

import (
	"math"
	"testing"

	. "github.com/celldevs/celldevs/internal/vm/backend"
	. "github.com/celldevs/celldevs/internal/vm/isa"
)

func TestModIsExact(t *testing.T) {
	d := newDice(1)
	var as, bs []float64
	for range 20000 {
		// Just beside a multiple is where a rounded quotient misleads.
		b := oneOf(d, d.Float64(), 97, 0.1, d.awkward())
		multiple := b * float64(d.Uint64()>>d.IntN(64))
		as = append(as, d.awkward(), d.ordinary(), multiple, math.Nextafter(multiple, 0), -math.Nextafter(multiple, math.Inf(1)))
		bs = append(bs, d.awkward(), d.ordinary(), b, b, b)
	}
	wants := make([]float64, len(as))
	for i := range as {
		wants[i] = math.Mod(as[i], bs[i])
	}
	eachSet(t, func(t *testing.T, s Kernels) {
		for i, got := range applyToColumn(s, Remainder, as, bs) {
			if !sameNumber(got, wants[i]) {
				t.Fatalf("%x mod %x: got %x, want %x", as[i], bs[i], got, wants[i])
			}
		}
	})
}
