package lower

import (
	"cmp"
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

// valueMargin is how many times the tolerance a value must be for its slow changes to be kept.
// Below that, a pulse that decays by a hundred-thousandth a step never decays at all.
const valueMargin = 1e5

func (l *lowerer) newFlag() Flag {
	l.flags++
	return l.flags
}

// doubtChangeTest warns if a port drops a change, and retracts that as soon as the port makes a change
// beside which the tolerance is negligible. Most ports do so at once, and then neither is tested again.
// If the port's scale is a guess, that change must also be to or from a value that is not far below it.
func (l *lowerer) doubtChangeTest(port int, old *graph.Node, r result, changed *graph.Node, pos syntax.Position) {
	g, next := l.g, r.value[0]
	least := tolerance.Around(0, l.scales.ofPort(port))
	whole := !old.Bounds.Fractional && !next.Bounds.Fractional
	isState := next.Op == graph.Constant && (next.Low == 0 || !(math.Abs(next.Low) <= tolerance.Margin*least))
	if !l.DoubtTolerance || whole || isState || old == next || l.Bands.Quantum != 0 || l.scales.trustIn(port) == derived {
		return
	}
	if l.doubts[port] == nil {
		text := fmt.Sprintf("port %s drops a change as within the tolerance, %.3g, which is not small beside its values or its other changes; %s",
			l.Ports[port], least, l.toleranceAdvice())
		l.doubts[port] = &doubt{pos: pos, text: text, dropped: l.newFlag(), moved: l.newFlag()}
	}
	d := l.doubts[port]
	change := g.Arithmetic(graph.Abs, g.Arithmetic(graph.Subtract, next, old))
	large := g.And(r.where, g.Less(g.Constant(tolerance.Margin*least), change))
	if l.scales.trustIn(port) == guessed {
		large = g.And(large, l.eitherAbove(valueMargin*least, old, next))
	}
	noise := g.Arithmetic(graph.Multiply, g.Arithmetic(graph.Abs, old), g.Constant(roundingError))
	dropped := g.And(g.And(r.where, g.Not(changed)), g.Less(noise, change))
	l.effects = append(l.effects, Effect{
		Kind: Retraction, Where: large, Pos: d.pos, Text: d.text, Flag: d.moved,
		Next: &Effect{Kind: Warning, Where: dropped, Pos: d.pos, Text: d.text, Flag: d.dropped},
	})
}

// thresholdMargin is how many times the tolerance a threshold must be for it to shift by at most 1%.
const thresholdMargin = 100

// doubtComparison warns if only the tolerance decides a comparison with a constant that is not much
// larger, or between two sides that never are.
func (l *lowerer) doubtComparison(e *syntax.Binary, a, b *graph.Node, scale float64) {
	least := tolerance.Around(0, scale)
	isTiny := func(n *graph.Node) bool {
		return n.Op == graph.Constant && n.Low != 0 && math.Abs(n.Low) < thresholdMargin*least
	}
	switch {
	case !l.DoubtTolerance:
	case isTiny(a) || isTiny(b):
		text := fmt.Sprintf("the tolerance, %.3g, decides this comparison with a number that is not much larger; %s", least, l.toleranceAdvice())
		l.effect(Effect{Kind: Warning, Where: l.decidedByTolerance(e.Op, a, b, scale, 0), Pos: e.Pos, Text: text, Flag: l.newFlag()})
	case l.scales != nil && (a.Bounds.Fractional || b.Bounds.Fractional):
		l.doubtTinySides(e, a, b, scale)
	}
}

// doubtTinySides watches a comparison whose sides are not known to be far above the tolerance, until one of them is.
func (l *lowerer) doubtTinySides(e *syntax.Binary, a, b *graph.Node, scale float64) {
	g := l.g
	least := tolerance.Around(0, scale)
	size := l.scales.knownSize(e.X, e.Y)
	if size >= thresholdMargin*least {
		return
	}
	// A retraction goes by the text, which must therefore differ from one comparison to the next.
	text := fmt.Sprintf("the tolerance, %.3g, decides this comparison, in line %d and column %d, whose sides are never much larger; %s",
		least, e.Pos.Line, e.Pos.Column, l.toleranceAdvice())
	large := g.And(l.reached, l.eitherAbove(thresholdMargin*least, a, b))
	noise := roundingError * cmp.Or(size, min(scale, 1))
	decided := g.And(l.reached, l.decidedByTolerance(e.Op, a, b, scale, noise))
	l.effects = append(l.effects, Effect{
		Kind: Retraction, Where: large, Pos: e.Pos, Text: text, Flag: l.newFlag(),
		Next: &Effect{Kind: Warning, Where: decided, Pos: e.Pos, Text: text, Flag: l.newFlag()},
	})
}

// decidedByTolerance holds where a comparison would have another result without the tolerance,
// and its sides differ by more than noise.
func (l *lowerer) decidedByTolerance(op syntax.Operator, a, b *graph.Node, scale, noise float64) *graph.Node {
	g := l.g
	differs := g.Not(g.Near(a, b, noise))
	switch op {
	case syntax.LessOrEqual:
		differs = g.And(differs, g.Less(b, a))
	case syntax.GreaterOrEqual:
		differs = g.And(differs, g.Less(a, b))
	}
	return g.And(l.near(a, b, scale), differs)
}

// eitherAbove holds where a or b is a number of more than a size.
func (l *lowerer) eitherAbove(size float64, a, b *graph.Node) *graph.Node {
	g := l.g
	bound := g.Constant(size)
	return g.Or(g.Less(bound, g.Arithmetic(graph.Abs, a)), g.Less(bound, g.Arithmetic(graph.Abs, b)))
}

func (l *lowerer) toleranceAdvice() string {
	if l.Exact {
		return "if that matters, set a smaller one with the key tolerance or -tolerance"
	}
	return "if that matters, write arithmetic : exact, or set a smaller one with -tolerance"
}
