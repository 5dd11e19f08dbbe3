package pending

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lookahead"
)

// There are more instants than the queue's cache has room for, so that many have several buckets.
func TestEntriesComeBackByInstantAndThenAsQueued(t *testing.T) {
	type queued struct {
		at     lookahead.Instant
		number int32
	}
	r := rand.New(rand.NewPCG(1, 0))
	var q Queue
	var want, got []queued
	var now lookahead.Instant
	for q.At(now); q.Next() != lookahead.Never(); {
		now = q.Next()
		for _, e := range q.Take(nil, now) {
			got = append(got, queued{now, e.Where})
		}
		for i := 0; i < 20 && len(want) < 50_000; i++ {
			at := now.After(time.Duration(r.IntN(2) * r.IntN(10_000)))
			AppendCell(&q.At(at).Entries, len(want), 0, 0)
			want = append(want, queued{at, int32(len(want))})
		}
	}
	slices.SortStableFunc(want, func(a, b queued) int { return a.at.Compare(b.at) })
	if !slices.Equal(got, want) {
		t.Errorf("got %d entries back out of %d, or in another order", len(got), len(want))
	}
}

func TestAConstantLastsUntilItsRoundEnds(t *testing.T) {
	var q Queue
	var pool Pool
	bucket := q.At(lookahead.Instant{Time: 5})
	seven := bucket.Constant(&pool, 7)
	if bucket.Constant(&pool, 8) == seven || bucket.Constant(&pool, 7) != seven || seven[63] != 7 {
		t.Fatal("equal constants should share a column, and others not")
	}
	if q.Take(nil, q.Next()); pool.Column() == seven {
		t.Fatal("the column was lent again before the round ended")
	}
	if q.EndRound(&pool); pool.Column() != seven {
		t.Fatal("the column was not reused")
	}
}
