package lookahead

import (
	"fmt"
	"testing"
	"time"
)

// A station passes each token that it receives to the next station, after a delay.
type station struct {
	in, out *Channel[int]
	delay   time.Duration
	next    Instant
	token   int
	passed  int
}

func (s *station) Next() Instant { return s.next }

func (s *station) Output(Instant) error {
	m, _ := s.out.Compose()
	*m, s.next = s.token+1, Never()
	s.passed++
	return nil
}

func (s *station) Transition(at Instant) error {
	if m := s.in.Received(); m != nil {
		s.token, s.next = *m, at.After(s.delay)
	}
	return nil
}

// ring returns stations in a circle, the first few of which hold a token.
func ring(size, tokens int, lookahead, delay time.Duration) (*Network, []*station) {
	net := New()
	stations, nodes := make([]*station, size), make([]*Node, size)
	for i := range size {
		stations[i] = &station{delay: delay, next: Never()}
		if i < tokens {
			stations[i].next = Instant{}
		}
		nodes[i] = net.Add(fmt.Sprint("station ", i), stations[i])
	}
	for i, s := range stations {
		s.out = Connect[int](nodes[i], nodes[(i+1)%size], Terms{Lookahead: lookahead})
		stations[(i+1)%size].in = s.out
	}
	return net, stations
}

func mustRun(t testing.TB, net *Network, until time.Duration, cpus int) Stats {
	t.Helper()
	stats, err := net.Run(t.Context(), until, cpus)
	if err != nil {
		t.Fatal(err)
	}
	return stats
}

func forCPUs(t *testing.T, test func(t *testing.T, cpus int)) {
	for _, cpus := range []int{1, 2, 8} {
		t.Run(fmt.Sprint(cpus, " cpus"), func(t *testing.T) { test(t, cpus) })
	}
}

func TestRingWithLookaheadNeedsNoRecovery(t *testing.T) {
	forCPUs(t, func(t *testing.T, cpus int) {
		for _, c := range []struct{ size, tokens int }{{2, 1}, {5, 1}, {5, 5}, {40, 1}, {shortened(1000), shortened(1000)}} {
			net, _ := ring(c.size, c.tokens, time.Millisecond, time.Millisecond)
			stats := mustRun(t, net, 99*time.Millisecond, cpus)
			if want := int64(100 * c.tokens); stats.Recoveries != 0 || stats.Messages != want {
				t.Errorf("%+v: got %+v, want %d messages and no recovery", c, stats, want)
			}
		}
	})
}

func TestNullMessagesBridgeAShortGap(t *testing.T) {
	forCPUs(t, func(t *testing.T, cpus int) {
		net, _ := ring(3, 1, time.Millisecond, 5*time.Millisecond)
		stats := mustRun(t, net, time.Second, cpus)
		if stats.Recoveries != 0 || stats.Messages != 201 || stats.NullMessages == 0 {
			t.Errorf("got %+v, want 201 messages, some null messages and no recovery", stats)
		}
	})
}

func TestRingWithoutLookaheadEndsThroughRecovery(t *testing.T) {
	forCPUs(t, func(t *testing.T, cpus int) {
		net, stations := ring(4, 1, 0, time.Millisecond)
		stats := mustRun(t, net, 399*time.Millisecond, cpus)
		if stats.Recoveries != 399 || stats.Messages != 400 || stations[0].token != 400 {
			t.Errorf("got %+v and token %d, want a recovery between each two of 400 messages", stats, stations[0].token)
		}
	})
}

func TestGapOfHoursCostsFewNullMessages(t *testing.T) {
	forCPUs(t, func(t *testing.T, cpus int) {
		for _, lookahead := range []time.Duration{0, time.Nanosecond, time.Millisecond} {
			net, _ := ring(4, 1, lookahead, 3*time.Hour)
			stats := mustRun(t, net, 297*time.Hour, cpus)
			// Each gap begins with two steps; only the first gap is also met with relays.
			if limit := int64(2*100 + 4*maxHops); stats.Messages != 100 || stats.NullMessages > limit {
				t.Errorf("lookahead %v: got %+v, want 100 messages and at most %d null messages", lookahead, stats, limit)
			}
		}
	})
}

func TestGapOfRoundsCostsFewNullMessages(t *testing.T) {
	net, s := New(), onceAt(0)
	s.output = do(func(at Instant) {
		if at.Round < 99<<32 {
			s.next = Instant{Round: at.Round + 1<<32}
		}
	})
	a, b := net.Add("jumper", s), net.Add("partner", passive())
	Connect[int](a, b, Terms{})
	Connect[int](b, a, Terms{})
	if stats := mustRun(t, net, Forever, 1); stats.Recoveries != 99 || stats.NullMessages > 2*100+2*maxHops {
		t.Errorf("got %+v, want a recovery for each of 99 gaps and no creeping", stats)
	}
}

func TestRelayingResumesWhenGapsShrink(t *testing.T) {
	net, stations := ring(3, 1, time.Millisecond, time.Hour)
	before := mustRun(t, net, 10*time.Hour, 1).Recoveries
	for _, s := range stations {
		s.delay = 5 * time.Millisecond
	}
	if more := mustRun(t, net, 11*time.Hour+time.Second, 1).Recoveries - before; more > 2 {
		t.Errorf("got %d recoveries in 200 short gaps, want at most 2", more)
	}
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	for _, lookahead := range []time.Duration{0, 1} {
		for _, cpus := range []int{1, 2} {
			allocations := func(instants time.Duration) float64 {
				return testing.AllocsPerRun(1, func() {
					net, _ := ring(4, 4, lookahead, 1)
					mustRun(t, net, instants, cpus)
				})
			}
			// The runtime allocates a little of its own when a worker sleeps.
			if short, long := allocations(10), allocations(time.Duration(shortened(10_000))); long > short+20 {
				t.Errorf("lookahead %v, %d cpus: got %v allocations for 10 instants and %v for many", lookahead, cpus, short, long)
			}
		}
	}
}
