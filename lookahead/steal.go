package lookahead

import "time"

// find takes a queued process, steps before relays. It returns nil only after it has seen every queue empty.
func (w *worker) find() *Node {
	workers := w.run.workers
	for _, s := range [...]status{ready, relaying} {
		for i := range workers {
			i += w.index
			if i >= len(workers) {
				i -= len(workers)
			}
			q := workers[i].queueOf(s)
			if i != w.index && w.run.spin && !q.empty() && w.hesitate(workers[i], q) {
				return w.find()
			}
			if index, ok := q.take(w.cursor); ok {
				w.cursor = index + 1
				return w.run.net.nodes[index]
			}
		}
	}
	return nil
}

func (w *worker) queueOf(s status) queue {
	if s == relaying {
		return w.relays
	}
	return w.ready
}

const (
	// longestHesitation is short beside a step that is worth moving to another core.
	longestHesitation = 200 * time.Microsecond
	// A worker that has hesitated for a third of this long steals at once.
	hesitationPeriod = 6 * time.Millisecond
)

// reluctance is the time that a worker has spent hesitating in the present period.
type reluctance struct {
	since time.Time
	spent time.Duration
}

// hesitate gives the owner of a queue a moment to empty it: a stolen process leaves its cache behind,
// which costs more than a short wait. It reports whether this worker's own queue has work by now.
func (w *worker) hesitate(owner *worker, q queue) bool {
	start, r := time.Now(), &w.reluctance
	if start.Sub(r.since) > hesitationPeriod {
		*r = reluctance{since: start}
	}
	if r.spent > hesitationPeriod/3 {
		*r = reluctance{since: start}
		return false
	}
	var waited time.Duration
	for waited < longestHesitation && !q.empty() && w.ready.empty() && !w.run.solo.Load() && owner.state.Load() != sleeping {
		for p := 0; p < polls && w.ready.empty(); p++ {
		}
		waited = time.Since(start)
	}
	r.spent += waited
	w.blocked += waited
	return !w.ready.empty()
}
