package rules

import (
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/compiler"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/lower"
)

// target is what rules are compiled for.
type target = compiler.Target[Scope, Section]

func init() {
	compiler.Register(func(t target) compiler.Compiler[Section, Expression] { return newCompilation(t) })
}

// A compilation is the compiler.Compiler of one cell space. Its methods are described there.
type compilation struct {
	space   lower.Space
	sources []lower.Source
	natives []native
	chooser func(*Cell)
	lowered *lowered
	// shared is that of the first section with rules, if there is one.
	shared   *compilations
	profiled bool
	// bounds covers the values that do not come from rules: those of the ports, then of the variables.
	bounds []graph.Bounds
}

func newCompilation(t target) *compilation {
	s := t.Scope
	c := &compilation{bounds: slices.Repeat([]graph.Bounds{graph.Nothing()}, len(s.Ports)+len(s.Variables)), profiled: t.Profiled, shared: new(compilations)}
	c.space = lower.Space{
		Size: s.Size, InnerAxis: t.InnerAxis, Neighbourhood: s.Neighbourhood, Open: t.Open,
		Ports: s.Ports, Variables: s.Variables, Inputs: s.Inputs, Sends: s.Sends,
		Inertial: s.Delay == Inertial, Combined: s.Delay == Combined, Exact: s.Arithmetic != CDPP,
		ExactDivision: s.Arithmetic == Exact, Scales: t.Scales, DoubtTolerance: t.DoubtTolerance, WarnOfLosses: t.WarnOfLosses,
		Tolerance: t.Tolerance, TupleWidth: t.TupleWidth, Bands: lower.Quantizer(t.Bands),
		Confluent: t.Confluent.parts(), CheckRules: t.CheckRules, StopOnUndefined: t.StopOnUndefined,
		PortBounds: c.bounds[:len(s.Ports)], VariableBounds: c.bounds[len(s.Ports):],
	}
	for _, q := range t.Quantizers {
		c.space.Quantizers = append(c.space.Quantizers, lower.Quantizer(q))
	}
	if t.Confluent != nil {
		c.chooser = t.Confluent.native
	}
	return c
}

func (s *Section) parts() []lower.Part {
	var parts []lower.Part
	for draws := 0; s != nil && s.native == nil; s = s.otherwise {
		parts = append(parts, lower.Part{Rules: s.rules, FirstDraw: draws})
		draws += s.draws
	}
	return parts
}

func (c *compilation) add(source lower.Source, n native) vm.Program {
	c.sources = append(c.sources, source)
	c.natives = append(c.natives, n)
	return vm.Program(len(c.sources) - 1)
}

func (c *compilation) Local(s *Section, pos Position) vm.Program { return c.rules(s, -1, pos) }

func (c *compilation) Input(s *Section, port int, delay time.Duration, pos Position) vm.Program {
	if s == nil {
		return c.add(lower.Source{Kind: lower.TakeInput, Port: port, Delay: delay, Pos: pos}, native{})
	}
	return c.rules(s, port, pos)
}

func (c *compilation) rules(s *Section, port int, pos Position) vm.Program {
	switch {
	case s == nil:
		return c.add(lower.Source{Port: port, Pos: pos}, native{})
	case s.native != nil:
		return c.add(lower.Source{Kind: lower.NativeRules, Port: port, Pos: s.pos, Delay: s.lookahead, Bags: c.chooser != nil},
			native{s.native, s.lookahead, s.pos})
	}
	if !slices.ContainsFunc(c.sources, func(earlier lower.Source) bool { return earlier.Parts != nil }) && s.compilations != nil {
		c.shared = s.compilations
	}
	return c.add(lower.Source{Port: port, Name: s.name, Pos: s.pos, Parts: s.parts()}, native{})
}

func (c *compilation) Formula(e *Expression, quantity int) vm.Program {
	plane := vm.PlaneID{Role: vm.Visible, Index: quantity}
	if ports := len(c.space.Ports); quantity >= ports {
		plane = vm.PlaneID{Role: vm.Variable, Index: quantity - ports}
	}
	return c.add(lower.Source{Kind: lower.Formula, Formula: e.tree, Target: plane, Pos: e.tree.Position()}, native{})
}

func (c *compilation) Release(port int) vm.Program {
	return c.add(lower.Source{Kind: lower.Release, Port: port}, native{})
}

func (c *compilation) Admit(quantities []int, values ...float64) {
	bounds := graph.Nothing().With(values...)
	for _, q := range quantities {
		c.bounds[q] = c.bounds[q].Union(bounds)
	}
}

func (c *compilation) Lookahead(p vm.Program) (time.Duration, Position) {
	return c.analysis().Plans[p].Lookahead()
}

func (c *compilation) DelaysVaryByCell() bool {
	for _, plan := range c.analysis().Plans {
		for _, r := range plan.Rules {
			if slices.ContainsFunc(r.Outputs, func(out lower.Output) bool { return out.Delay.Varies&graph.ByCell != 0 }) {
				return true
			}
		}
	}
	return false
}

func (c *compilation) ReadsBags(p vm.Program) bool { return c.analysis().Plans[p].ReadsBags }

func (c *compilation) Planes() int { return len(c.analysis().Planes) }

func (c *compilation) IsWhole(quantity int) bool {
	return !c.analysis().Bounds[quantity*c.space.Fields()].Fractional
}
