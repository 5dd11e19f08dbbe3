package rules

import (
	"math"
	"testing"
)

func TestABagSumsUpItsNumbers(t *testing.T) {
	if got, want := EmptyBag().With(3).With(-1).With(8).With(2), (Bag{4, 12, -1, 8, 3, 2}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := EmptyBag().With(math.MaxFloat64).With(math.MaxFloat64).Sum; got != math.MaxFloat64 {
		t.Errorf("got a sum of %v, want the largest number", got)
	}
	if got := EmptyBag().With(math.Copysign(0, -1)).Sum; math.Signbit(got) {
		t.Errorf("got a sum of %v, want 0", got)
	}
}
