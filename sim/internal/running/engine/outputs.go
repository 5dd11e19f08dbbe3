package engine

import (
	"sync"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// An outputEvent is a value that has left the top model.
type outputEvent struct {
	at    lookahead.Instant
	port  int
	value rules.Value
}

// An outputQueue hands values to Options.Output. If that stalls while a cancelled simulation is to be
// saved, the values stay here and go into the checkpoint, so that each is handed over exactly once.
type outputQueue struct {
	output func(at lookahead.Instant, port int, v rules.Value) error
	// callbacks is nil if there is no checkpoint to hold up.
	callbacks *callbacks

	mutex sync.Mutex
	// events[next:] have not been handed over.
	events  []outputEvent
	next    int
	stalled bool
}

func newOutputQueue(o *Options, c *callbacks) *outputQueue {
	q := &outputQueue{output: o.Output}
	if o.Checkpoint != "" {
		q.callbacks = c
	}
	return q
}

func (q *outputQueue) push(e outputEvent) {
	if q.output == nil {
		return
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.events = append(q.events, e)
}

func (q *outputQueue) pop() (e outputEvent, ok bool) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.stalled || q.next == len(q.events) {
		return e, false
	}
	e = q.events[q.next]
	q.next++
	if q.next == len(q.events) {
		q.events, q.next = q.events[:0], 0
	}
	return e, true
}

// flush hands over all that is queued, unless the receiver stalls.
func (q *outputQueue) flush() error {
	if q.callbacks == nil {
		return guard.Call(q.handOver)
	}
	var err error
	if q.callbacks.await(func() { err = guard.Call(q.handOver) }) {
		return err
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.stalled = true
	return nil
}

func (q *outputQueue) handOver() error {
	for e, ok := q.pop(); ok; e, ok = q.pop() {
		if err := q.output(e.at, e.port, e.value); err != nil {
			return err
		}
	}
	return nil
}

func (q *outputQueue) isStalled() bool {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return q.stalled
}

// waiting returns the values that have not been handed over. The network must not be running.
func (q *outputQueue) waiting() []outputEvent {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	return q.events[q.next:]
}
