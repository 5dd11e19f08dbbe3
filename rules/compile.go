package rules

import (
	"slices"
	"time"

	"github.com/celldevs/celldevs/rules/internal/emit"
	"github.com/celldevs/celldevs/rules/internal/graph"
	"github.com/celldevs/celldevs/rules/internal/kernel"
	"github.com/celldevs/celldevs/rules/internal/lower"
)

// A Target is everything about a cell space and a run that rules are compiled for.
type Target struct {
	Scope
	// Open is set if reads past the border are undefined.
	Open bool
	// InnerAxis is the axis along which cells are adjacent in memory.
	InnerAxis int
	Tolerance float64
	// TupleWidth is the length of the longest tuple that the space can meet, or 0.
	TupleWidth int
	// Bands is CD++'s quantum, which drops small changes. Quantizers has one element per port.
	Bands      Quantizer
	Quantizers []Quantizer
	Confluent  *Section
	// CheckRules makes it a fault for two true rules to disagree.
	CheckRules bool
	// StopOnUndefined makes it a fault for a rule to turn a number into the undefined value, or to overflow.
	StopOnUndefined bool
	// Profiled makes machines count what each rule does, for Costs.
	Profiled bool
}

// A Quantizer has a quantum that is multiplied by Stay after a value that stays in its band,
// and by Leave after one that does not.
type Quantizer = lower.Quantizer

// A Program is one of the things that a Compiler was asked to compile.
type Program int

// A Compiler compiles the rules of one cell space. It is given programs and outside values,
// then analyses them together, and then links them.
type Compiler struct {
	space    lower.Space
	sources  []lower.Source
	natives  []native
	chooser  func(*Cell)
	lowered  *lower.Lowered
	profiled bool
	// bounds covers the values that do not come from rules: those of the ports, then of the variables.
	bounds []graph.Bounds
}

// NewCompiler returns a compiler with no programs.
func NewCompiler(t Target) *Compiler {
	c := &Compiler{bounds: slices.Repeat([]graph.Bounds{graph.Nothing()}, len(t.Ports)+len(t.Variables))}
	c.space = lower.Space{
		Size: t.Size, InnerAxis: t.InnerAxis, Neighbourhood: t.Neighbourhood, Open: t.Open,
		Ports: t.Ports, Variables: t.Variables, Inputs: t.Inputs, Sends: t.Sends,
		Inertial: t.Delay == Inertial, Combined: t.Delay == Combined, Exact: t.Arithmetic == Exact,
		Tolerance: t.Tolerance, TupleWidth: t.TupleWidth, Bands: t.Bands, Quantizers: t.Quantizers,
		Confluent: t.Confluent.parts(), CheckRules: t.CheckRules, StopOnUndefined: t.StopOnUndefined,
		PortBounds: c.bounds[:len(t.Ports)], VariableBounds: c.bounds[len(t.Ports):],
	}
	if c.profiled = t.Profiled; t.Confluent != nil {
		c.chooser = t.Confluent.native
	}
	return c
}

func (s *Section) parts() []lower.Part {
	var parts []lower.Part
	for place := 0; s != nil && s.native == nil; place, s = place+s.draws, s.otherwise {
		parts = append(parts, lower.Part{Rules: s.rules, FirstPlace: place})
	}
	return parts
}

func (c *Compiler) add(source lower.Source, n native) Program {
	c.sources, c.natives = append(c.sources, source), append(c.natives, n)
	return Program(len(c.sources) - 1)
}

// Local adds the rules of a zone. If there are none, evaluating a cell is a fault at pos.
func (c *Compiler) Local(s *Section, pos Position) Program { return c.rules(s, -1, pos) }

// Input adds the rules for an input on the linked port with the given index in Scope.Inputs.
// If there are none, the input is the cell's result, after the delay.
func (c *Compiler) Input(s *Section, port int, delay time.Duration, pos Position) Program {
	if s == nil {
		return c.add(lower.Source{Kind: lower.TakeInput, Port: port, Delay: delay, Pos: pos}, native{})
	}
	return c.rules(s, port, pos)
}

func (c *Compiler) rules(s *Section, port int, pos Position) Program {
	switch {
	case s == nil:
		return c.add(lower.Source{Port: port, Pos: pos}, native{})
	case s.native != nil:
		return c.add(lower.Source{Kind: lower.NativeRules, Port: port, Pos: s.pos, Delay: s.lookahead, Bags: c.chooser != nil},
			native{s.native, s.lookahead, s.pos})
	}
	return c.add(lower.Source{Port: port, Name: s.name, Pos: s.pos, Parts: s.parts()}, native{})
}

// Formula adds a program that stores an expression in a port or, past their number, a variable.
func (c *Compiler) Formula(e *Expression, quantity int) Program {
	target := lower.Plane{Role: lower.Visible, Index: quantity}
	if ports := len(c.space.Ports); quantity >= ports {
		target = lower.Plane{Role: lower.Variable, Index: quantity - ports}
	}
	return c.add(lower.Source{Kind: lower.Formula, Formula: e.tree, Target: target, Pos: e.tree.Position()}, native{})
}

// Release adds the quantizer of a port. Its one slot has changed where the cell's own value
// is sent, and there the program has made that value visible.
func (c *Compiler) Release(port int) Program {
	return c.add(lower.Source{Kind: lower.Release, Port: port}, native{})
}

