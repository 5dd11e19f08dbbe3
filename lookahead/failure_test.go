package lookahead

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"
)

// leavesNoGoroutine fails the test if it ends with more goroutines than it has now.
func leavesNoGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	t.Cleanup(func() {
		// A goroutine is still counted for a moment after it has said that it is done.
		for deadline := time.Now().Add(5 * time.Second); runtime.NumGoroutine() > before; time.Sleep(time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("got %d goroutines, want %d", runtime.NumGoroutine(), before)
			}
		}
	})
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || err.Error() != want {
		t.Errorf("got error %v, want %s", err, want)
	}
}

func TestCancellingEndsAnEndlessRun(t *testing.T) {
	forCPUs(t, func(t *testing.T, cpus int) {
		leavesNoGoroutine(t)
		for _, size := range []int{1, 9} {
			for _, lookahead := range []time.Duration{0, 1} {
				net, _ := ring(size, 1, lookahead, 1)
				ctx, cancel := context.WithTimeout(t.Context(), 2*time.Millisecond)
				if _, err := net.Run(ctx, Forever, cpus); err != context.DeadlineExceeded {
					t.Errorf("got error %v, want the context's", err)
				}
				cancel()
			}
		}
	})
}

func TestFailureEndsAnEndlessRun(t *testing.T) {
	for _, c := range []struct {
		action func(Instant) error
		want   string
	}{
		{func(Instant) error { return io.ErrShortWrite }, "short write"},
		{func(Instant) error { panic("out of cheese") }, "culprit panicked at 5µs: out of cheese"},
		{do(func(Instant) { runtime.Goexit() }), "culprit ended its goroutine at 5µs"},
	} {
		forCPUs(t, func(t *testing.T, cpus int) {
			leavesNoGoroutine(t)
			for _, culprit := range []*script{{output: c.action}, {transition: c.action}} {
				net, stations := ring(8, 8, 1000, 1000)
				culprit.next, culprit.period = Instant{Time: 5000}, Forever
				net.Add("culprit", culprit)
				_, err := net.Run(t.Context(), Forever, cpus)
				wantError(t, err, c.want)
				if stations[0].passed < 6 {
					t.Errorf("got %d instants, want all 6 through the failure", stations[0].passed)
				}
			}
		})
	}
}

func TestPanicKeepsItsCauseAndStack(t *testing.T) {
	net := New()
	net.Add("culprit", &script{output: func(Instant) error { panic(io.EOF) }})
	_, err := net.Run(t.Context(), Forever, 1)
	if !errors.Is(err, io.EOF) || !strings.Contains(fmt.Sprintf("%+v", err), "failure_test.go") {
		t.Errorf("got %+v, want EOF and the stack", err)
	}
}

func TestEndlessProcessDoesNotStarveARecovery(t *testing.T) {
	forCPUs(t, func(t *testing.T, cpus int) {
		net := New()
		net.Add("endless", every(time.Hour))
		culprit := onceAt(time.Second)
		culprit.output = func(Instant) error { return io.EOF }
		a, b := net.Add("culprit", culprit), net.Add("partner", passive())
		Connect[int](a, b, Terms{})
		Connect[int](b, a, Terms{})
		_, err := net.Run(t.Context(), Forever, cpus)
		wantError(t, err, "EOF")
	})
}

func TestBrokenPromiseIsTrapped(t *testing.T) {
	forCPUs(t, func(t *testing.T, cpus int) {
		net := New()
		liar, victim := onceAt(time.Second), passive()
		liar.transition = do(func(at Instant) { liar.next = at.After(time.Millisecond) })
		victim.transition = do(func(at Instant) {
			if at.Time != time.Second {
				t.Errorf("the send at %v was delivered", at)
			}
		})
		liar.output = sending(Connect[int](net.Add("liar", liar), net.Add("victim", victim), Terms{Lookahead: time.Second}))
		_, err := net.Run(t.Context(), Forever, cpus)
		wantError(t, err, "liar broke its promise to victim: got a send at 1.001s, want none before 2s")
	})
}

func TestMisbehaviourIsAnError(t *testing.T) {
	for want, spoil := range map[string]func(s *script, c *Channel[int]){
		"p went back in time: got a next output at 1s, want 1s, round 1 or later": func(s *script, _ *Channel[int]) {
			s.output = do(func(at Instant) { s.next = at })
		},
		"p went back in time: got a next output at -1s, want 0s or later": func(s *script, _ *Channel[int]) {
			s.next.Time = -time.Second
		},
		"p panicked at 1s: lookahead: a send outside Output": func(s *script, c *Channel[int]) {
			s.output, s.transition = sending(c), sending(c)
		},
	} {
		net, s := New(), onceAt(time.Second)
		n := net.Add("p", s)
		spoil(s, Connect[int](n, n, Terms{}))
		_, err := net.Run(t.Context(), Forever, 1)
		wantError(t, err, want)
	}
}

func TestBadWiringPanics(t *testing.T) {
	for want, wire := range map[string]func(net *Network, a, b *Node){
		"cannot send":        func(net *Network, a, _ *Node) { Connect[int](net.AddObserver("o", passive()), a, Terms{}) },
		"different networks": func(_ *Network, a, _ *Node) { Connect[int](a, New().Add("c", passive()), Terms{}) },
		"neither negative":   func(_ *Network, a, b *Node) { Connect[int](a, b, Terms{Lookahead: -1}) },
		"want one into a": func(_ *Network, a, b *Node) {
			c := Connect[int](a, b, Terms{})
			c.Insulate(c.Line, 1)
		},
		"changed after Run": func(net *Network, a, b *Node) {
			mustRun(t, net, 0, 1)
			Connect[int](a, b, Terms{})
		},
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got panic %q, want %q in it", got, want)
				}
			}()
			net := New()
			wire(net, net.Add("a", passive()), net.Add("b", passive()))
		}()
	}
}
