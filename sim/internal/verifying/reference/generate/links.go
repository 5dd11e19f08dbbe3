package generate

import (
	"slices"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// couple adds generators, links and events. The ports that are meant for tuples have names that end in k.
func (b *builder) couple() {
	m := b.model
	var generators []ref.Endpoint
	for b.chance(25) {
		// These periods are exact in single precision, and meet the ticks now and then.
		seconds := pick(b.dice, 0.125, 0.25, 0.0625)
		if b.tick < 100 {
			seconds /= 16
		}
		c := &ref.Component{Name: b.name("source"), Generator: &ref.Generator{Seconds: seconds, Initial: b.IntN(3), Increment: b.between(-1, 2)}}
		m.Components = slices.Insert(m.Components, b.IntN(len(m.Components)+1), c)
		from := ref.Endpoint{Component: c.Name, Port: ref.Main}
		generators = append(generators, from)
		b.link(from, b.cellInput(false))
	}
	for _, port := range []string{"feed", "pipe", "tank"} {
		if !b.chance(55) || port == "tank" && !b.tuples {
			continue
		}
		s, tuples := pick(b.dice, b.spaces...), port == "tank"
		unit := b.anyUnit()
		for range b.between(1, 8) {
			event := ref.Event{Time: b.moment(), Port: port, Value: s.stored(inputPort(b.dice, tuples), s.states(1, unit)[0])}
			m.Events = slices.Insert(m.Events, b.IntN(len(m.Events)+1), event)
		}
		for range b.IntN(4) {
			b.link(ref.Endpoint{Port: port}, b.destination(tuples, generators))
		}
	}
	for range b.between(1, 7) {
		from, tuples := pick(b.dice, b.spaces...).cellOutput()
		if len(generators) > 0 && b.chance(10) {
			from, tuples = pick(b.dice, generators...), false
		}
		for range pick(b.dice, 1, 1, 1, 2, 3) {
			b.link(from, b.destination(tuples, generators))
		}
	}
	for _, c := range m.Components {
		c.Nested = b.chance(20)
	}
}

func (b *builder) link(from, to ref.Endpoint) {
	b.model.Links = append(b.model.Links, ref.Link{From: from, To: to})
}

func (b *builder) destination(tuples bool, generators []ref.Endpoint) ref.Endpoint {
	switch {
	case b.chance(25):
		return ref.Endpoint{Port: pick(b.dice, "gauge", "drain")}
	case len(generators) > 0 && b.chance(8):
		return ref.Endpoint{Component: pick(b.dice, generators...).Component, Port: "stop"}
	}
	// Now and then a tuple goes where the rules want a number.
	return b.cellInput(tuples && b.chance(97))
}

func inputPort(d dice, tuples bool) string {
	if tuples {
		return "k"
	}
	return pick(d, "a", "a", "b")
}

// linkedCell often returns a cell that has a link already, so that inputs meet.
func (s *space) linkedCell() []int {
	if linked := slices.Concat(s.inputs, s.sends); len(linked) > 0 && s.chance(55) {
		return pick(s.dice, linked...).Cell
	}
	return s.anyCell()
}

func (b *builder) cellInput(tuples bool) ref.Endpoint {
	s := pick(b.dice, b.spaces...)
	e := ref.Endpoint{Component: s.component.Name, Cell: s.linkedCell(), Port: inputPort(b.dice, tuples)}
	s.inputs = addOnce(s.inputs, e)
	return e
}

func (s *space) cellOutput() (e ref.Endpoint, tuples bool) {
	e = ref.Endpoint{Component: s.component.Name, Cell: s.linkedCell(), Port: pick(s.dice, s.Ports...)}
	if s.chance(35) {
		e.Port = pick(s.dice, "sa", "sa", "sb")
		if s.tuples && s.chance(40) {
			e.Port = "sk"
		}
		s.sends = addOnce(s.sends, e)
	}
	return e, s.tupled[e.Port]
}

func addOnce(list []ref.Endpoint, e ref.Endpoint) []ref.Endpoint {
	if slices.Contains(portsOf(list, e.Cell), e.Port) {
		return list
	}
	return append(list, e)
}

// portsOf returns the ports that one cell has in a list.
func portsOf(list []ref.Endpoint, cell []int) []string {
	var ports []string
	for _, e := range list {
		if slices.Equal(e.Cell, cell) {
			ports = append(ports, e.Port)
		}
	}
	return ports
}
