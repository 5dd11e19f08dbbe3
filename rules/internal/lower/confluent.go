package lower

import (
	"slices"

	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// confluentDraws keeps the draws of confluent rules apart from all others.
const confluentDraws = 1 << 32

// collides holds for a cell that sent as inputs arrived, or got several values from one source.
func (l *lowerer) collides() *graph.Node {
	g := l.g
	sent, received, several := g.Truth(false), g.Truth(l.fired >= 0), g.Truth(false)
	moreThan := func(n float64, in input) *graph.Node { return g.Less(g.Constant(n), l.bag(in, syntax.BagCount)) }
	for port := range l.Ports {
		for neighbour := range l.Neighbourhood {
			in := input{neighbour, port}
			several = g.Or(several, moreThan(1, in))
			if neighbour == l.self {
				sent = g.Or(sent, moreThan(0, in))
			} else {
				received = g.Or(received, moreThan(0, in))
			}
		}
	}
	if l.fired >= 0 {
		for port := range l.Inputs {
			several = g.Or(several, moreThan(1, input{linked, port}))
		}
	}
	return g.Or(g.And(sent, received), several)
}

// confluence lowers τcon. Its choices need no code of their own: each becomes a selection
// between the chosen and the received value, wherever the rules read that input.
func (l *lowerer) confluence() {
	if l.Confluent == nil {
		return
	}
	chosen, undecided := map[input]value{}, l.collides()
	for _, part := range l.Confluent {
		l.firstDraw = confluentDraws + part.FirstDraw
		for _, rule := range part.Rules {
			l.reached = undecided
			holds := l.condition(rule.Condition).holds
			l.reached = l.g.And(undecided, holds)
			undecided = l.g.And(undecided, l.g.Not(holds))
			for _, result := range rule.Results {
				l.chooseInput(chosen, result)
			}
		}
	}
	l.chosen = chosen
	l.reached = l.g.Truth(true)
	l.drew = false
	clear(l.counts)
}

func (l *lowerer) chooseInput(chosen map[input]value, result syntax.Result) {
	v := l.value(result.Value)
	if result.Input == nil {
		return
	}
	// One confluent section serves every cell, so it may choose for ports that this one lacks.
	if port, ok := result.Input.(*syntax.PortValue); ok &&
		(l.fired < 0 || port.Port != syntax.ThisPort && !slices.Contains(l.Inputs, port.Port)) {
		return
	}
	in, ok := l.resolve(result.Input)
	if !ok {
		return
	}
	l.replace(chosen, in, v)
	if in == (input{linked, l.fired}) {
		l.replace(chosen, input{firstLinked, l.fired}, v)
	}
}

func (l *lowerer) replace(chosen map[input]value, in input, v value) {
	if chosen[in] == nil {
		chosen[in] = l.input(in)
	}
	chosen[in] = l.choose(l.reached, v, chosen[in])
}
