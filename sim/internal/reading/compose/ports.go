package compose

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// A boundary holds the ports of a part: the relays of a coupled model, or else those of a component.
type boundary struct {
	inputs, outputs []string
	relays          *relays
	component       model.ComponentID
	// spaces are all those inside the part.
	spaces []*space
	// index finds the ports of a part that has many.
	index map[portName]int
}

type relays struct{ inputs, outputs []model.GraphPort }

type portName struct {
	name  string
	input bool
}

func (b *builder) relays(path string, inputs, outputs []string) boundary {
	r := &relays{}
	for _, name := range inputs {
		r.inputs = append(r.inputs, b.graph.Relay(model.Hop{Model: path, Port: name, Inwards: true}))
	}
	for _, name := range outputs {
		r.outputs = append(r.outputs, b.graph.Relay(model.Hop{Model: path, Port: name}))
	}
	return boundary{inputs: inputs, outputs: outputs, relays: r}
}

// directLink returns a sound link between two atomic parts of c. It needs no flattening,
// which for a million of them saves most of the time and memory.
func directLink(c *Coupled, parts []boundary, l Link) (model.Link, bool) {
	end := func(e End, input bool) model.Endpoint {
		if e.Owner != c || e.Part < 0 || e.Cell != nil || parts[e.Part].relays != nil {
			return model.Endpoint{Port: -1}
		}
		return model.Endpoint{Component: parts[e.Part].component, Port: parts[e.Part].exactly(portName{e.Name, input})}
	}
	direct := model.Link{From: end(l.From, false), To: end(l.To, true)}
	return direct, direct.From.Port >= 0 && direct.To.Port >= 0
}

// port finds one end of a link of c.
func (b *builder) port(c *Coupled, own *boundary, parts []boundary, e End, isSource bool) (model.GraphPort, error) {
	ports, input := own, isSource
	switch {
	case e.Owner != c:
		return 0, errors.New("got a port from elsewhere, want one of this coupled model or of its own parts")
	case e.Cell != nil:
		return b.cellPort(&parts[e.Part], e, isSource)
	case e.Part >= 0:
		ports = &parts[e.Part]
		input = !isSource
	case isSource != (e.Part == OwnInput):
		return 0, fmt.Errorf("%s points the other way: a link names its source first", e)
	}
	i, err := ports.find(e.Name, input)
	switch {
	case err != nil:
		return 0, err
	case ports.relays != nil && input:
		return ports.relays.inputs[i], nil
	case ports.relays != nil:
		return ports.relays.outputs[i], nil
	case isSource:
		return b.graph.Source(model.Endpoint{Component: ports.component, Port: i}), nil
	}
	return b.graph.Destination(model.Endpoint{Component: ports.component, Port: i}), nil
}

// find looks a name up as written and then in lower case, which is how the ports of files are.
func (b *boundary) find(name string, input bool) (int, error) {
	i := b.exactly(portName{name, input})
	if i < 0 {
		i = b.exactly(portName{strings.ToLower(name), input})
	}
	names, kind := b.outputs, "output"
	if input {
		names, kind = b.inputs, "input"
	}
	switch {
	case i >= 0:
		return i, nil
	case b.exactly(portName{name, !input}) >= 0:
		return 0, fmt.Errorf("%q points the other way: a link names its source first", name)
	case len(names) == 0 && len(b.spaces) > 0:
		return 0, fmt.Errorf("got %q, want the port of a cell: the part itself has no %s", name, kind)
	}
	return 0, fmt.Errorf("got %q, want an %s port%s", name, kind, suggest(name, names))
}

// exactly returns the index of a port, or -1.
func (b *boundary) exactly(p portName) int {
	const few = 16
	names := b.outputs
	if p.input {
		names = b.inputs
	}
	if len(names) <= few {
		return slices.Index(names, p.name)
	}
	if b.index == nil {
		b.index = map[portName]int{}
		for i, name := range slices.Backward(b.inputs) {
			b.index[portName{name, true}] = i
		}
		for i, name := range slices.Backward(b.outputs) {
			b.index[portName{name, false}] = i
		}
	}
	if i, ok := b.index[p]; ok {
		return i
	}
	return -1
}

func suggest(word string, known []string) string {
	if nearest := rules.Nearest(word, known); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

// String spells the port as a model file would.
func (e End) String() string {
	if e.Owner == nil || e.Part < 0 {
		return e.Name
	}
	s := e.Name + "@" + e.Owner.Parts[e.Part].Name
	if e.Cell != nil {
		s += "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(e.Cell.Coordinates), "[]"), " ", ",") + ")"
	}
	return s
}
