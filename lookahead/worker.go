package lookahead

import (
	"fmt"
	"sync/atomic"
	"time"
)

const (
	// slice is how many steps a process takes before it lets a waiting one have the worker.
	slice = 64

	// A worker calls for a survey after this many steps, so that a part of the network that never
	// blocks cannot keep a deadlocked part waiting for ever.
	surveyEvery = 1 << 16

	// It adds to the run's count of steps in batches of this many.
	countEvery = 128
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
	reluctance    reluctance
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
		w.current = w.find()
		if w.current != nil {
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
	n.status = running
	n.home = w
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
	w.steps++
	if w.steps%countEvery == 0 {
		w.run.steps.Add(countEvery)
	}
	if w.steps%surveyEvery == 0 {
		n.net.halt.Store(true)
	}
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
