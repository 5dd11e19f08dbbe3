package halo

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lookahead"
)

func TestTimesAreExactWhileFewAndNeverLateWhenMany(t *testing.T) {
	for _, span := range []int64{mostListed / 2, 50 * mostListed} {
		r := rand.New(rand.NewPCG(uint64(span), 0))
		var set times
		added := []time.Duration{lookahead.Forever}
		for now := time.Duration(0); now < 2000; now++ {
			for range r.IntN(4) {
				due := now + 1 + time.Duration(r.Int64N(span))
				set.add(due)
				added = append(added, due)
			}
			added = slices.DeleteFunc(added, func(due time.Duration) bool { return due <= now })
			if got, want := set.after(now), slices.Min(added); got <= now || got > want || got < want && span <= mostListed {
				t.Fatalf("delays up to %d, at %d: got %d, want %d", span, now, got, want)
			}
		}
	}
}
