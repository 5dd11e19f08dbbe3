package lookahead

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// Stats describes a network's runs. Counts and wall times add up over all of them.
type Stats struct {
	Messages     int64 // between different processes, observers aside
	NullMessages int64 // promises sent alone, counted likewise
	Recoveries   int64 // deadlocks broken

	// Reached is the time whose last round every process has finished: until, or the cut of a
	// pause, or the time of the last step if until is Forever. A failed run does not advance it.
	Reached   time.Duration
	Paused    bool // Pause ended the run with work left at or before until
	Exhausted bool // nothing is pending at any time

	Blocked time.Duration // wall time for which workers had nothing to run, summed over them

	// The rest is set only after Measure.
	Work      time.Duration // wall time of all steps
	Span      time.Duration // of the longest chain of steps that had to follow each other
	Processes []ProcessWork // in the order added
}

// A run is what the workers of one call of Run share.
type run struct {
	net       *Network
	ctx       context.Context
	workers   []*worker
	spin      bool // every worker can have a processor, so waiting for work need not give it up
	group     errgroup.Group
	cancelled error
	woken     []*Node
	over      chan struct{}

	busy     atomic.Int32 // workers that are running a process or looking for one; or surveying
	sleepers atomic.Int32
	solo     atomic.Bool  // idle workers are to stay idle
	steps    atomic.Int64 // of all workers, roughly; an xsync.Counter would allocate now and then
}

// Run takes every process through all rounds of until, on at most cpus goroutines; zero means
// one for each processor. It may be called again with a later until, or after a pause, and
// meanwhile a process may plan new outputs for any time after the one that was reached.
//
// If processes fail, the others finish the earliest failing instant and Run returns that instant's
// failure of least rank. A panic is a failure. If ctx is cancelled, Run returns its error
// once the steps under way have ended.
func (net *Network) Run(ctx context.Context, until time.Duration, cpus int) (Stats, error) {
	if cpus <= 0 {
		cpus = runtime.GOMAXPROCS(0)
	}
	r := newRun(ctx, net, max(1, min(cpus, len(net.nodes))))
	net.prepare(ctx, until)
	r.busy.Store(int32(len(r.workers)))

	for _, w := range r.workers {
		r.group.Go(w.work)
	}
	r.supervise()
	return r.conclude(until, r.group.Wait())
}

// supervise waits for the run to end or be cancelled, and meanwhile consults the governor.
func (r *run) supervise() {
	var tick <-chan time.Time
	if len(r.workers) > 1 {
		ticker := time.NewTicker(governEvery)
		defer ticker.Stop()
		tick = ticker.C
	}
	var g governor
	for last := time.Now(); ; {
		select {
		case <-r.over:
			return
		case <-r.ctx.Done():
			r.net.halt.Store(true)
			return
		case <-tick:
		}
		now := time.Now()
		steps := r.steps.Swap(0)
		solo := g.decide(float64(steps) / now.Sub(last).Seconds())
		last = now
		wasSolo := r.solo.Swap(solo)
		if wasSolo && !solo {
			for _, w := range r.workers {
				w.rouse()
			}
		}
	}
}

// newRun makes the workers and gives each a contiguous share of the processes.
func newRun(ctx context.Context, net *Network, workers int) *run {
	r := &run{net: net, ctx: ctx, spin: workers <= runtime.GOMAXPROCS(0), over: make(chan struct{})}
	for i := range workers {
		r.workers = append(r.workers, newWorker(r, i))
	}
	senders := 0
	for _, n := range net.nodes {
		if !n.observer {
			senders++
		}
	}
	assigned := 0
	for _, n := range net.nodes {
		if n.observer {
			n.home = r.workers[workers-1]
		} else {
			n.home = r.workers[assigned*workers/senders]
			assigned++
		}
	}
	return r
}

// prepare leaves every process parked with a plan, so that the run begins with a survey.
func (net *Network) prepare(ctx context.Context, until time.Duration) {
	for _, n := range net.nodes {
		n.labels = newLabels(ctx, n.name)
	}
	net.mu.Lock()
	if !net.sealed {
		net.seal()
	}
	net.limit = endOf(until)
	net.mu.Unlock()

	replanned := false
	for _, n := range net.nodes {
		planned := n.next
		if n.failure == nil {
			func() {
				defer n.trap()
				n.consult()
			}()
		}
		replanned = replanned || n.next.Before(planned)
	}
	for _, n := range net.nodes {
		n.mu.Lock()
		if replanned {
			n.withdrawPromises()
		}
		n.plan()
		n.mu.Unlock()
	}
	net.halt.Store(true)
}

// withdrawPromises takes back what the process was promised about times that no run has reached.
// It has taken no step in those, so nothing rests on the promises yet.
func (n *Node) withdrawPromises() {
	unreached := Instant{Time: n.net.reached}.After(1)
	for _, l := range n.in {
		l.promised = Earlier(l.promised, unreached)
		l.promise = l.promised
	}
}

func (r *run) conclude(until time.Duration, err error) (Stats, error) {
	net := r.net
	net.mu.Lock()
	defer net.mu.Unlock()

	var s Stats
	if failed := net.firstFailed(); err == nil && failed != nil {
		err = failed.failure
	}
	if err == nil {
		first := net.earliestDue()
		s.Exhausted = first == nil
		s.Paused = first != nil && first.due.Time <= until
		switch {
		case s.Paused:
			until = net.limit.Time
		case until == Forever:
			until = net.latestBegun()
		}
		net.reached = max(net.reached, until)
	}
	for _, w := range r.workers {
		net.blocked += w.blocked
	}
	for _, n := range net.nodes {
		s.Messages += n.messages
		s.NullMessages += n.nulls
	}
	s.Recoveries = net.recoveries
	s.Reached = net.reached
	s.Blocked = net.blocked
	if net.measuring {
		net.reportWork(&s)
	}
	return s, err
}
