package engine

import (
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// An eventSource is the process that sends the top model's inputs, each in the first round of its time.
type eventSource struct {
	waiting []model.Event
	last    time.Duration
	outbox  *lookahead.Outbox[rules.Value]
}

func newEventSource(net *lookahead.Network, events []model.Event) *eventSource {
	s := &eventSource{waiting: events}
	if len(events) > 0 {
		s.outbox = lookahead.NewOutbox[rules.Value](net.Add("events", s))
	}
	return s
}

func (s *eventSource) link(port int, rank int64, to *inbox, toPort int) {
	if s.outbox != nil {
		s.outbox.Link(port, rank, to, toPort, lookahead.Forever)
	}
}

// skipThrough drops the events that a resumed run has had already.
func (s *eventSource) skipThrough(t time.Duration) {
	for len(s.waiting) > 0 && s.waiting[0].Time <= t {
		s.last, s.waiting = s.waiting[0].Time, s.waiting[1:]
	}
}

func (s *eventSource) Next() lookahead.Instant {
	if len(s.waiting) == 0 {
		return lookahead.Never()
	}
	return lookahead.Instant{Time: s.waiting[0].Time}
}

func (s *eventSource) Output(at lookahead.Instant) error {
	for s.last = at.Time; len(s.waiting) > 0 && s.waiting[0].Time == at.Time; s.waiting = s.waiting[1:] {
		s.outbox.Send(s.waiting[0].Port, s.waiting[0].Value)
	}
	return nil
}

func (s *eventSource) Transition(lookahead.Instant) error { return nil }
