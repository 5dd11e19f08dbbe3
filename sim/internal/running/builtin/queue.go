package builtin

import (
	"errors"
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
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
		q.items = q.items[1:]
		q.wait = q.preparation
	}
	for item := range in.Bag(s) {
		q.items = append(q.items, item)
		if len(q.items) == 1 {
			q.wait = q.preparation
		}
	}
	if len(q.items) == 0 {
		q.wait = devs.Forever
	}
}

// MarshalBinary writes a tuple as a list, and a number as an empty list followed by the number.
func (q *queue) MarshalBinary() ([]byte, error) {
	return codec.Marshal(func(w codec.Writer) {
		w.Fixed(q.wait)
		w.Count(len(q.items))
		for _, item := range q.items {
			w.Count(item.Len())
			w.Fixed(item.Float())
			for i := 1; i < item.Len(); i++ {
				w.Fixed(item.At(i))
			}
		}
	})
}

func (q *queue) UnmarshalBinary(data []byte) error {
	return codec.Unmarshal(data, func(r *codec.Reader) {
		r.Fixed(&q.wait)
		q.items = make([]rules.Value, r.Count(len(data)/8))
		for i := 0; i < len(q.items) && r.Err() == nil; i++ {
			length := r.Count(len(data) / 8)
			elements := make([]float64, max(length, 1))
			r.Floats(elements)
			if length == 0 {
				q.items[i] = rules.Number(elements[0])
			} else {
				q.items[i] = rules.Tuple(elements...)
			}
		}
	})
}
