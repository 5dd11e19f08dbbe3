package lookahead

import (
	"errors"
	"fmt"
	"runtime/debug"
	"runtime/trace"
	"sync"

	"github.com/celldevs/celldevs/internal/memory"
)

// A phase is where a process stands within an instant.
type phase uint8

const (
	finished phase = iota
	inOutput
	awaitingTransition
	inTransition
)

// A status is where a process stands with the workers.
type status uint8

const (
	parked   status = iota
	relaying        // queued only to pass a promise on
	ready           // queued to take a step
	running
)

// A Node is a process as its network knows it.
type Node struct {
	net      *Network
	index    int
	name     string
	process  Process
	observer bool
	in, out  []*Line
	loops    []*Line // to itself: its Output precedes its Transition, so they need no promise
	labels   labels

	// These belong to the worker that runs the process, and while none does, to whoever holds mu.
	at              Instant // the latest instant begun
	begun           bool
	phase           phase
	next            Instant
	breach, failure error
	messages, nulls int64
	meter           meter

	mu       sync.Mutex
	status   status
	home     *worker
	due      Instant // of the next step, unless an earlier message comes
	need     Instant // what an empty input must promise to allow that step
	blockers int     // the inputs that do not yet
	news     bool    // something has changed since the plan was made
	credit   int     // the most hops left on a promise that has come since then
}

// plan finds the next step and what it waits for. The caller holds mu.
func (n *Node) plan() {
	n.due = n.next
	if n.phase == awaitingTransition {
		n.due = n.at
	}
	for _, l := range n.in {
		l.bound = l.front()
		l.loaded = l.queued > 0
		if l.loaded {
			n.due = Earlier(n.due, l.bound)
		}
	}
	if n.failure != nil {
		n.due = Never()
	}
	// An Output does not depend on the messages of its own instant; a Transition does.
	n.need = n.due
	if n.due != n.next || n.observer {
		n.need = n.due.After(0)
	}
	n.blockers = 0
	for _, l := range n.in {
		if !l.loaded && l.bound.Before(n.need) {
			n.blockers++
		}
	}
}

// safe reports whether the inputs and the end of the run allow the planned step.
func (n *Node) safe() bool { return n.blockers == 0 && n.net.covers(n.due) }

// hasRoom reports whether the planned step could send on every line.
// If it could not, a receiver will wake the process.
func (n *Node) hasRoom() bool {
	if n.due != n.next {
		return true
	}
	for _, l := range n.out {
		if l.room > 0 {
			continue
		}
		l.to.mu.Lock()
		l.room = len(l.stamps) - l.queued
		l.stalled = l.room == 0
		l.to.mu.Unlock()
		if l.room == 0 {
			return false
		}
	}
	return true
}

// step runs the planned Output or Transition.
func (n *Node) step() {
	defer n.trap()
	n.at, n.begun = n.due, true
	var err error
	if n.due == n.next {
		n.phase = inOutput
		err = n.call(n.labels.output, "output")
		n.phase = awaitingTransition
	} else {
		n.phase = inTransition
		err = n.call(n.labels.transition, "transition")
		n.phase = finished
		for _, l := range n.loops {
			l.open = false
		}
	}
	switch {
	case n.breach != nil:
		n.fail(n.breach)
	case err != nil:
		n.fail(err)
	default:
		n.consult()
	}
}

func (n *Node) call(label label, region string) error {
	label.apply()
	if trace.IsEnabled() {
		defer trace.StartRegion(label, n.name+" "+region).End()
	}
	if n.phase == inOutput {
		return n.process.Output(n.at)
	}
	return n.process.Transition(n.at)
}

// consult asks the process what it will do if no further message comes.
func (n *Node) consult() {
	var earliest Instant
	if n.begun {
		earliest = n.at.After(0)
	}
	n.next = n.process.Next()
	if n.next.Time == Forever {
		n.next = Never()
	}
	if n.next.Before(earliest) {
		n.fail(fmt.Errorf("%s went back in time: got a next output at %s, want %s or later",
			n.name, describe(n.next), describe(earliest)))
		return
	}
	for _, l := range n.out {
		l.own = n.next
		if l.own.Before(l.horizon) {
			l.own = Earlier(l.horizon, n.next.After(l.terms.Lookahead))
		}
		if n.phase == awaitingTransition {
			l.own = Earlier(l.own, n.at.After(l.terms.Lookahead))
		}
	}
}

// release frees the messages of the instant just finished, and appends the senders
// that waited for their slots. The caller holds mu.
func (n *Node) release(stalled []*Node) []*Node {
	for _, l := range n.in {
		if l.loaded && l.bound == n.at {
			l.reading = l.slotAfter(l.reading)
			l.queued--
			if l.stalled {
				l.stalled = false
				stalled = append(stalled, l.from)
			}
		}
	}
	return stalled
}

// trap, deferred, turns a panic of the process into its failure.
func (n *Node) trap() {
	if cause := recover(); cause != nil {
		err, ok := cause.(error)
		if !ok {
			err = fmt.Errorf("%v", cause)
		}
		// A process that has run out of memory is not at fault, and could not have gone on to return that.
		if _, ok := errors.AsType[*memory.Shortage](err); ok {
			n.fail(fmt.Errorf("%s at %s: %w", n.name, describe(n.at), err))
			return
		}
		n.fail(&panicError{process: n.name, at: n.at, cause: err, stack: debug.Stack()})
	}
}
