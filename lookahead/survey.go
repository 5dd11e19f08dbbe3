package lookahead

import (
	"math"
	"slices"
	"time"
)

func endOf(t time.Duration) Instant { return Instant{Time: t, Round: math.MaxInt64} }

// covers reports whether the run includes the instant.
func (net *Network) covers(i Instant) bool { return i.Time != Forever && !net.limit.Before(i) }

// survey is the one view of the whole network, taken while every process is parked. It applies
// pauses and failures, breaks the deadlock, and appends the processes that can go on.
// If there are none, the run is over.
func (r *run) survey(woken []*Node) []*Node {
	net := r.net
	net.mu.Lock()
	defer net.mu.Unlock()

	halted := net.halt.Load() && net.halt.Swap(false)
	r.cancelled = r.ctx.Err()
	if r.cancelled != nil {
		return woken
	}
	first := net.earliestDue()
	if first == nil {
		return woken
	}
	if halted {
		r.lowerLimit(first.due)
	}
	if !net.covers(first.due) {
		return woken
	}
	if !halted {
		net.recoveries++
		net.adaptHops(first)
	}
	net.raisePromises()
	for _, n := range net.nodes {
		n.plan()
		if n.safe() && n.hasRoom() {
			n.status = ready
			woken = append(woken, n)
		}
	}
	return woken
}

// earliestDue returns the process with the earliest step to take, or nil if none has any.
// A parked process's due is always up to date.
func (net *Network) earliestDue() (first *Node) {
	due := Never()
	for _, n := range net.nodes {
		if n.due.Before(due) {
			first, due = n, n.due
		}
	}
	return first
}

// lowerLimit ends the run at the earliest failure, or else at the cut of a pause.
func (r *run) lowerLimit(earliest Instant) {
	net := r.net
	if failed := net.firstFailed(); failed != nil {
		net.limit = Earlier(net.limit, failed.at)
	} else if net.pause.Swap(false) {
		cut := net.latestBegun()
		if !slices.ContainsFunc(r.workers, func(w *worker) bool { return w.steps > 0 }) {
			cut = max(cut, earliest.Time) // every run gets somewhere
		}
		net.limit = Earlier(net.limit, endOf(cut))
	}
}

func (net *Network) latestBegun() (t time.Duration) {
	for _, n := range net.nodes {
		t = max(t, n.at.Time)
	}
	return t
}

// raisePromises finds the earliest instant at which anything could be sent anywhere,
// and lets every process promise as if each of its empty inputs had promised that.
func (net *Network) raisePromises() {
	floor := Never()
	for _, n := range net.nodes {
		least := n.assumeSilenceUntil(Never())
		for _, l := range n.out {
			if !l.to.observer { // what an observer receives causes nothing
				at, _ := l.earliestSend(least)
				floor = Earlier(floor, at)
			}
		}
	}
	var span time.Duration
	if net.measuring {
		span = net.span()
	}
	for _, n := range net.nodes {
		least := n.assumeSilenceUntil(floor)
		for _, l := range n.out {
			promise, cause := l.earliestSend(least)
			if cause != nil {
				cause.binding = true
			}
			if l.raise(promise) {
				l.promise = l.promised
				if net.measuring {
					l.record(milestone{l.promise, span})
				}
			}
		}
	}
}

// assumeSilenceUntil sets the inputs' bounds as if no further message could be sent before floor,
// and returns the leastInput.
func (n *Node) assumeSilenceUntil(floor Instant) *Line {
	for _, l := range n.in {
		l.binding = false
		l.bound = l.front()
		if l.queued == 0 {
			l.bound = later(l.bound, floor)
		}
	}
	return n.leastInput()
}

// adaptHops takes the gap that caused this deadlock as a forecast of the next. If relaying could
// not have bridged it, no promise is relayed until a recovery meets a shorter one.
func (net *Network) adaptHops(first *Node) {
	if first.observer {
		return
	}
	net.hops = maxHops
	for _, l := range first.in {
		reach := l.front()
		for range maxHops {
			reach = reach.After(l.terms.Lookahead)
		}
		if reach.Before(first.due) {
			net.hops = 0
		}
	}
}
