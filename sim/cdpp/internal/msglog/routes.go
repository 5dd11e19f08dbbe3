package msglog

import (
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// A source is a port that sends, as a trace names it.
type source struct {
	component model.ComponentID
	cell      lattice.Cell
	port      int
}

// A leg is one message on the way of a value along its links.
type leg struct {
	kind                   kind
	sender, port, receiver string
}

// routes returns the messages that follow from a value of each linked source. Links that fan
// out share the messages before the fork.
func routes(m *model.Model, d *directory) map[source][]leg {
	type fork struct {
		from  source
		after int // one more than the index of the leg before, or 0
		hop   model.Hop
	}
	legs, passed := map[source][]leg{}, map[fork]int{}
	for _, link := range m.Links {
		from := sourceOf(m, link.From)
		after := 0
		for _, hop := range link.Via {
			p := d.byName[hop.Model]
			if p == d.top {
				continue
			}
			here := fork{from, after, hop}
			if passed[here] == 0 {
				legs[from] = append(legs[from], p.crossing(hop.Port, hop.Inwards))
				passed[here] = len(legs[from])
			}
			after = passed[here]
		}
		legs[from] = append(legs[from], arrival(m, d, link.To))
	}
	return legs
}

// crossing is the message between p and its parent.
func (p *party) crossing(port string, inwards bool) leg {
	if inwards {
		return leg{input, p.parent.label, port, p.label}
	}
	return leg{output, p.label, port, p.parent.label}
}

func sourceOf(m *model.Model, e model.Endpoint) source {
	if e.Component == model.Environment || m.Components[e.Component].Space == nil {
		return source{component: e.Component, port: e.Port}
	}
	exit := m.Components[e.Component].Space.Exits[e.Port]
	return source{e.Component, exit.Cell, int(exit.Port)}
}

func arrival(m *model.Model, d *directory, to model.Endpoint) leg {
	if to.Component == model.Environment {
		return d.top.crossing(m.Outputs[to.Port], false)
	}
	c, p := m.Components[to.Component], d.components[to.Component]
	if c.Space == nil {
		return p.crossing(c.Atomic.Inputs[to.Port], true)
	}
	entry := c.Space.Entries[to.Port]
	cell := p.appendCell(nil, c.Space.Coordinates(nil, entry.Cell), int64(entry.Cell))
	return leg{input, p.label, entry.Port, string(cell)}
}
