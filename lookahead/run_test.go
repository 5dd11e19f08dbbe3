package lookahead

import (
	"bytes"
	"runtime/pprof"
	"runtime/trace"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func TestEmptyNetworkIsExhausted(t *testing.T) {
	if stats := mustRun(t, New(), time.Second, 0); !stats.Exhausted || stats.Reached != time.Second {
		t.Errorf("got %+v, want it exhausted at 1s", stats)
	}
}

func TestPauseBeforeALateStartCoversTheFirstTime(t *testing.T) {
	net, s := New(), every(time.Second)
	s.next.Time = time.Hour
	net.Add("late", s)
	net.Pause()
	stats := mustRun(t, net, Forever, 1)
	if !stats.Paused || stats.Reached != time.Hour || s.next.Time != time.Hour+time.Second {
		t.Errorf("got %+v with %v next, want a pause after one step at 1h", stats, s.next)
	}
	if got := net.Progress(); got != time.Hour {
		t.Errorf("got progress %v, want 1h", got)
	}
}

func TestFullChannelHoldsTheSenderBack(t *testing.T) {
	forCPUs(t, func(t *testing.T, cpus int) {
		const capacity = 3
		net, source, sink := New(), every(1), passive()
		c := Connect[int](net.Add("source", source), net.Add("sink", sink), Terms{Capacity: capacity})
		var inFlight atomic.Int64
		source.output = do(func(at Instant) {
			c.Compose()
			if n := inFlight.Add(1); n > capacity {
				t.Errorf("got %d messages in flight at %v", n, at)
			}
		})
		sink.transition = do(func(Instant) { inFlight.Add(-1) })
		if stats := mustRun(t, net, 999, cpus); stats.Messages != 1000 || stats.Recoveries != 0 {
			t.Errorf("got %+v, want 1000 messages and no recovery", stats)
		}
	})
}

// One process stays in its first Transition until the other is a whole lookahead ahead.
func TestThereIsNoBarrier(t *testing.T) {
	for _, name := range []string{"lookahead", "insulation"} {
		net, slow, fast := New(), every(10), every(1)
		a, b := net.Add("slow", slow), net.Add("fast", fast)
		Connect[int](b, a, Terms{Lookahead: 1})
		if name == "lookahead" {
			Connect[int](a, b, Terms{Lookahead: 10})
		} else {
			between := net.Add("between", passive())
			Connect[int](between, b, Terms{}).Insulate(Connect[int](a, between, Terms{}).Line, 10)
		}
		ahead := make(chan struct{})
		fast.transition = do(func(at Instant) {
			if at.Time == 9 {
				close(ahead)
			}
		})
		slow.transition = do(func(Instant) {
			select {
			case <-ahead:
			case <-time.After(10 * time.Second):
				t.Errorf("%s: the fast process waited for the slow one", name)
			}
		})
		mustRun(t, net, 9, 2)
	}
}

func TestBagIsOrderedByRankThenAsSent(t *testing.T) {
	forCPUs(t, func(t *testing.T, cpus int) {
		net, first, second := New(), onceAt(1), onceAt(1)
		a, b := net.Add("first", first), net.Add("second", second)
		in, remote, local := NewInbox[string](b), NewOutbox[string](a), NewOutbox[string](b)
		remote.Link(0, 7, in, 2, 5)
		remote.Link(0, 7, in, 1, 3)
		remote.Link(1, 4, in, 0, 9)
		local.Link(0, 5, in, 3, 0)
		first.output = do(func(Instant) {
			remote.Send(0, "x")
			remote.Send(1, "y")
			remote.Send(0, "z")
			remote.Send(8, "unlinked")
		})
		second.output = do(func(Instant) { local.Send(0, "self") })
		var got []Event[string]
		second.transition = do(func(Instant) { got = append(got, in.Bag()...) })

		stats := mustRun(t, net, Forever, cpus)
		want := []Event[string]{{0, 4, "y"}, {3, 5, "self"}, {2, 7, "x"}, {1, 7, "x"}, {2, 7, "z"}, {1, 7, "z"}}
		if !slices.Equal(got, want) || stats.Messages != 1 {
			t.Errorf("got %v in %d messages, want %v in one", got, stats.Messages, want)
		}
		if got := a.out[0].terms.Lookahead; got != 3 {
			t.Errorf("got lookahead %v, want the least of the links'", got)
		}
	})
}

// These compare sums of the same measured steps, so they hold however long a step takes.
func TestSpanFollowsDependencies(t *testing.T) {
	forCPUs(t, func(t *testing.T, cpus int) {
		apart := New()
		apart.Measure()
		apart.Add("a", every(1))
		apart.Add("b", every(2))
		stats := mustRun(t, apart, 1000, cpus)
		a, b := stats.Processes[0].Work, stats.Processes[1].Work
		if stats.Work != a+b || stats.Span != max(a, b) {
			t.Errorf("unconnected processes: got %+v, want the span of the longer", stats)
		}

		// Only Transitions that receive the token are certain to be on the path.
		chain, stations := ring(4, 1, 1, 1)
		chain.Measure()
		const pause = 200 * time.Microsecond
		for i, n := range chain.nodes {
			n.process = dawdler{stations[i], pause}
		}
		stats = mustRun(t, chain, 19, cpus)
		if stats.Span < 20*pause || stats.Span > stats.Work {
			t.Errorf("one token: got %+v, want a span of 20 pauses or more", stats)
		}
	})
}

type dawdler struct {
	*station
	pause time.Duration
}

func (d dawdler) Transition(at Instant) error {
	if d.in.Received() != nil {
		time.Sleep(d.pause)
	}
	return d.station.Transition(at)
}

// On one cpu the source runs far ahead, and the sink sees promises that it did not need.
func TestSpanIgnoresPromisesThatWereNotNeeded(t *testing.T) {
	net, source, sink := New(), every(1), onceAt(0)
	net.Measure()
	Connect[int](net.Add("source", source), net.Add("sink", sink), Terms{Lookahead: 1})
	const pause = 5 * time.Millisecond
	source.transition = do(func(Instant) { time.Sleep(pause) })
	sink.transition = source.transition
	if stats := mustRun(t, net, 3, 1); stats.Span > stats.Work-pause {
		t.Errorf("got %+v, want the sink's step beside the source's", stats)
	}
}

func TestProfilesNameProcessAndPhase(t *testing.T) {
	var profile, events bytes.Buffer
	net, s := New(), onceAt(0)
	s.output = func(Instant) error { return pprof.Lookup("goroutine").WriteTo(&profile, 1) }
	s.transition = s.output
	net.Add("tile 7", s)
	tracing := trace.Start(&events) == nil
	mustRun(t, net, 0, 1)
	if tracing {
		trace.Stop()
	}
	for _, phase := range []string{"output", "transition"} {
		if want := `{"phase":"` + phase + `", "process":"tile 7"}`; !strings.Contains(profile.String(), want) {
			t.Errorf("the profile lacks the labels %s", want)
		}
		if tracing && !strings.Contains(events.String(), "tile 7 "+phase) {
			t.Errorf("the trace lacks the region of the %s", phase)
		}
	}
}
