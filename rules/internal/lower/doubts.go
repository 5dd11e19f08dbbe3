package lower

import (
	"fmt"
	"math"

	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// This file warns where a tolerance that nobody chose may have changed a result.

// A Flag is raised in a machine once an effect has no more to tell, and makes the program skip it.
// Flags count from 1, so that 0 is none.
type Flag int

// A doubt is the warning that the change test has held a port back.
type doubt struct {
	pos            syntax.Position
	text           string
	dropped, moved Flag
}

// roundingError is the share of a value below which a dropped change is only noise.
const roundingError = 0x1p-46

func (l *lowerer) newFlag() Flag {
	l.flags++
	return l.flags
}

// doubtChangeTest warns if a port drops a change, and retracts that as soon as the port makes a change
// beside which the tolerance is negligible. Most ports do so at once, and then neither is tested again.
func (l *lowerer) doubtChangeTest(port int, old *graph.Node, r result, changed *graph.Node, pos syntax.Position) {
	g, next := l.g, r.value[0]
	least := tolerance.Around(0, l.scales.ofPort(port))
	whole := !old.Bounds.Fractional && !next.Bounds.Fractional
	isState := next.Op == graph.Constant && (next.Low == 0 || !(math.Abs(next.Low) <= tolerance.Margin*least))
	if !l.DoubtTolerance || whole || isState || old == next || l.Bands.Quantum != 0 {
		return
	}
	if l.doubts[port] == nil {
		text := fmt.Sprintf("port %s drops a change as within the tolerance, %.3g, and never changes by much more; %s",
			l.Ports[port], least, l.toleranceAdvice())
		l.doubts[port] = &doubt{pos: pos, text: text, dropped: l.newFlag(), moved: l.newFlag()}
	}
	d := l.doubts[port]
	change := g.Arithmetic(graph.Abs, g.Arithmetic(graph.Subtract, next, old))
	large := g.And(r.where, g.Less(g.Constant(tolerance.Margin*least), change))
	noise := g.Arithmetic(graph.Multiply, g.Arithmetic(graph.Abs, old), g.Constant(roundingError))
	dropped := g.And(g.And(r.where, g.Not(changed)), g.Less(noise, change))
	l.effects = append(l.effects, Effect{
		Kind: Retraction, Where: large, Pos: d.pos, Text: d.text, Flag: d.moved,
		Next: &Effect{Kind: Warning, Where: dropped, Pos: d.pos, Text: d.text, Flag: d.dropped},
	})
}

// thresholdMargin is how many times the tolerance a threshold must be for it to shift by at most 1%.
const thresholdMargin = 100

// doubtComparison warns if only the tolerance makes a number equal to a constant that is not much larger.
func (l *lowerer) doubtComparison(e *syntax.Binary, a, b *graph.Node, scale float64) {
	g := l.g
	least := tolerance.Around(0, scale)
	isTiny := func(n *graph.Node) bool {
		return n.Op == graph.Constant && n.Low != 0 && math.Abs(n.Low) < thresholdMargin*least
	}
	if !l.DoubtTolerance || !isTiny(a) && !isTiny(b) {
		return
	}
	differs := g.Not(g.Near(a, b, 0))
	switch e.Op {
	case syntax.LessOrEqual:
		differs = g.Less(b, a)
	case syntax.GreaterOrEqual:
		differs = g.Less(a, b)
	}
	text := fmt.Sprintf("the tolerance, %.3g, decides this comparison with a number that is not much larger; %s", least, l.toleranceAdvice())
	l.effect(Effect{Kind: Warning, Where: g.And(l.near(a, b, scale), differs), Pos: e.Pos, Text: text, Flag: l.newFlag()})
}

func (l *lowerer) toleranceAdvice() string {
	if l.Exact {
		return "if that matters, set a smaller one with the key tolerance or -tolerance"
	}
	return "if that matters, write arithmetic : exact, or set a smaller one with -tolerance"
}
