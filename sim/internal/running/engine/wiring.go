package engine

import (
	"math"
	"slices"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/rules/random"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

type inbox = lookahead.Inbox[rules.Value]

// linkedTupleWidth is the length of the longest tuple that can travel along any link.
func (s *Simulation) linkedTupleWidth() int {
	width := s.result.Atomics.TupleWidth()
	for _, event := range s.options.Events {
		width = max(width, event.Value.Len())
	}
	for _, c := range s.model.Components {
		if c.Space != nil && len(c.Space.Exits) > 0 {
			width = max(width, c.Space.TupleWidth())
		}
	}
	return width
}

// inputTupleWidth is the length of the longest tuple that every space with inputs is compiled for.
func (s *Simulation) inputTupleWidth() int {
	width, linked := math.MaxInt, s.linkedTupleWidth()
	for _, c := range s.model.Components {
		if c.Space != nil && len(c.Space.Entries) > 0 {
			width = min(width, max(linked, c.Space.TupleWidth()))
		}
	}
	return width
}

func (s *Simulation) addSpaces(maxRounds int64) (err error) {
	width := s.linkedTupleWidth()
	inputScales := s.inputScales()
	s.result.lattices = make([]*lattice.Lattice, len(s.model.Components))
	for i, c := range s.model.Components {
		if c.Space == nil {
			continue
		}
		options := s.options.Options
		options.Stream = random.Seed(s.options.Seed).With(uint64(i))
		options.Rank = int64(order.OfComponent(i))
		options.InputScale = inputScales[i]
		options.AdaptTolerance = true
		if chosen := chosenTolerance(s.model, c, s.options.Tolerance); chosen != nil {
			options.AdaptTolerance = false
			options.Tolerance = *chosen
		}
		if options.MaxRounds == 0 {
			options.MaxRounds = maxRounds
			options.RestlessRounds = roundsToSettle(c.Space)
		}
		if len(c.Space.Entries) > 0 {
			options.TupleWidth = width
		}
		s.result.lattices[i], err = lattice.New(s.net, c.Space, options)
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Simulation) wire() {
	o := &s.options
	s.events = &eventSource{given: o.Events}
	// A checkpoint may bring inputs that were sent before it was saved.
	if len(o.Events) > 0 || len(s.model.Inputs) > 0 && (o.TakesInputs || o.Resume != "") {
		s.events.outbox = lookahead.NewOutbox[rules.Value](s.net.Add("events", s.events))
		s.events.tupleWidth = s.inputTupleWidth()
	}
	s.outputs = newOutputQueue(o, s.callbacks)
	var outputs *inbox
	if s.options.Output != nil && slices.ContainsFunc(s.model.Links, leavesTop) {
		outputs = s.addOutputs()
	}
	for _, link := range s.model.Links {
		switch to := link.To; {
		case leavesTop(link):
			if outputs != nil {
				s.link(link.From, outputs, to.Port)
			}
		case s.result.lattices[to.Component] != nil:
			box, port := s.result.lattices[to.Component].Inbox(to.Port)
			s.link(link.From, box, port)
		case s.model.AtomicAt(link.From) == nil: // Atomic models are linked to each other already.
			box, port := s.result.Atomics.Inbox(to)
			s.link(link.From, box, port)
		}
	}
	if s.options.Trace != nil {
		s.addTracer()
	}
}

func leavesTop(link model.Link) bool { return link.To.Component == model.Environment }

func (s *Simulation) link(from model.Endpoint, to *inbox, port int) {
	switch {
	case from.Component == model.Environment:
		s.events.link(from.Port, 0, to, port) // One rank for all ports keeps the order of the file.
	case s.result.lattices[from.Component] != nil:
		s.result.lattices[from.Component].Link(from.Port, from.Rank(), to, port)
	default:
		s.result.Atomics.Link(from, to, port)
	}
}
