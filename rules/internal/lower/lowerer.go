package lower

import (
	"math"
	"slices"
	"strconv"

	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// A lowerer makes one pass over the sources of a space.
type lowerer struct {
	*Space
	g    *graph.Graph
	self int
	// assumed and written are laid out as initialBounds says.
	assumed, written []graph.Bounds
	planes           []Plane
	planeIndex       map[Plane]int
	neighbourIndex   map[string]int
	// private marks the ports that have an Own plane.
	private []bool
	scales  *scales
	flags   Flag
	// doubts has those of the ports that have one.
	doubts map[int]*doubt
	// values and conditions hold what each expression was last lowered to.
	values     map[syntax.Expr]value
	conditions map[syntax.Expr]logic

	// The rest is the state of the source being lowered.
	fired, firstDraw int
	chosen           map[input]value
	counts           map[counted]*graph.Node
	// variables holds what the rule has assigned so far.
	variables map[int]assigned
	effects   []Effect
	// reached narrows the cells that effects apply to.
	reached         *graph.Node
	drew, readsBags bool
}

// An input is a neighbour's port, or a linked port if the neighbour is negative.
type input struct{ neighbour, port int }

// A value is a number or a tuple, as Space.Fields nodes.
type value []*graph.Node

func newLowerer(s *Space, assumed []graph.Bounds, scales *scales, sources []Source) *lowerer {
	l := &lowerer{
		Space: s, g: graph.New(), self: s.Self(), assumed: assumed, written: s.initialBounds(), scales: scales,
		planeIndex: map[Plane]int{}, neighbourIndex: map[string]int{},
		doubts: map[int]*doubt{}, values: map[syntax.Expr]value{}, conditions: map[syntax.Expr]logic{},
	}
	for i, offset := range s.Neighbourhood {
		l.neighbourIndex[offsetKey(offset)] = i
	}
	direct := slices.ContainsFunc(sources, usesDirect)
	for port := range s.Ports {
		l.private = append(l.private, direct || s.Quantizers[port].Quantum > 0)
	}
	// The lattice needs these planes even if no rule reads them.
	for i := range len(s.Ports) * s.Fields() {
		l.plane(Visible, i)
		if l.private[i/s.Fields()] {
			l.plane(Own, i)
		}
		if s.Inertial || s.Combined {
			l.plane(Latest, i)
		}
	}
	for i := range len(s.Variables) * s.Fields() {
		l.plane(Variable, i)
	}
	return l
}

func usesDirect(source Source) bool {
	return slices.ContainsFunc(source.Parts, func(part Part) bool {
		return slices.ContainsFunc(part.Rules, func(r *syntax.Rule) bool { return r.Delay.Kind == syntax.Direct })
	})
}

func offsetKey(offset []int) string {
	key := make([]byte, 0, 32)
	for _, d := range offset {
		key = append(strconv.AppendInt(key, int64(d), 10), ',')
	}
	return string(key)
}

func (l *lowerer) plane(role Role, index int) int {
	p := Plane{Role: role, Index: index}
	i, ok := l.planeIndex[p]
	if !ok {
		i = len(l.planes)
		l.planeIndex[p] = i
		l.planes = append(l.planes, p)
	}
	return i
}

// firstBound is the index in assumed and written of a port's or a variable's first field.
func (l *lowerer) firstBound(role Role, owner int) int {
	if role == Variable {
		owner += len(l.Ports)
	}
	return owner * l.Fields()
}

// stored reads a port or a variable of a neighbour.
func (l *lowerer) stored(role Role, owner, neighbour int) value {
	v := make(value, l.Fields())
	for field := range v {
		bounds := l.assumed[l.firstBound(role, owner)+field]
		bounds.Undefined = bounds.Undefined || l.Open && neighbour != l.self
		v[field] = l.g.Read(l.plane(role, owner*len(v)+field), neighbour, bounds)
	}
	return v
}

// admit notes that a port or a variable can come to hold v, by a rule.
func (l *lowerer) admit(r *Rule, role Role, owner int, v value) {
	for field, n := range v {
		written := &l.written[l.firstBound(role, owner)+field]
		*written = written.Union(graph.BoundsWhere(n, r.Condition))
	}
}

// port reads what a neighbour shows on a port, before any confluent choice.
func (l *lowerer) port(neighbour, port int) value {
	switch {
	case l.beyondBorder(neighbour):
		return l.plain(l.undefined())
	case neighbour == l.self && l.private[port]:
		return l.stored(Own, port, neighbour)
	}
	return l.stored(Visible, port, neighbour)
}

// beyondBorder reports whether an offset leaves the space from every cell.
func (l *lowerer) beyondBorder(neighbour int) bool {
	for axis, d := range l.Neighbourhood[neighbour] {
		if l.Open && (d >= l.Size[axis] || d <= -l.Size[axis]) {
			return true
		}
	}
	return false
}

func (l *lowerer) undefined() *graph.Node { return l.g.Constant(math.NaN()) }

// infinite holds where a number is the largest of its sign, as one that has overflowed is.
func (l *lowerer) infinite(n *graph.Node) *graph.Node {
	return l.g.Within(l.g.Arithmetic(graph.Abs, n), math.MaxFloat64, math.MaxFloat64)
}

// plain makes a value of a number.
func (l *lowerer) plain(n *graph.Node) value {
	v := value{n}
	for len(v) < l.Fields() {
		v = append(v, l.undefined())
	}
	return v
}

// length is undefined for a plain number.
func (l *lowerer) length(v value) *graph.Node {
	if l.TupleWidth == 0 {
		return l.undefined()
	}
	return v[l.TupleWidth]
}

func (l *lowerer) choose(mask *graph.Node, then, otherwise value) value {
	v := make(value, len(then))
	for field := range v {
		v[field] = l.g.Select(mask, then[field], otherwise[field])
	}
	return v
}

func (l *lowerer) effect(e Effect) {
	e.Where = l.g.And(l.reached, e.Where)
	if !e.Where.IsFalse() {
		l.effects = append(l.effects, e)
	}
}

func (l *lowerer) faultWhere(where *graph.Node, pos syntax.Position, text string, args ...*graph.Node) {
	l.effect(Effect{Kind: Fault, Where: where, Pos: pos, Text: text, Args: args})
}

// fault stops any cell that evaluates this far, and gives a value to go on lowering with.
func (l *lowerer) fault(pos syntax.Position, text string) value {
	l.faultWhere(l.g.Truth(true), pos, text)
	return l.plain(l.undefined())
}

// takeEffects returns the effects since it was last called.
func (l *lowerer) takeEffects() []Effect {
	effects := l.effects
	l.effects = nil
	return effects
}
