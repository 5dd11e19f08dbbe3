package lookahead

import (
	"runtime"
	"time"
)

const (
	// spinFor is how long an idle worker polls before it sleeps. A woken thread often starts on the
	// core that woke it, and the two then share it for milliseconds, so sleep is for long waits only.
	spinFor = 2 * time.Millisecond

	// polls is how often it polls its own queues, for about a microsecond, between looks at the others'.
	polls = 256

	surveying = -1 // in run.busy
)

// What a worker is doing.
const (
	working int32 = iota
	spinning
	sleeping
)

// leave takes a worker that found nothing off the busy count, unless it is the last. Only busy
// workers queue processes, and each looks at all queues afterwards, so then every process is parked.
func (r *run) leave() (last bool) {
	for {
		busy := r.busy.Load()
		if busy == 1 && r.busy.CompareAndSwap(1, surveying) {
			return true
		}
		if busy > 1 && r.busy.CompareAndSwap(busy, busy-1) {
			return false
		}
	}
}

// join puts a worker back on the busy count if some process is queued.
func (r *run) join() bool {
	for r.wantsHelp() {
		if busy := r.busy.Load(); busy != surveying && r.busy.CompareAndSwap(busy, busy+1) {
			return true
		}
	}
	return false
}

func (r *run) wantsHelp() bool {
	if r.solo.Load() {
		return false
	}
	for _, w := range r.workers {
		if !w.ready.empty() || !w.relays.empty() {
			return true
		}
	}
	return false
}

// wait returns true when the worker is busy again, and false when the run is over.
func (w *worker) wait() bool {
	r := w.run
	start := time.Now()
	w.state.Store(spinning)
	defer func() {
		w.state.Store(working)
		w.blocked += time.Since(start)
	}()
	for !w.spin() {
		r.sleepers.Add(1)
		w.state.Store(sleeping)
		if r.wantsHelp() {
			w.rouse()
		}
		select {
		case <-w.alarm:
		case <-r.over:
			return false
		}
	}
	return true
}

// spin polls for a short while, and reports whether the worker is busy again.
func (w *worker) spin() bool {
	r := w.run
	if !r.spin {
		return r.join()
	}
	start := time.Now()
	for turn := 1; time.Since(start) < spinFor; turn++ {
		for p := 0; p < polls && w.ready.empty(); p++ {
		}
		if r.join() {
			return true
		}
		if turn%64 == 0 {
			runtime.Gosched()
			yieldCore()
		}
	}
	return false
}

// enqueue queues a process with this worker, and rouses a sleeper if nobody is about to take it.
func (w *worker) enqueue(n *Node, s status) {
	if s == ready {
		w.ready.add(n.index)
	} else {
		w.relays.add(n.index)
	}
	if w.run.sleepers.Load() == 0 || w.run.solo.Load() || w.rouse() {
		return
	}
	for _, other := range w.run.workers {
		if other.state.Load() == spinning {
			return
		}
	}
	for _, other := range w.run.workers {
		if other.rouse() {
			return
		}
	}
}

func (w *worker) rouse() bool {
	if w.state.Load() != sleeping || !w.state.CompareAndSwap(sleeping, spinning) {
		return false
	}
	w.run.sleepers.Add(-1)
	w.alarm <- struct{}{}
	return true
}
