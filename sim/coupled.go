package sim

import (
	"slices"

	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/compose"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
	"github.com/celldevs/celldevs/sim/internal/running/tpn"
	"github.com/celldevs/celldevs/sim/petri"
)

// A Coupled is a coupled model that is built in Go: named parts, and links between their ports.
// The zero Coupled is empty, and it must not be copied once it is in use. Nothing is read or
// checked until [Coupled.Build].
//
// Nesting changes nothing but names. The order in which parts are added, depth first, decides the
// order of the values in a bag and which random numbers each part draws.
type Coupled struct {
	built compose.Coupled
	ports map[compose.End]bool
}

// Add adds an atomic model.
func (c *Coupled) Add(name string, atomic *devs.Atomic) Part {
	return c.add(compose.Part{Name: name, Atomic: atomic})
}

// AddCoupled adds another coupled model. Each time it is added, it is a part with a state of its own.
func (c *Coupled) AddCoupled(name string, inner *Coupled) Part {
	part := compose.Part{Name: name}
	if inner != nil {
		part.Coupled = &inner.built
	}
	return c.add(part)
}

// AddModel adds a whole model, such as one that [Load] has read. The ports of its top model are the
// part's, and its cells can be linked too. The earliest stop time of such models is that of the result.
func (c *Coupled) AddModel(name string, m *Model) Part {
	part := compose.Part{Name: name}
	if m.usable() == nil {
		part.Model = m.loaded()
	}
	return c.add(part)
}

// AddSpace adds a cell space. Its ports are those of its cells: see [Part.Cell].
func (c *Coupled) AddSpace(name string, cells Cells) Part {
	return c.add(compose.Part{Name: name, Cells: (*compose.Cells)(&cells)})
}

// AddNet adds a Time Petri Net. Each place is an input that adds that many tokens, and an output that
// sends its marking at time 0 and at each change. Each transition is an output that counts its firings.
func (c *Coupled) AddNet(name string, net *petri.Net, t petri.Timing) Part {
	part := &compose.Net{Options: tpn.Options{Unit: t.Unit, Discrete: t.Discrete}}
	if net != nil {
		part.Net = (*tpn.Handle)(net).Net()
	}
	return c.add(compose.Part{Name: name, Net: part})
}

func (c *Coupled) add(part compose.Part) Part {
	c.built.Parts = append(c.built.Parts, part)
	return Part{end: compose.End{Owner: &c.built, Part: len(c.built.Parts) - 1}}
}

// Input returns an input of the coupled model itself, which it declares. Those of the top model take [Options.Events].
func (c *Coupled) Input(name string) Port { return c.declare(compose.OwnInput, name, &c.built.Inputs) }

// Output returns an output of the coupled model itself, which it declares. Those of the top model reach [Options.Output].
func (c *Coupled) Output(name string) Port {
	return c.declare(compose.OwnOutput, name, &c.built.Outputs)
}

func (c *Coupled) declare(direction int, name string, list *[]string) Port {
	end := compose.End{Owner: &c.built, Part: direction, Name: name}
	if c.ports == nil {
		c.ports = map[compose.End]bool{}
	}
	if !c.ports[end] {
		c.ports[end] = true
		*list = append(*list, name)
	}
	return Port{end}
}

// Link makes every value that is sent on one port arrive at another in the same round.
// Both must belong to c or to its own parts. A part may be linked to itself.
func (c *Coupled) Link(from, to Port) {
	c.built.Links = append(c.built.Links, compose.Link{From: from.end, To: to.end})
}

// Build checks the coupled model, and returns it as a top model that is ready to run.
// A nested part is named by its path, as in "outer.inner".
func (c *Coupled) Build() (*Model, error) {
	m, err := load.Build(&c.built)
	return (*Model)(m), err
}

// A Part is one of a [Coupled], or a cell inside one.
type Part struct {
	end   compose.End
	space string
}

// A Port is one end of a link.
type Port struct{ end compose.End }

// Port returns a port of the part.
//
// A cell sends on "out" and its other neighbour ports, and receives on a port of any name. The
// value then becomes its result, after the space's delay for inputs, unless a model file has
// given that port of that cell rules of its own.
func (p Part) Port(name string) Port {
	p.end.Name = name
	return Port{p.end}
}

// Cell returns a cell of the space that the part is or contains.
func (p Part) Cell(coordinates ...int) Part {
	p.end.Cell = &compose.Cell{Space: p.space, Coordinates: slices.Clone(coordinates)}
	return p
}

// Space chooses the space for [Part.Cell], if the part contains several.
func (p Part) Space(name string) Part {
	p.space = name
	return p
}
