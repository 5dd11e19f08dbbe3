package lookahead

import (
	"fmt"
	"runtime"
	"sync/atomic"
	"time"
)

const (
	// slice is how many steps a process takes before it lets a waiting one have the worker.
	slice = 64

	// A worker calls for a survey after this many steps, so that a part of the network that never
	// blocks cannot keep a deadlocked part waiting for ever.
	surveyEvery = 1 << 16

	// spinFor is how long an idle worker polls before it sleeps: about what a sleep and a wake cost.
	spinFor = 60 * time.Microsecond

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

// A worker is a goroutine that runs processes, its own before those of others.
type worker struct {
	run           *run
	index         int
	ready, relays queue
	alarm         chan struct{}
	_             cacheLinePad
	state         atomic.Int32
	_             cacheLinePad
	cursor        int // where the search of a queue begins, so that processes take turns
	current       *Node
	steps         int
	stalled       []*Node
	blocked       time.Duration
	_             cacheLinePad
}

type cacheLinePad [64]byte

func newWorker(r *run, index int) *worker {
	size := len(r.net.nodes)
	return &worker{run: r, index: index, ready: newQueue(size), relays: newQueue(size), alarm: make(chan struct{}, 1)}
}

func (w *worker) work() error {
	r := w.run
	idle := newLabel(r.ctx, "", "protocol")
	defer w.outliveGoexit()
	for {
		if w.current = w.find(); w.current != nil {
			w.advance(w.current)
			continue
		}
		idle.apply()
		if !r.leave() {
			if w.wait() {
				continue
			}
			return nil
		}
		if !r.recover() {
			close(r.over)
			return r.cancelled
		}
	}
}

// outliveGoexit, deferred, fails a process that ended the worker's goroutine, as testing's Fatal
// does, and carries on in a new one.
func (w *worker) outliveGoexit() {
	if n := w.current; n != nil && (n.phase == inOutput || n.phase == inTransition) {
		n.fail(fmt.Errorf("%s ended its goroutine at %s", n.name, describe(n.at)))
		n.mu.Lock()
		n.plan()
		n.status = parked
		n.mu.Unlock()
		w.run.group.Go(w.work)
	}
}

// advance runs a process for as long as it can go on.
func (w *worker) advance(n *Node) {
	net := n.net
	n.mu.Lock()
	if n.status != ready && n.status != relaying { // it was in two queues
		n.mu.Unlock()
		return
	}
	n.status, n.home = running, w
	n.labels.protocol.apply()
	for steps, stepped := 0, false; ; {
		if stepped && n.phase == finished && n.failure == nil {
			w.stalled = n.release(w.stalled)
		}
		n.plan()
		hops := n.credit - 1
		n.news, n.credit = false, 0
		n.mu.Unlock()

		if stepped {
			hops = net.hops
		}
		if hops >= 0 {
			n.publish(hops)
		}
		for _, sender := range w.stalled {
			sender.wake()
		}
		w.stalled = w.stalled[:0]

		stepped = n.safe() && !net.halt.Load() && n.hasRoom()
		if stepped && steps >= slice && !w.ready.empty() {
			n.mu.Lock()
			n.status = ready
			n.mu.Unlock()
			w.enqueue(n, ready)
			return
		}
		if stepped {
			w.step(n)
			steps++
		}
		n.mu.Lock()
		if !stepped && !n.news {
			n.status = parked
			n.mu.Unlock()
			return
		}
	}
}

func (w *worker) step(n *Node) {
	if n.net.measuring {
		n.measuredStep()
	} else {
		n.step()
	}
	n.labels.protocol.apply()
	if w.steps++; w.steps%surveyEvery == 0 {
		n.net.halt.Store(true)
	}
}

// enqueue queues a process with this worker, and rouses a sleeper if nobody is about to take it.
func (w *worker) enqueue(n *Node, s status) {
	if s == ready {
		w.ready.add(n.index)
	} else {
		w.relays.add(n.index)
	}
	if w.run.sleepers.Load() == 0 || w.rouse() {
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

// find takes a queued process, steps before relays. It returns nil only after it has seen every queue empty.
func (w *worker) find() *Node {
	workers := w.run.workers
	for _, s := range [...]status{ready, relaying} {
		for i := range workers {
			if i += w.index; i >= len(workers) {
				i -= len(workers)
			}
			owner := workers[i]
			q := owner.ready
			if s == relaying {
				q = owner.relays
			}
			if owner != w && w.run.spin && !q.empty() && owner.state.Load() == spinning {
				// The owner is about to take it, and has its data in cache.
				for p := 0; p < 4*polls && !q.empty(); p++ {
				}
			}
			if index, ok := q.take(w.cursor); ok {
				w.cursor = index + 1
				return w.run.net.nodes[index]
			}
		}
	}
	return nil
}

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
	for r.hasWork() {
		if busy := r.busy.Load(); busy != surveying && r.busy.CompareAndSwap(busy, busy+1) {
			return true
		}
	}
	return false
}

func (r *run) hasWork() bool {
	for _, w := range r.workers {
		if !w.ready.empty() || !w.relays.empty() {
			return true
		}
	}
	return false
}

// recover surveys the network and queues what can go on. It reports whether anything can.
func (r *run) recover() bool {
	r.woken = r.survey(r.woken[:0])
	if len(r.woken) == 0 {
		return false
	}
	r.busy.Store(1)
	for _, n := range r.woken {
		n.home.enqueue(n, ready)
	}
	return true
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
		if r.hasWork() {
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
		}
	}
	return false
}
