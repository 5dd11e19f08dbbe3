package lookahead

// maxHops is how often a promise may be relayed without a step in between.
// It keeps null messages from creeping through a long gap, one lookahead at a time.
const maxHops = 8

// leastInput returns the input with the earliest bound, or nil if there is no input.
func (n *Node) leastInput() (least *Line) {
	for _, l := range n.in {
		if least == nil || l.bound.Before(least.bound) {
			least = l
		}
	}
	return least
}

// earliestSend returns the earliest instant at which anything could still be sent on l, and the
// input that would cause it, or nil if the sender's own work would. least is the sender's leastInput.
func (l *Line) earliestSend(least *Line) (at Instant, cause *Line) {
	at = l.own
	if l.insulation == nil && least != nil {
		if t := least.bound.After(l.terms.Lookahead); t.Before(at) {
			return t, least
		}
	}
	for i, lookahead := range l.insulation {
		in := l.from.in[i]
		if t := in.bound.After(lookahead); t.Before(at) {
			at, cause = t, in
		}
	}
	return at, cause
}

// publish delivers the composed messages, and every promise that has risen.
func (n *Node) publish(hops int) {
	for _, l := range n.in {
		l.binding = false
	}
	least := n.leastInput()
	for _, l := range n.out {
		promise, cause := l.earliestSend(least)
		if cause != nil {
			cause.binding = true
		}
		if l.raise(promise) || l.open {
			l.deliver(hops)
		}
	}
}

// raise notes on the sender's side a promise that is better than the last, and reports whether it was.
func (l *Line) raise(promise Instant) bool {
	if latePromises {
		promise = promise.After(1)
	}
	if !l.promised.Before(promise) {
		return false
	}
	l.promised = promise
	return true
}

// deliver hands over the promise, and the message if there is one.
// It wakes the receiver only if that can now take a step or improve a promise of its own.
func (l *Line) deliver(hops int) {
	from, to, message := l.from, l.to, l.open
	switch {
	case to.observer:
	case message:
		from.messages++
	default:
		from.nulls++
	}
	var reached milestone
	if from.net.measuring {
		reached = l.milestone()
	}

	to.mu.Lock()
	wasEmpty := l.queued == 0
	wasBlocker := wasEmpty && l.promise.Before(to.need)
	l.promise = l.promised
	if message {
		l.stamps[l.writing] = from.at
		l.writing = l.slotAfter(l.writing)
		l.open = false
		l.queued++
		l.room = len(l.stamps) - l.queued
	}
	if from.net.measuring {
		l.record(reached)
	}
	if wasEmpty { // or else the receiver's bound is a message, and stays
		to.news = true
		to.credit = max(to.credit, hops)
	}
	was := to.status
	if wasEmpty && was <= relaying {
		if message && from.at.Before(to.due) {
			to.plan()
		} else if wasBlocker && (message || !l.promise.Before(to.need)) {
			to.blockers--
		}
		if to.safe() {
			to.status = ready
		} else if l.binding && hops > 0 {
			to.status = relaying
		}
	}
	now, home := to.status, to.home
	to.mu.Unlock()

	if now != was {
		home.enqueue(to, now)
	}
}

// wake makes the process look again at whether it can take a step.
func (n *Node) wake() {
	n.mu.Lock()
	n.news = true
	idle, home := n.status <= relaying, n.home
	if idle {
		n.status = ready
	}
	n.mu.Unlock()
	if idle {
		home.enqueue(n, ready)
	}
}
