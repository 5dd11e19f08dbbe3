package modelfile

import (
	"maps"
	"strings"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/coupling"
	"github.com/celldevs/celldevs/sim/internal/model"
	"github.com/celldevs/celldevs/sim/internal/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/modelfile/source"
)

// A boundary is the named ports of a model. That of a model which could not be loaded is nil.
type boundary struct {
	name    string
	in, out map[string]coupling.Port
}

func newBoundary(name string, inputs, outputs []string, input, output func(i int) coupling.Port) *boundary {
	b := &boundary{name, make(map[string]coupling.Port, len(inputs)), make(map[string]coupling.Port, len(outputs))}
	for i, port := range inputs {
		b.in[strings.ToLower(port)] = input(i)
	}
	for i, port := range outputs {
		b.out[strings.ToLower(port)] = output(i)
	}
	return b
}

// declaredPorts returns the inputs and outputs of a coupled model or a space. CD++ does not tell
// them apart, so a port that the section's own links use only the other way round changes sides.
func (l *loader) declaredPorts(s *section.Section) (inputs, outputs []string) {
	const sources, destinations = 0, 1
	uses := [2]map[string]source.Text{{}, {}}
	for _, link := range l.pairs(s, "link", "a destination") {
		uses[sources][link[0].Lower()], uses[destinations][link[1].Lower()] = link[0], link[1]
	}
	keys := [2]string{sources: "in", destinations: "out"}
	var declared, ports [2][]string
	sides := map[string]int{}
	for side, key := range keys {
		declared[side] = l.names(s, key, rules.Warning)
		for _, name := range declared[side] {
			sides[name]++
		}
	}
	for side, names := range declared {
		for _, name := range names {
			actual := side
			if use := uses[1-side][name]; use.Len() > 0 && uses[side][name].Len() == 0 && sides[name] == 1 {
				actual = 1 - side
				l.Warnf(use.Pos(), "%s is listed under %s, but this link makes it an %sput", name, keys[side], keys[actual])
			}
			ports[actual] = append(ports[actual], name)
		}
	}
	return ports[sources], ports[destinations]
}

// relays gives a coupled model or a space the ports that its section declares.
func (l *loader) relays(s *section.Section) *boundary {
	inputs, outputs := l.declaredPorts(s)
	return newBoundary(s.Name, inputs, outputs,
		func(i int) coupling.Port {
			return l.graph.Relay(model.Hop{Model: s.Name, Port: inputs[i], Inwards: true})
		},
		func(i int) coupling.Port { return l.graph.Relay(model.Hop{Model: s.Name, Port: outputs[i]}) })
}

func (l *loader) top(path string) {
	s := l.file.Section("top")
	if s == nil {
		l.Fatalf(rules.Position{File: path, Line: 1, Column: 1}, "there is no section [top], want one that lists the model's components%s", l.Suggest("top", l.sectionNames()))
		return
	}
	if s.Has("type") && !s.Has("components") {
		l.Fatalf(s.All("type")[0].Key.Pos(), "got a cell space as [top], want a coupled model: give the space another name, and list that in components")
		return
	}
	m := l.model
	m.Inputs, m.Outputs = l.declaredPorts(s)
	l.declared[s.Name] = s.Header.Pos()
	m.Top = l.coupled(s, newBoundary(s.Name, m.Inputs, m.Outputs,
		func(i int) coupling.Port {
			return l.graph.Source(model.Endpoint{Component: model.Environment, Port: i})
		},
		func(i int) coupling.Port {
			return l.graph.Destination(model.Endpoint{Component: model.Environment, Port: i})
		}), 1)
	var err error
	if m.Links, err = l.graph.Flatten(); err != nil {
		l.addError(err, s.Header.Pos(), s.Name)
	}
	for _, link := range m.Links {
		if err := m.CheckLink(link); err != nil {
			// A link that passes coupled models has no one place, so the fault goes to its atomic end.
			end := link.To.Component
			if m.AtomicAt(link.To) == nil {
				end = link.From.Component
			}
			l.Fatalf(l.declared[m.Components[end].Name], "%v", err)
		}
	}
	l.warnOfIgnored()
}

