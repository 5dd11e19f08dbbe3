package builtin

import (
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim/devs"
)

func TestEscape(t *testing.T) {
	for _, c := range []struct {
		p     polynomial
		bound float64
		want  time.Duration
	}{
		{polynomial{0.5}, 1, devs.Forever},
		{polynomial{1.5, -1}, 1, 0},
		{polynomial{0.5, -3}, 1, 500 * time.Millisecond},
		{polynomial{0, 1e12}, 1, time.Nanosecond},
		{polynomial{0, 1e-12}, 1, devs.Forever},
		{polynomial{0, 4, -1}, 3, time.Second},         // on the way up
		{polynomial{0, 4, -1}, 5, 5 * time.Second},     // on the way down
		{polynomial{0, 9, -6, 1}, 20, 5 * time.Second}, // after both turns
		{polynomial{0, 1, 1e-4, 1e-8}.withoutNegligibleTerms(), 100, 100 * time.Second},
	} {
		if got := c.p.escape(c.bound); got != c.want {
			t.Errorf("%v reaches %v: got %v, want %v", c.p, c.bound, got, c.want)
		}
	}
}