// Admit declares values that ports or, past their number, variables can get other than from rules.
// The programs may go wrong on any that was not declared.
func (c *Compiler) Admit(quantities []int, values ...float64) {
	bounds := graph.Nothing().With(values...)
	for _, q := range quantities {
		c.bounds[q] = c.bounds[q].Union(bounds)
	}
}

func (c *Compiler) analysis() *lower.Lowered {
	if c.lowered == nil {
		c.lowered = lower.Lower(&c.space, c.sources)
	}
	return c.lowered
}

// Lookahead bounds from below the delay of anything that a program sends on a neighbour port,
// and names the rule that sets the bound. It is the longest Duration if nothing is sent.
func (c *Compiler) Lookahead(p Program) (time.Duration, Position) {
	return c.analysis().Plans[p].Lookahead()
}

// DelaysVaryByCell reports whether any rule can give two cells of a row different delays.
func (c *Compiler) DelaysVaryByCell() bool {
	for _, plan := range c.analysis().Plans {
		for _, r := range plan.Rules {
			if slices.ContainsFunc(r.Outputs, func(out lower.Output) bool { return out.Delay.Varies&graph.ByCell != 0 }) {
				return true
			}
		}
	}
	return false
}

// ReadsBags reports whether a program looks into the bag of a linked port.
func (c *Compiler) ReadsBags(p Program) bool { return c.analysis().Plans[p].ReadsBags }

// Planes returns the number of planes that the programs need.
func (c *Compiler) Planes() int { return len(c.analysis().Planes) }

// A Role is what a plane holds.
type Role = lower.Role

// The roles of planes. Those up to Variable have Code.Fields planes for each port or variable.
const (
	Visible  = lower.Visible  // the last value that a port sent
	Own      = lower.Own      // what the cell itself reads, where that can differ
	Latest   = lower.Latest   // the last result, under inertial and combined delays
	Variable = lower.Variable // a state variable
	Quantum  = lower.Quantum  // a quantum that adapts: a port's, or past their number that of the Bands
	Heading  = lower.Heading  // the sign of a port's last change
	BagCount = lower.Bag      // how many values a port sent in this round; 0 between rounds
	BagSum   = lower.Bag + 1
	BagMin   = lower.Bag + 2
	BagMax   = lower.Bag + 3
	BagFirst = lower.Bag + 4
	BagLast  = lower.Bag + 5
)

// Code is the linked programs of a space. Any number of Machines can share it.
type Code struct {
	space       *lower.Space
	image       *emit.Image
	programs    []*kernel.Code
	natives     []native
	chooser     func(*Cell)
	shifts      []int
	planes      map[lower.Plane]emit.Plane
	planeLength int
}

// Link compiles the programs for planes of the given length, in which a cell's neighbours lie
// at the given distances.
func (c *Compiler) Link(shifts []int, planeLength int, k Kernels) *Code {
	return c.link(shifts, planeLength, k, false)
}

// LinkCompact is Link, but where that is faster, a port or variable whose every value is a Byte gets
// planes of those. Machine.BytePlane returns them in place of Machine.Plane.
func (c *Compiler) LinkCompact(shifts []int, planeLength int, k Kernels) *Code {
	return c.link(shifts, planeLength, k, kernel.SuitsBytes(k, nil))
}

func (c *Compiler) link(shifts []int, planeLength int, k Kernels, bytes bool) *Code {
	layout := emit.Layout{
		InnerAxis: c.space.InnerAxis, Shifts: shifts, PlaneLength: planeLength, Tagged: c.space.Combined, Tallied: c.profiled, Bytes: bytes,
	}
	if slices.ContainsFunc(c.natives, func(n native) bool { return n.local != nil }) {
		layout.Supplied, layout.Bytes = len(c.space.Ports)*lower.NativeColumns, false
	}
	code := &Code{
		space: &c.space, image: emit.Emit(c.analysis(), layout), natives: c.natives, chooser: c.chooser,
		shifts: shifts, planes: map[lower.Plane]emit.Plane{}, planeLength: planeLength,
	}
	if layout.Bytes && slices.ContainsFunc(code.image.Programs, func(p *emit.Program) bool { return !kernel.SuitsBytes(k, p.Code) }) {
		return c.link(shifts, planeLength, k, false)
	}
	for i, plane := range c.lowered.Planes {
		code.planes[plane] = code.image.Planes[i]
	}
	for _, p := range code.image.Programs {
		code.programs = append(code.programs, k.Link(p.Code))
	}
	return code
}

// Memory returns how many numbers a Machine needs.
func (c *Code) Memory() int { return c.image.Size }

// Fields returns the number of planes that hold one value.
func (c *Code) Fields() int { return c.space.Fields() }

// Split writes a value as its fields: the elements and then the length, all undefined where absent.
func (c *Code) Split(fields []float64, v Value) {
	fields[0] = v.first
	if width := c.space.TupleWidth; width > 0 {
		for i := 1; i <= width; i++ {
			fields[i] = undefined
		}
		if v.tuple != nil {
			fields[width] = float64(copy(fields[:width], *v.tuple))
		}
	}
}

// Join is the inverse of Split.
func (c *Code) Join(fields []float64) Value {
	if width := c.space.TupleWidth; width > 0 && fields[width] > 0 {
		return Tuple(fields[:int(fields[width])]...)
	}
	return Number(fields[0])
}
