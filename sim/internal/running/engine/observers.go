package engine

import (
	"slices"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// An Observer is a process that only receives.
type Observer func(at lookahead.Instant) error

func (Observer) Next() lookahead.Instant                 { return lookahead.Never() }
func (Observer) Output(lookahead.Instant) error          { return nil }
func (o Observer) Transition(at lookahead.Instant) error { return o(at) }

// addOutputs returns the inbox whose ports are the outputs of the top model.
func (s *Simulation) addOutputs() *inbox {
	var box *inbox
	box = lookahead.NewInbox[rules.Value](s.net.AddObserver("outputs", Observer(func(at lookahead.Instant) error {
		for _, event := range box.Bag() {
			s.outputs.push(outputEvent{at, event.Port, event.Value})
		}
		return s.outputs.flush()
	})))
	return box
}

// A Sent is a value from a cell's lattice.Port, an atomic model's output or the top model's input.
type Sent struct {
	Component model.ComponentID
	Cell      lattice.Cell
	Port      int
	Value     rules.Value
}

// A tracer merges what all components send into one list for each round.
type tracer struct {
	report func(lookahead.Instant, []Sent) error
	// box has a port for each of sources, which are not cells.
	box     *inbox
	sources []model.Endpoint
	spaces  []tracedSpace
	round   []Sent
}

type tracedSpace struct {
	*lattice.Trace
	component model.ComponentID
}

func (s *Simulation) addTracer() {
	t := &tracer{report: s.options.Trace}
	node := s.net.AddObserver("trace", Observer(t.observe))
	t.box = lookahead.NewInbox[rules.Value](node)
	source := func(c model.ComponentID, port int) (model.Endpoint, int) {
		t.sources = append(t.sources, model.Endpoint{Component: c, Port: port})
		return t.sources[len(t.sources)-1], len(t.sources) - 1
	}
	for port := range s.model.Inputs {
		from, to := source(model.Environment, port)
		s.events.link(port, from.Rank(), t.box, to)
	}
	for i, c := range s.model.Components {
		if c.Space != nil {
			t.spaces = append(t.spaces, tracedSpace{s.result.lattices[i].Trace(node), model.ComponentID(i)})
			continue
		}
		for port := range c.Atomic.Outputs {
			from, to := source(model.ComponentID(i), port)
			s.result.Atomics.Link(from, t.box, to)
		}
	}
}

func (t *tracer) observe(at lookahead.Instant) error {
	t.round = t.round[:0]
	spaces := t.spaces
	for _, event := range t.box.Bag() {
		from := t.sources[event.Port]
		for ; len(spaces) > 0 && spaces[0].component < from.Component; spaces = spaces[1:] {
			t.add(spaces[0])
		}
		t.round = append(t.round, Sent{Component: from.Component, Port: from.Port, Value: event.Value})
	}
	for _, space := range spaces {
		t.add(space)
	}
	return t.report(at, t.round)
}

func (t *tracer) add(space tracedSpace) {
	round := space.Round()
	t.round = slices.Grow(t.round, len(round))
	for _, sent := range round {
		t.round = append(t.round, Sent{space.component, sent.Cell, int(sent.Port), sent.Value})
	}
}
