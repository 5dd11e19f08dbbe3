package engine

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// Send plans inputs for times that have not been simulated. Those of one time arrive after
// Options.Events, in the order sent. If one is refused, none is planned.
func (s *Simulation) Send(events []model.Event) error {
	return s.use(func() error { return s.send(events) })
}

func (s *Simulation) send(events []model.Event) error {
	for i, e := range events {
		if err := s.checkInput(e); err != nil {
			return fmt.Errorf("event %d: %w", i, err)
		}
	}
	s.events.add(events)
	s.exhausted = s.exhausted && len(events) == 0
	return nil
}

func (s *Simulation) checkInput(e model.Event) error {
	switch past := time.Duration(s.past.Load()); {
	case e.Port < 0 || e.Port >= len(s.model.Inputs) || s.events.outbox == nil:
		return fmt.Errorf("got input port %d, which the simulation does not have", e.Port)
	case e.Time <= past:
		return fmt.Errorf("got time %v, want one after %s, which has been simulated", e.Time, spellTime(past))
	case e.Value.Len() > s.events.tupleWidth:
		return fmt.Errorf("got a tuple of %d elements, want at most %d: cells are compiled for the longest tuple in the model and in Options.Events",
			e.Value.Len(), s.events.tupleWidth)
	}
	return nil
}

// An eventSource is the process that sends the top model's inputs, each in the first round of its time.
type eventSource struct {
	// given is what is left of Options.Events, and sent of the later inputs. Both are sorted by time.
	given, sent []model.Event
	last        time.Duration
	// tupleWidth is the length of the longest tuple that all the spaces with inputs can hold.
	tupleWidth int
	// outbox is nil if there will be no input, and the source is then no process.
	outbox *lookahead.Outbox[rules.Value]
}

func (s *eventSource) link(port int, rank int64, to *inbox, toPort int) {
	if s.outbox != nil {
		s.outbox.Link(port, rank, to, toPort, lookahead.Forever)
	}
}

func (s *eventSource) add(events []model.Event) {
	if len(events) == 0 {
		return
	}
	byTime := func(a, b model.Event) int { return cmp.Compare(a.Time, b.Time) }
	first := slices.MinFunc(events, byTime).Time
	later := sort.Search(len(s.sent), func(i int) bool { return s.sent[i].Time > first })
	s.sent = append(s.sent, events...)
	slices.SortStableFunc(s.sent[later:], byTime)
}

// skipThrough drops the events that a resumed run has had already.
func (s *eventSource) skipThrough(t time.Duration) {
	for len(s.given) > 0 && s.given[0].Time <= t {
		s.last = s.given[0].Time
		s.given = s.given[1:]
	}
}

func (s *eventSource) Next() lookahead.Instant {
	next := lookahead.Never()
	for _, events := range [][]model.Event{s.given, s.sent} {
		if len(events) > 0 {
			next = lookahead.Earlier(next, lookahead.Instant{Time: events[0].Time})
		}
	}
	return next
}

func (s *eventSource) Output(at lookahead.Instant) error {
	s.last = at.Time
	s.given = s.sendDue(s.given)
	s.sent = s.sendDue(s.sent)
	return nil
}

// sendDue returns the events that are left.
func (s *eventSource) sendDue(events []model.Event) []model.Event {
	for len(events) > 0 && events[0].Time == s.last {
		s.outbox.Send(events[0].Port, events[0].Value)
		events = events[1:]
	}
	return events
}

func (s *eventSource) Transition(lookahead.Instant) error { return nil }
