package lower

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// As the neighbour of an input, these mark a port that a link feeds.
const (
	// linked is the port's last value.
	linked = -1
	// firstLinked is its first value of this round, which a cell with no rules for it takes.
	firstLinked = -2
)

// resolve finds the input that a neighbour or port reference names, or makes it a fault.
func (l *lowerer) resolve(e syntax.Expr) (input, bool) {
	if e, ok := e.(*syntax.PortValue); ok {
		return l.resolveLinked(e)
	}
	ref := e.(*syntax.Neighbour)
	neighbour, listed := l.neighbourIndex[offsetKey(ref.Offset)]
	port := slices.Index(l.Ports, ref.Port)
	switch spelt := spellOffset(ref.Offset); {
	case len(ref.Offset) != len(l.Size):
		l.fault(ref.Pos, fmt.Sprintf("got %d indices in offset %s, want %d", len(ref.Offset), spelt, len(l.Size)))
	case !listed:
		l.fault(ref.Pos, "offset "+spelt+" is not in the neighbourhood")
	case port < 0:
		l.fault(ref.Pos, "no neighbour port "+ref.Port)
	default:
		return input{neighbour, port}, true
	}
	return input{}, false
}

func spellOffset(offset []int) string { return "(" + strings.TrimSuffix(offsetKey(offset), ",") + ")" }

func (l *lowerer) resolveLinked(e *syntax.PortValue) (input, bool) {
	if l.fired < 0 {
		l.fault(e.Pos, "portValue is allowed only in the rules of a portInTransition")
		return input{}, false
	}
	if e.Port == syntax.ThisPort {
		return input{linked, l.fired}, true
	}
	port, has := slices.Index(l.Inputs, e.Port), l.g.Truth(false)
	if port >= 0 {
		has = l.g.Within(l.inputUniform(port, vm.InputLinked), 1, 1)
	}
	l.faultWhere(l.g.Not(has), e.Pos, "the cell has no input port "+e.Port)
	return input{linked, port}, port >= 0
}

func (l *lowerer) inputUniform(port, which int) *graph.Node {
	return l.g.Uniform(vm.FirstInputUniform+port*l.InputStride()+which, graph.Anything())
}

// input reads an input as the rules see it, after any confluent choice.
func (l *lowerer) input(in input) value {
	if v, ok := l.chosen[in]; ok {
		return v
	}
	if in.neighbour >= 0 {
		return l.port(in.neighbour, in.port)
	}
	v, start := make(value, l.Fields()), vm.InputValue
	if in.neighbour == firstLinked {
		start += len(v)
	}
	for field := range v {
		v[field] = l.inputUniform(in.port, start+field)
	}
	return v
}

// counted identifies a count, which rules tend to repeat.
type counted struct {
	port   int
	wanted *graph.Node
	scale  float64
}

func (l *lowerer) count(e *syntax.Count) *graph.Node {
	key := counted{slices.Index(l.Ports, e.Port), l.number(e.Value), l.scales.ofComparison(&syntax.Neighbour{Port: e.Port}, e.Value)}
	if key.port < 0 {
		return l.fault(e.Pos, "no neighbour port "+e.Port)[0]
	}
	if l.counts[key] == nil {
		matches := make([]*graph.Node, len(l.Neighbourhood))
		for neighbour := range matches {
			matches[neighbour] = l.near(l.input(input{neighbour, key.port})[0], key.wanted, key.scale)
		}
		l.counts[key] = l.g.Count(matches)
	}
	return l.counts[key]
}

func (l *lowerer) bagOf(e *syntax.Bag) *graph.Node {
	if of, isLinked := e.Of.(*syntax.PortValue); isLinked {
		switch port := slices.Index(l.Inputs, of.Port); {
		case l.fired < 0: // The local rules run only in rounds without a linked input.
			return l.emptyBag(e.Statistic)
		case port >= 0: // Nothing comes on a port that this cell lacks.
			l.readsBags = true
			return l.bag(input{linked, port}, e.Statistic)
		}
	}
	in, ok := l.resolve(e.Of)
	l.readsBags = l.readsBags || in.neighbour == linked
	if !ok {
		return l.undefined()
	}
	return l.bag(in, e.Statistic)
}

func (l *lowerer) emptyBag(s syntax.Statistic) *graph.Node {
	if s == syntax.BagCount || s == syntax.BagSum {
		return l.g.Constant(0)
	}
	return l.undefined()
}

func (l *lowerer) bag(in input, s syntax.Statistic) *graph.Node {
	switch {
	case in.neighbour == linked:
		return l.inputUniform(in.port, vm.InputBag+int(s))
	case l.beyondBorder(in.neighbour):
		return l.emptyBag(s)
	}
	count := l.g.Read(l.plane(vm.BagCount, in.port), in.neighbour, graph.Bounds{High: math.MaxFloat64})
	if s == syntax.BagCount {
		return count
	}
	// Only the counts are cleared after a round.
	kept := l.g.Read(l.plane(vm.BagRoles[s], in.port), in.neighbour, graph.Anything())
	return l.g.Select(l.g.Within(count, 0, 0), l.emptyBag(s), kept)
}
