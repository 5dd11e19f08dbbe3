package lookahead

import (
	"testing"
	"time"
)

func TestGovernorSettlesOnTheFasterWay(t *testing.T) {
	var g governor // one governor, as a model changes its ways
	for _, c := range []struct {
		together, solo float64
		least, most    int // periods in 2000 spent solo
	}{
		{1e4, 2e4, 0, 0},
		{1e6, 5e6, 1980, 2000},
		{1e4, 5e3, 0, 0},
		{8e6, 5e6, 1, 20},
		{8e6, 1e5, 1, 20},
		{1e6, 5e6, 1980 - maxPatience, 2000},
	} {
		periods := 0
		for range 2000 {
			rate := c.together
			if g.solo {
				rate = c.solo
			}
			if g.decide(rate) {
				periods++
			}
		}
		if periods < c.least || periods > c.most {
			t.Errorf("%+v: got %d periods solo", c, periods)
		}
	}
}

// Tiny steps first, which may send a worker to rest; then two steps that can only end together.
func TestWorkersReturnWhenStepsGrow(t *testing.T) {
	change := time.Duration(shortened(100_000))
	net, stations := ring(2, 1, 1, 1)
	meeting := make(chan struct{})
	var nodes []*Node
	for range 2 {
		s := onceAt(change)
		s.transition = do(func(Instant) {
			select {
			case meeting <- struct{}{}:
			case <-meeting:
			case <-time.After(10 * time.Second):
				t.Error("the second worker never came back")
			}
		})
		nodes = append(nodes, net.Add("guest", s))
	}
	for _, n := range nodes {
		Connect[int](net.nodes[0], n, Terms{Lookahead: 1})
	}
	mustRun(t, net, change+10, 2)
	if want := int(change) + 11; stations[0].passed+stations[1].passed != want {
		t.Errorf("got %d and %d passes, want %d in all", stations[0].passed, stations[1].passed, want)
	}
}
