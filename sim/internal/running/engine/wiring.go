package engine

import (
	"slices"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/rules/random"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

type inbox = lookahead.Inbox[rules.Value]

// linkedTupleWidth is the length of the longest tuple that can travel along any link.
func (s *simulation) linkedTupleWidth() int {
	width := s.Atomics.TupleWidth()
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

func (s *simulation) addSpaces() (err error) {
	o, width, free := &s.options, s.linkedTupleWidth(), memory.Total()
	s.lattices = make([]*lattice.Lattice, len(s.model.Components))
	for i, c := range s.model.Components {
		if c.Space == nil {
			continue
		}
		options := lattice.Options{
			Tiles: o.Tiles, CPUs: o.CPUs, Kernels: s.kernels, Stream: random.Seed(o.Seed).With(uint64(i)), Rank: int64(i) << 40,
			Tolerance: o.Tolerance, Bands: o.Bands, CheckRules: o.CheckRules, MaxRounds: o.MaxRounds, MaxBytes: free,
			StopOnUndefined: o.StopOnUndefined, ProfileRules: o.ProfileRules,
		}
		if s.chosenRounds {
			options.RestlessRounds = restlessRounds(c.Space)
		}
		if len(c.Space.Entries) > 0 {
			options.TupleWidth = width
		}
		if s.lattices[i], err = lattice.New(s.net, c.Space, options); err != nil {
			return err
		}
		if free > 0 {
			free = max(free-s.lattices[i].Stats().Bytes, 1)
		}
	}
	return nil
}

func (s *simulation) wire() {
	s.events = newEventSource(s.net, s.options.Events)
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
		case s.lattices[to.Component] != nil:
			box, port := s.lattices[to.Component].Inbox(to.Port)
			s.link(link.From, box, port)
		case s.model.AtomicAt(link.From) == nil: // Atomic models are linked to each other already.
			box, port := s.Atomics.Inbox(to)
			s.link(link.From, box, port)
		}
	}
	if s.options.Trace != nil {
		s.addTracer()
	}
}

func leavesTop(link model.Link) bool { return link.To.Component == model.Environment }

func (s *simulation) link(from model.Endpoint, to *inbox, port int) {
	switch {
	case from.Component == model.Environment:
		s.events.link(from.Port, 0, to, port) // One rank for all ports keeps the order of the file.
	case s.lattices[from.Component] != nil:
		s.lattices[from.Component].Link(from.Port, from.Rank(), to, port)
	default:
		s.Atomics.Link(from, to, port)
	}
}
