package builtin

import (
	"errors"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/running/state"
)

const done devs.Input[rules.Value] = "done"

// A queue offers its head once, after a preparation time, and keeps it until it is done.
type queue struct {
	preparation time.Duration

	items []rules.Value
	wait  time.Duration
}

func newQueue(p *devs.Parameters) (*devs.Atomic, error) {
	preparation := p.Time("preparation")
	return &devs.Atomic{
		Ports:     []devs.Port{in, done, out},
		Lookahead: preparation,
		New:       func(*devs.Step) devs.Model { return &queue{preparation: preparation, wait: devs.Forever} },
	}, nil
}

func (q *queue) TimeAdvance() time.Duration { return q.wait }

func (q *queue) Output(s *devs.Step) { out.Send(s, q.items[0]) }

func (q *queue) Internal(*devs.Step) { q.wait = devs.Forever }

func (q *queue) External(s *devs.Step, elapsed time.Duration) {
	if q.wait != devs.Forever {
		q.wait -= elapsed
	}
	for range done.Bag(s) {
		if len(q.items) == 0 {
			s.Fail(errors.New("got a value on port done, but the queue is empty"))
			return
		}
		q.items, q.wait = q.items[1:], q.preparation
	}
	for item := range in.Bag(s) {
		if q.items = append(q.items, item); len(q.items) == 1 {
			q.wait = q.preparation
		}
	}
	if len(q.items) == 0 {
		q.wait = devs.Forever
	}
}

func (q *queue) MarshalBinary() ([]byte, error) { return state.Save(&q.wait, &q.items) }

func (q *queue) UnmarshalBinary(data []byte) error { return state.Load(data, &q.wait, &q.items) }
