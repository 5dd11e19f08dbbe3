package lookahead

import (
	"cmp"
	"fmt"
	"time"
)

const defaultCapacity = 16

// Terms are what a sender guarantees about one channel.
type Terms struct {
	// Lookahead is the least delay between a Transition and a send on this channel that it causes.
	// Zero means the next round.
	Lookahead time.Duration

	// Capacity is the number of messages that may be in flight; zero chooses a default.
	// A sender waits before its Output until all its channels have room.
	Capacity int
}

// A Line is the part of a channel that does not depend on the type of its messages:
// a ring of instants, one for each message in flight, and a promise.
type Line struct {
	from, to   *Node
	terms      Terms
	insulated  map[*Line]time.Duration
	insulation []time.Duration // by position in from.in; nil if terms.Lookahead holds for all

	// The sender's.
	own      Instant // the earliest send that needs no further input
	horizon  Instant // no planned output sends here before it
	promised Instant
	open     bool // a message is composed and not yet delivered
	room     int  // free slots, at least
	writing  int  // slot of the next message

	// Guarded by to.mu.
	promise Instant // no message before it will follow
	stamps  []Instant
	queued  int
	stalled bool // the sender waits for room
	history []milestone

	// The receiver's.
	reading int     // slot of the first message
	bound   Instant // the front, as of the last plan
	loaded  bool    // bound is a message
	binding bool    // one of the receiver's own promises cannot rise until bound does
}

func checkTerms(from, to *Node, t Terms) {
	from.net.mustBeOpen()
	switch {
	case from.net != to.net:
		panic(fmt.Sprintf("lookahead: %s and %s are in different networks", from.name, to.name))
	case from.observer && from != to:
		panic(fmt.Sprintf("lookahead: %s is an observer and cannot send", from.name))
	case t.Lookahead < 0 || t.Capacity < 0:
		panic(fmt.Sprintf("lookahead: got lookahead %v and capacity %d, want neither negative", t.Lookahead, t.Capacity))
	}
}

func newLine(from, to *Node, t Terms) *Line {
	checkTerms(from, to, t)
	if to.observer {
		t.Lookahead = 0
	}
	l := &Line{from: from, to: to, terms: t}
	if from == to {
		l.stamps = make([]Instant, 1)
		from.loops = append(from.loops, l)
		return l
	}
	l.stamps = make([]Instant, cmp.Or(t.Capacity, defaultCapacity))
	from.out = append(from.out, l)
	to.in = append(to.in, l)
	return l
}

// Insulate declares that what arrives on in needs at least the given time to cause a send on l.
// For that input it replaces the Lookahead of l's Terms.
func (l *Line) Insulate(in *Line, lookahead time.Duration) {
	l.from.net.mustBeOpen()
	switch {
	case in.to != l.from:
		panic(fmt.Sprintf("lookahead: got a line into %s, want one into %s", in.to.name, l.from.name))
	case lookahead < 0:
		panic(fmt.Sprintf("lookahead: got insulation %v, want zero or more", lookahead))
	case l.to.observer:
		return
	case l.insulated == nil:
		l.insulated = map[*Line]time.Duration{}
	}
	l.insulated[in] = lookahead
}

// SetHorizon declares that none of the outputs that the sender has planned so far sends on l before
// the given instant. The receiver can then run ahead of the sender's Next, by up to the Lookahead.
// A sender that calls it must keep it true at the end of each step.
func (l *Line) SetHorizon(horizon Instant) { l.horizon = horizon }

func (l *Line) tabulateInsulation() {
	if l.insulated == nil {
		return
	}
	for _, in := range l.from.in {
		lookahead, ok := l.insulated[in]
		if !ok {
			lookahead = l.terms.Lookahead
		}
		l.insulation = append(l.insulation, lookahead)
	}
	l.insulated = nil
}

// front returns the instant of the first message, or else the promise.
func (l *Line) front() Instant {
	if l.queued > 0 {
		return l.stamps[l.reading]
	}
	return l.promise
}

func (l *Line) slotAfter(slot int) int {
	slot++
	if slot < len(l.stamps) {
		return slot
	}
	return 0
}

// A Channel carries at most one message an instant from one process to another.
// A message arrives in the instant in which it is sent.
type Channel[M any] struct {
	*Line
	slots []M
}

// Connect returns a new channel. A process may be connected to itself; the Terms then do not matter.
func Connect[M any](from, to *Node, t Terms) *Channel[M] {
	l := newLine(from, to, t)
	return &Channel[M]{Line: l, slots: make([]M, len(l.stamps))}
}

// Compose returns this instant's message, which is sent when the sender's Output returns.
// The first call of an instant reports fresh: the slot then still holds an old message,
// whose buffers the caller may reuse and must reset.
func (c *Channel[M]) Compose() (m *M, fresh bool) {
	fresh = !c.open || c.from.phase != inOutput
	if fresh {
		c.begin()
	}
	return &c.slots[c.writing], fresh
}

func (l *Line) begin() {
	n := l.from
	if n.phase != inOutput {
		panic("lookahead: a send outside Output")
	}
	if n.at.Before(l.promised) && n.breach == nil {
		n.breach = fmt.Errorf("%s broke its promise to %s: got a send at %s, want none before %s",
			n.name, l.to.name, describe(n.at), describe(l.promised))
	}
	l.open = true
}

// Received returns this instant's message, or nil. It is for the receiver's Transition,
// and the message is valid until that returns.
func (c *Channel[M]) Received() *M {
	if n := c.to; n.phase == inTransition && (c.loaded && c.bound == n.at || c.from == n && c.open) {
		return &c.slots[c.reading]
	}
	return nil
}
