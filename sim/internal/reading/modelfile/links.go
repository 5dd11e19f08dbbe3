package modelfile

import (
	"maps"
	"strings"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// A boundary is the named ports of a model. That of a model which could not be loaded is nil.
type boundary struct {
	name    string
	in, out map[string]model.GraphPort
	// linked holds the inputs that lead somewhere; it is nil for an atomic model, which takes all.
	linked map[model.GraphPort]bool
}

func newBoundary(name string, inputs, outputs []string, input, output func(i int) model.GraphPort) *boundary {
	b := &boundary{name, make(map[string]model.GraphPort, len(inputs)), make(map[string]model.GraphPort, len(outputs)), map[model.GraphPort]bool{}}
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
		uses[sources][link[0].Lower()] = link[0]
		uses[destinations][link[1].Lower()] = link[1]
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
		func(i int) model.GraphPort {
			return l.graph.Relay(model.Hop{Model: s.Name, Port: inputs[i], Inwards: true})
		},
		func(i int) model.GraphPort { return l.graph.Relay(model.Hop{Model: s.Name, Port: outputs[i]}) })
}

// linkEnd finds port, of the coupled model itself, or port@component.
func (l *loader) linkEnd(end source.Text, own *boundary, parts map[string]*boundary, isSource bool) (model.GraphPort, bool) {
	port, owner, ofPart := end.Cut("@")
	if !ofPart {
		return l.port(own, port, isSource)
	}
	part, known := parts[owner.Lower()]
	switch {
	case part != nil:
		found, ok := l.port(part, port, !isSource)
		if ok && !isSource && part.linked != nil && !part.linked[found] {
			l.Correctedf(end.Pos(), "no link leads on from %v, so its values are dropped; in CD++ 4.1 the first may end the run", end)
		}
		return found, ok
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

func (l *loader) port(b *boundary, name source.Text, input bool) (model.GraphPort, bool) {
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
