package generate

import (
	"math"
	"slices"
	"strings"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// A feature is something that a cell space, or the model around it, can have.
type feature struct {
	// A name such as "border: wrapped" is one value of a key, which cannot have two at once.
	name string
	in   func(*subject) bool
}

func (f feature) excludes(g feature) bool {
	key, _, isValue := strings.Cut(f.name, ": ")
	return isValue && strings.HasPrefix(g.name, key+": ")
}

// A subject is one space of a model, with its parts listed.
type subject struct {
	*ref.Model
	*ref.Space
	component *ref.Component
	rules     []*ref.Rule
	nodes     []*ref.Expr
}

func newSubject(m *ref.Model, c *ref.Component) *subject {
	s := &subject{Model: m, Space: c.Space, component: c}
	var list func(e *ref.Expr)
	list = func(e *ref.Expr) {
		s.nodes = append(s.nodes, e)
		for i := 0; i < len(e.Args) && e.Kind != ref.Named; i++ {
			list(e.Args[i])
		}
	}
	for _, section := range s.Sections() {
		s.rules = append(s.rules, section.Rules...)
		for _, e := range section.Expressions() {
			list(*e)
		}
	}
	return s
}

func some[T any](list func(*subject) []T, has func(*subject, T) bool) func(*subject) bool {
	return func(s *subject) bool { return slices.ContainsFunc(list(s), func(x T) bool { return has(s, x) }) }
}

func node(has func(*ref.Expr) bool) func(*subject) bool {
	return func(s *subject) bool { return slices.ContainsFunc(s.nodes, has) }
}

func nodeOf(kind ref.Kind) func(*subject) bool {
	return node(func(e *ref.Expr) bool { return e.Kind == kind })
}

func delay(has func(ref.Delay) bool) func(*subject) bool {
	return func(s *subject) bool {
		return slices.ContainsFunc(s.rules, func(r *ref.Rule) bool { return has(r.Delay) })
	}
}

func delayOf(kind ref.DelayKind) func(*subject) bool {
	return delay(func(d ref.Delay) bool { return d.Kind == kind })
}

func length(has func(*ref.Expr) bool) func(*subject) bool {
	return delay(func(d ref.Delay) bool { return d.Length != nil && has(d.Length) })
}

func port(has func(*subject, string) bool) func(*subject) bool {
	return some(func(s *subject) []string { return s.Ports }, has)
}

func quantizer(kind ref.QuantizerKind) func(*subject) bool {
	return port(func(s *subject, name string) bool {
		return s.QuantizerOf(name).Quantum > 0 && s.QuantizerOf(name).Kind == kind
	})
}

func field(has func(ref.Field) bool) func(*subject) bool {
	return func(s *subject) bool { return slices.ContainsFunc(s.Fields, has) }
}

func link(has func(*subject, ref.Link) bool) func(*subject) bool {
	return some(func(s *subject) []ref.Link { return s.Links }, has)
}

func (s *subject) owns(e ref.Endpoint) bool { return e.Component == s.component.Name }

// getsTuples reports whether a rule gives a tuple to a port or a variable.
func (s *subject) getsTuples(target string) bool {
	isTuple := func(a ref.Assignment) bool { return a.Target == target && a.Value.Kind == ref.MakeTuple }
	return slices.ContainsFunc(s.rules, func(r *ref.Rule) bool {
		return slices.ContainsFunc(r.Results, isTuple) || slices.ContainsFunc(r.Assignments, isTuple)
	})
}

func (s *subject) hasTuplesOfTwoLengths() bool {
	lengths := map[int]bool{}
	for _, e := range s.nodes {
		if e.Kind == ref.MakeTuple {
			lengths[len(e.Args)] = true
		}
	}
	return len(lengths) > 1
}

func (s *subject) startsSmall() bool {
	return slices.ContainsFunc(s.Cells, func(c ref.CellValue) bool { return 0 < c.Value.Number && c.Value.Number < 0.001 })
}

func (s *subject) reachesPastTheGrid(offset []int) bool {
	for axis, d := range offset {
		if max(d, -d) > s.Size[axis] {
			return true
		}
	}
	return false
}

// features lists what a model can have. Tiles, cores, kernels, checkpoints and the profile of rules
// are not among them, because the test of random models chooses those for every model, without looking at it.
var features = []feature{
	{"arithmetic: exact", func(s *subject) bool { return s.Exact }},
	{"arithmetic: cd++", func(s *subject) bool { return !s.Exact }},
	{"tolerance: 0", func(s *subject) bool { return s.Tolerance != nil && *s.Tolerance == 0 }},
	{"tolerance: wide", func(s *subject) bool { return s.Tolerance != nil && *s.Tolerance > 1e-8 }},
	{"tolerance: default", func(s *subject) bool { return s.Tolerance == nil }},
	{"small values", (*subject).startsSmall},
	{"CD++'s quantum: fixed", func(s *subject) bool { return s.Bands.Kind == ref.Fixed }},
	{"CD++'s quantum: dynamic", func(s *subject) bool { return s.Bands.Ratio > 0 }},
	{"stop on undefined", func(s *subject) bool { return s.StopOnUndefined }},
	{"check rules", func(s *subject) bool { return s.CheckRules }},
	{"max rounds", func(s *subject) bool { return s.MaxRounds > 0 }},
	{"parameter", node(func(e *ref.Expr) bool { return e.Kind == ref.Named && e.Name == "gain" })},

	{"dimensions: 1", func(s *subject) bool { return len(s.Size) == 1 }},
	{"dimensions: 2", func(s *subject) bool { return len(s.Size) == 2 }},
	{"dimensions: 3", func(s *subject) bool { return len(s.Size) == 3 }},
	{"dimensions: 4", func(s *subject) bool { return len(s.Size) == 4 }},
	{"border: open", func(s *subject) bool { return s.Border == ref.Open }},
	{"border: wrapped", func(s *subject) bool { return s.Border == ref.Wrapped }},
	{"border: noflux", func(s *subject) bool { return s.Border == ref.NoFlux }},
	{"neighbours: moore", func(s *subject) bool { return strings.HasPrefix(s.Shape, "moore") }},
	{"neighbours: vonNeumann", func(s *subject) bool { return strings.HasPrefix(s.Shape, "vonNeumann") }},
	{"neighbours: euclidean", func(s *subject) bool { return strings.HasPrefix(s.Shape, "euclidean") }},
	{"offset past the grid", some(func(s *subject) [][]int { return s.Neighbours }, (*subject).reachesPastTheGrid)},
	{"several ports", func(s *subject) bool { return len(s.Ports) > 1 }},
	{"variables", nodeOf(ref.Variable)},
	{"zones", func(s *subject) bool { return len(s.Zones) > 1 }},
	{"no localTransition", func(s *subject) bool { return s.Local == nil }},

	{"delay: transport", func(s *subject) bool { return s.Delay == ref.Transport }},
	{"delay: inertial", func(s *subject) bool { return s.Delay == ref.Inertial }},
	{"delay: combined", func(s *subject) bool { return s.Delay == ref.Combined }},
	{"transport(d)", delayOf(ref.Transport)},
	{"inertial(d)", delayOf(ref.Inertial)},
	{"riseFall", delayOf(ref.RiseFall)},
	{"direct", delayOf(ref.Direct)},
	{"selection", delay(func(d ref.Delay) bool { return d.Selection.Name != "" })},
	{"zero delay", length(func(e *ref.Expr) bool { return e.Kind == ref.Literal && e.Number == 0 })},
	{"fractional delay", length(func(e *ref.Expr) bool { return e.Kind == ref.Literal && math.Mod(e.Number, 1) > 0 })},
	{"computed delay", length(func(e *ref.Expr) bool { return e.Kind == ref.Operator })},

	{"fixed", quantizer(ref.Fixed)},
	{"hysteresis", quantizer(ref.Hysteresis)},
	{"dynamic1", quantizer(ref.Dynamic1)},
	{"dynamic2", quantizer(ref.Dynamic2)},
	{"quantum for all ports", func(s *subject) bool { return s.QuantizerOf("").Quantum > 0 }},
	{"stimulus", func(s *subject) bool { return len(s.Stimuli) > 0 }},

	{"tuples on the main port", func(s *subject) bool { return s.getsTuples(ref.Main) }},
	{"tuples on another port", port(func(s *subject, name string) bool { return name != ref.Main && s.getsTuples(name) })},
	{"tuples on a quantized port", port(func(s *subject, name string) bool { return s.QuantizerOf(name).Quantum > 0 && s.getsTuples(name) })},
	{"tuples on a stimulated port", some(func(s *subject) []ref.Stimulus { return s.Stimuli }, func(s *subject, x ref.Stimulus) bool { return s.getsTuples(x.Port) })},
	{"tuples in a variable", some(func(s *subject) []string { return s.Variables }, func(s *subject, name string) bool { return s.getsTuples("$" + name) })},
	{"tuples of two lengths", (*subject).hasTuplesOfTwoLengths},
	{"initial tuples", func(s *subject) bool { return s.Initial.Tuple != nil }},

	{"initialRow", func(s *subject) bool { return len(s.Rows) > 0 }},
	{"initialRowValue", func(s *subject) bool { return len(s.DigitRows) > 0 }},
	{"initialCellsValue", func(s *subject) bool { return len(s.Cells) > 0 }},
	{"initialMapValue", func(s *subject) bool { return s.Map != nil }},
	{"stateValues", func(s *subject) bool { return s.StateValues != nil }},
	{"initialVariablesValue", func(s *subject) bool { return s.CellVariables != nil }},
	{"initial formula", field(func(f ref.Field) bool { return f.Formula != nil })},
	{"initial table", field(func(f ref.Field) bool { return f.Table != nil })},
	{"initial value of one quantity", field(func(f ref.Field) bool { return f.Formula == nil && f.Table == nil })},

	{"let", node(func(e *ref.Expr) bool { return e.Kind == ref.Named && e.Name != "gain" })},
	{"time", nodeOf(ref.Time)},
	{"cellPos", nodeOf(ref.CellPos)},
	{"counts", nodeOf(ref.Count)},
	{"draws", nodeOf(ref.Draw)},
	{"bags", node(func(e *ref.Expr) bool { return e.Kind == ref.Bag && e.Name != "bagCount" })},
	{"confluent rules", func(s *subject) bool { return s.Confluent != nil }},
	{"send", nodeOf(ref.Send)},
	{"port rules", func(s *subject) bool { return len(s.PortRules) > 0 }},
	{"else", some(func(s *subject) []ref.PortRules { return s.PortRules }, func(_ *subject, p ref.PortRules) bool { return p.Rules.Else != nil })},

	{"events", link(func(s *subject, l ref.Link) bool { return l.From.Component == "" && s.owns(l.To) })},
	{"generator", link(func(s *subject, l ref.Link) bool { return l.From.Component != "" && l.From.Cell == nil && s.owns(l.To) })},
	{"link within a space", link(func(s *subject, l ref.Link) bool { return s.owns(l.From) && s.owns(l.To) })},
	{"link from another space", link(func(s *subject, l ref.Link) bool { return l.From.Cell != nil && !s.owns(l.From) && s.owns(l.To) })},
	{"output of the top model", link(func(s *subject, l ref.Link) bool { return s.owns(l.From) && l.To.Component == "" })},
	{"nested model", func(s *subject) bool { return s.component.Nested }},
}
