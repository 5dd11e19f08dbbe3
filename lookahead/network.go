// Package lookahead runs a network of logical processes on several cores, conservatively:
// a process takes a step only when nothing earlier can still reach it, so the result is that of
// one sequential event list. Processes exchange messages and promises over bounded channels;
// when promises alone cannot carry them forward, the network recovers from the deadlock.
// docs/architecture.md has the argument for why this is safe and ends.
package lookahead

import (
	"sync"
	"sync/atomic"
	"time"
)

// A Process is a state machine that a Network moves through model time. Its methods are called
// one at a time, though not always from the same goroutine, and must not wait for another process.
type Process interface {
	// Next returns the instant of the earliest output that the process has planned, or Never.
	Next() Instant

	// Output is called once when at is Next and no earlier input can still come. It is the only
	// step that sends. Afterwards Next gives the following output, or Never if Transition decides it.
	Output(at Instant) error

	// Transition is called after Output(at), and for every instant that has a message,
	// once all the messages of that instant are there.
	Transition(at Instant) error
}

// A Network is a set of processes and the channels between them.
// One goroutine builds it, before the first Run.
type Network struct {
	nodes     []*Node
	measuring bool

	halt  atomic.Bool // every process is to park before its next step, so that a survey can happen
	pause atomic.Bool

	// A survey holds mu and runs while every process is parked. Nothing else writes what follows
	// during a run, so a process reads it without the lock.
	mu         sync.Mutex
	sealed     bool
	limit      Instant // the last instant to run
	hops       int     // how often the promises that follow a step may be relayed
	recoveries int64
	reached    time.Duration
	progress   time.Duration
	blocked    time.Duration
}

// New returns an empty network.
func New() *Network { return &Network{hops: maxHops} }

// Add puts a process in the network. The name appears in errors and profiles.
// Processes that are added one after the other start on the same core.
func (net *Network) Add(name string, p Process) *Node {
	net.mustBeOpen()
	n := &Node{net: net, index: len(net.nodes), name: name, process: p}
	net.nodes = append(net.nodes, n)
	return n
}

// AddObserver adds a process that never sends. It takes an instant only when every process
// that is not an observer has finished all earlier ones, so it sees nothing past their failure.
// To that end the channels into it have zero lookahead, whatever their Terms say.
func (net *Network) AddObserver(name string, p Process) *Node {
	n := net.Add(name, p)
	n.observer = true
	return n
}

func (net *Network) mustBeOpen() {
	if net.sealed {
		panic("lookahead: the network was changed after Run")
	}
}

// seal fixes the network's shape.
func (net *Network) seal() {
	for _, n := range net.nodes {
		if n.observer {
			net.watchAll(n)
		}
	}
	for _, n := range net.nodes {
		for _, l := range n.out {
			l.tabulateInsulation()
			if net.measuring {
				l.record(milestone{}) // the first promise depends on no step
			}
		}
	}
	net.sealed = true
}

// watchAll gives an observer a line, for promises only, from each process that has none to it.
func (net *Network) watchAll(observer *Node) {
	heard := make([]bool, len(net.nodes))
	for _, l := range observer.in {
		heard[l.from.index] = true
	}
	for _, n := range net.nodes {
		if !n.observer && !heard[n.index] {
			newLine(n, observer, Terms{Capacity: 1})
		}
	}
}

// Pause makes Run return early, with every process at one cut and no message in flight: after
// all rounds of the latest time that any process has begun. Any goroutine may call it.
// Between runs it applies to the next one, which then covers a single time.
func (net *Network) Pause() {
	net.pause.Store(true)
	net.halt.Store(true)
}

// Progress returns a recent model time before which no process has anything left to do.
// It never falls, nor passes the end of the run. Any goroutine may call it.
func (net *Network) Progress() time.Duration {
	net.mu.Lock()
	defer net.mu.Unlock()
	if !net.sealed {
		return 0
	}
	least := net.limit
	for _, n := range net.nodes {
		n.mu.Lock()
		least = Earlier(least, n.due)
		for _, l := range n.in {
			least = Earlier(least, l.front())
		}
		n.mu.Unlock()
	}
	if least.Time != Forever {
		net.progress = max(net.progress, least.Time)
	}
	return max(net.progress, net.reached)
}
