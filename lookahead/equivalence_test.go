package lookahead

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"
)

var (
	networks     = flag.Uint64("networks", 300, "random networks for each test")
	firstNetwork = flag.Uint64("first", 0, "the seed of the first random network")
)

// isRare reports whether a case that should come once in each network came less often. A few networks prove nothing.
func isRare(cases int) bool { return *networks >= 100 && cases < int(*networks) }

// shortened is a test's number of steps, or a twentieth of it under -short.
func shortened(steps int) int {
	if testing.Short() {
		return steps / 20
	}
	return steps
}

// forRandomNetworks calls check with many seeds, each on 1 and on two of 2 to 8 cpus.
func forRandomNetworks(t *testing.T, check func(seed uint64, cpus int) error) {
	for seed := *firstNetwork; seed < *firstNetwork+*networks; seed++ {
		for _, cpus := range []int{1, 2, 3 + int(seed%6)} {
			if err := check(seed, cpus); err != nil {
				t.Fatalf("seed %d, %d cpus: %v", seed, cpus, err)
			}
		}
	}
}

// sameLogs compares the steps through last. An observer must have taken none after it.
func sameLogs(got, want []*actor, last Instant) error {
	for i, a := range got {
		log := a.log
		for !a.observer && len(log) > 0 && last.Before(log[len(log)-1].at) {
			log = log[:len(log)-1]
		}
		if !slices.Equal(log, want[i].log) {
			return fmt.Errorf("%s: got steps\n%v, want\n%v", a.name, log, want[i].log)
		}
	}
	return nil
}

func equalsSequential(seed uint64, cpus int) error {
	got, want := randomActors(seed, false), randomActors(seed, false)
	net := networkOf(got)
	if seed%4 == 0 {
		net.Measure()
	}
	messages, _ := runSequentially(want, Forever)
	stats, err := net.Run(context.Background(), Forever, cpus)
	if err != nil {
		return err
	}
	if stats.Messages != messages || !stats.Exhausted || stats.Paused || stats.Span > stats.Work {
		return fmt.Errorf("got %+v, want %d messages and the network exhausted", stats, messages)
	}
	return sameLogs(got, want, Never())
}

func TestRandomNetworksEqualAnEventList(t *testing.T) { forRandomNetworks(t, equalsSequential) }

func TestAnyNumberOfProcessors(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, processors := range []int{1, 2, 3, 8, 64} {
		runtime.GOMAXPROCS(processors)
		for seed := *firstNetwork; seed < *firstNetwork+*networks/6; seed++ {
			if err := equalsSequential(seed, 1+int(seed%8)); err != nil {
				t.Fatalf("GOMAXPROCS %d, seed %d: %v", processors, seed, err)
			}
		}
	}
}

func TestRandomFailuresAreThoseOfAnEventList(t *testing.T) {
	failures := 0
	forRandomNetworks(t, func(seed uint64, cpus int) error {
		got, want := randomActors(seed, true), randomActors(seed, true)
		_, first := runSequentially(want, Forever)
		if first == nil {
			return nil
		}
		failures++
		net := networkOf(got)
		for range 2 { // a failed network stays failed
			if _, err := net.Run(t.Context(), Forever, cpus); err != *first {
				return fmt.Errorf("got error %v, want %v", err, first)
			}
		}
		return sameLogs(got, want, first.at)
	})
	if isRare(failures) {
		t.Errorf("only %d runs had a failure", failures)
	}
}

// Each leg ends by a limit, a pause or a cancellation, and all but the last must leave a clean cut.
func TestInterruptedRunsEqualAnEventList(t *testing.T) {
	pauses := 0
	forRandomNetworks(t, func(seed uint64, cpus int) error {
		got, want := randomActors(seed, false), randomActors(seed, false)
		net := networkOf(got)
		r := rand.New(rand.NewPCG(seed, 2))
		var countdown atomic.Int64
		var interrupt func()
		for _, a := range got {
			a.onStep = func() {
				if countdown.Add(-1) == 0 {
					interrupt()
				}
			}
		}
		var latest time.Duration
		for {
			ctx, cancel := context.WithCancel(t.Context())
			until := Forever
			interrupt = net.Pause
			countdown.Store(1 + r.Int64N(100))
			switch r.IntN(4) {
			case 0:
				until = latest + time.Duration(r.IntN(20))
			case 1:
				interrupt = cancel
			}
			stats, err := net.Run(ctx, until, cpus)
			cancel()
			for _, a := range got {
				if len(a.log) > 0 {
					latest = max(latest, a.log[len(a.log)-1].at.Time)
				}
			}
			if errors.Is(err, context.Canceled) {
				continue
			} else if err != nil {
				return err
			}
			if stats.Paused {
				pauses++
			}
			if stats.Paused && stats.Reached != latest || !stats.Paused && until != Forever && stats.Reached != until {
				return fmt.Errorf("got %+v, until %v, with the last step at %v", stats, until, latest)
			}
			latest = max(latest, stats.Reached)
			runSequentially(want, stats.Reached)
			if err := sameLogs(got, want, Never()); err != nil {
				return err
			}
			pending := slices.ContainsFunc(want, func(a *actor) bool { return a.Next() != Never() })
			if stats.Exhausted == pending {
				return fmt.Errorf("got %+v, want Exhausted %v", stats, !pending)
			}
			if stats.Exhausted {
				return nil
			}
		}
	})
	if isRare(pauses) {
		t.Errorf("only %d runs were paused", pauses)
	}
}

func TestProgressBoundsEveryLaterStep(t *testing.T) {
	rose := false
	forRandomNetworks(t, func(seed uint64, cpus int) error {
		actors := randomActors(seed, false)
		net := networkOf(actors)
		var reported atomic.Int64
		seen := make([][]time.Duration, len(actors))
		for i, a := range actors {
			a.onStep = func() {
				seen[i] = append(seen[i], time.Duration(reported.Load()))
				reported.Store(int64(net.Progress()))
			}
		}
		if _, err := net.Run(t.Context(), Forever, cpus); err != nil {
			return err
		}
		for i, a := range actors {
			for j, e := range a.log {
				if e.at.Time < seen[i][j] {
					return fmt.Errorf("%s took a step at %v after a progress of %v", a.name, e.at, seen[i][j])
				}
				rose = rose || seen[i][j] > a.log[0].at.Time
			}
		}
		return nil
	})
	if !rose {
		t.Error("progress never rose during a run")
	}
}