func (l *loader) coupled(s *section.Section, own *boundary, depth int) *model.Coupled {
	l.allow(s, coupledKeys)
	coupled := &model.Coupled{Name: s.Name}
	parts := map[string]*boundary{}
	items := joinAddresses(s.Items("components"))
	if len(items) == 0 {
		l.missing(s, "components", "name …, or type : cell for a cell space")
	}
	for _, item := range items {
		written, class, atomic := item.Cut("@")
		name := written.Lower()
		if _, repeated := parts[name]; repeated {
			l.Warnf(item.Pos(), "%s is listed twice, and counts once", name)
			continue
		}
		parts[name] = nil
		if first, taken := l.declared[name]; taken {
			l.Fatalf(item.Pos(), "%s is already part of the model, at %v; every model needs a name of its own", name, first)
			continue
		}
		l.declared[name] = item.Pos()
		part := model.Part{Component: model.ComponentID(len(l.model.Components))}
		if atomic {
			parts[name] = l.atomic(written, class)
		} else if inner := l.named(written, "this component"); inner == nil {
			continue
		} else if isSpace(inner) {
			parts[name] = l.space(inner)
		} else if depth == maxNesting {
			l.Fatalf(item.Pos(), "coupled models nest more than %d deep (the limit on nesting)", maxNesting)
		} else {
			parts[name] = l.relays(inner)
			part = model.Part{Coupled: l.coupled(inner, parts[name], depth+1)}
		}
		coupled.Parts = append(coupled.Parts, part)
	}
	for _, link := range l.pairs(s, "link", "a destination") {
		from, fromOK := l.linkEnd(link[0], own, parts, true)
		to, toOK := l.linkEnd(link[1], own, parts, false)
		if fromOK && toOK {
			l.graph.Link(from, to, link[0].Pos())
		}
	}
	return coupled
}

// isSpace also takes in a section that lacks only its type, so that the message can say so.
func isSpace(s *section.Section) bool {
	return s.Has("type") || !s.Has("components") && (s.Has("dim") || s.Has("width") || s.Has("neighbors"))
}

// linkEnd finds port, of the coupled model itself, or port@component.
func (l *loader) linkEnd(end source.Text, own *boundary, parts map[string]*boundary, isSource bool) (coupling.Port, bool) {
	port, owner, ofPart := end.Cut("@")
	if !ofPart {
		return l.port(own, port, isSource)
	}
	part, known := parts[owner.Lower()]
	switch {
	case part != nil:
		return l.port(part, port, !isSource)
	case known:
	case owner.Lower() == own.name:
		return l.port(own, port, isSource)
	case strings.Contains(owner.Written(), "("):
		l.Fatalf(owner.Pos(), "got the cell %v, want a component: a link to a cell belongs in the section of its space", owner)
	default:
		l.Fatalf(owner.Pos(), "got %v, want a component of %s%s", owner, own.name, l.Suggest(owner.Written(), maps.Keys(parts)))
	}
	return 0, false
}

func (l *loader) port(b *boundary, name source.Text, input bool) (coupling.Port, bool) {
	ports, others, kind, otherKind := b.in, b.out, "input", "output"
	if !input {
		ports, others, kind, otherKind = others, ports, otherKind, kind
	}
	port, ok := ports[name.Lower()]
	if _, reversed := others[name.Lower()]; !ok && reversed {
		l.Fatalf(name.Pos(), "got the %s %v, want an %s port of %s: a link names its source first", otherKind, name, kind, b.name)
	} else if !ok {
		l.Fatalf(name.Pos(), "got %v, want an %s port of %s%s", name, kind, b.name, l.Suggest(name.Written(), maps.Keys(ports)))
	}
	return port, ok
}

// pairs returns the values of a key two by two; second says what a lone last one lacks.
func (l *loader) pairs(s *section.Section, key, second string) [][2]source.Text {
	var items []source.Text
	// A line with one word too few would shift every later pair, so the blame goes to the first such line.
	var odd source.Text
	for _, entry := range s.All(key) {
		more := joinAddresses(section.Items(entry.Value))
		if len(more)%2 == 1 && odd.Len() == 0 {
			odd = more[len(more)-1]
		}
		items = append(items, more...)
	}
	if len(items)%2 == 1 {
		l.Fatalf(odd.Pos(), "got %v alone, want %s after it", odd, second)
		return nil
	}
	pairs := make([][2]source.Text, len(items)/2)
	for i := range pairs {
		pairs[i] = [2]source.Text(items[2*i:])
	}
	return pairs
}

// joinAddresses mends port @ space (cell), written with spaces.
func joinAddresses(items []source.Text) []source.Text {
	joined := items[:0]
	for _, item := range items {
		last := len(joined) - 1
		if last >= 0 && (strings.ContainsAny(item.Written()[:1], "(@") || strings.HasSuffix(joined[last].Written(), "@")) {
			joined[last] = joined[last].Through(item)
		} else {
			joined = append(joined, item)
		}
	}
	return joined
}
