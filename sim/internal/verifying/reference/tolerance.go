package reference

import (
	"math"
	"slices"
)

// defaultTolerance is CD++'s.
const defaultTolerance = 1e-8

// A scale is the size of an expression, with what it reads.
type scale struct {
	size float64
	// reads is set by any port, variable or draw, and readsSmall by one that is small.
	reads, readsSmall bool
}

func isSmall(size float64) bool { return 0 < size && size < 0.1 }

// sizeOf is 0 for ? and inf.
func sizeOf(x float64) float64 { return choose(math.IsNaN(x) || isInf(x), 0, math.Abs(x)) }

// storedScale is that of a port or a variable whose largest value has a size.
func storedScale(size float64) scale {
	return scale{size: choose(size < 0.1, size, 1), reads: true, readsSmall: isSmall(size)}
}

// linkedPorts is the key of portValue among a space's targets.
const linkedPorts = "portValue"

// scales are those of one space. The steps are the manual's.
type scales struct {
	run *run
	// stored is by the names of Space.Targets, and linkedPorts.
	stored map[string]scale
	known  map[*Expr]scale
}

// newScales returns nil if the run's tolerance is absolute.
func (r *run) newScales() *scales {
	if !r.Exact || r.Tolerance != nil {
		return nil
	}
	return &scales{run: r, stored: map[string]scale{}, known: map[*Expr]scale{}}
}

func (r *run) absoluteTolerance() float64 {
	if r.Tolerance != nil {
		return *r.Tolerance
	}
	return defaultTolerance
}

// comparisonTolerance returns ε around each number that y may be, when x is compared with it.
func (c *cell) comparisonTolerance(x, y *Expr) tolerance {
	if c.scales == nil {
		return absolute(c.run.absoluteTolerance())
	}
	both := c.scales.largest(x, y)
	return scaled(choose(both.reads && !both.readsSmall, 1, both.size))
}

// changeTolerance returns ε around each result for a port.
func (c *cell) changeTolerance(port int) tolerance {
	if c.scales == nil {
		return absolute(c.run.absoluteTolerance())
	}
	return scaled(c.scales.stored[c.space.Ports[port]].size)
}

// A tolerance is absolute, unless it has a small scale.
type tolerance struct{ most, scale float64 }

func absolute(epsilon float64) tolerance { return tolerance{most: epsilon} }

func scaled(size float64) tolerance { return tolerance{defaultTolerance, size} }

func (t tolerance) around(b float64) float64 {
	if !isSmall(t.scale) {
		return t.most
	}
	return float64(t.most * min(1, max(t.scale, math.Abs(b))))
}

// measure is step 1, once the cells have their initial values.
func (s *scales) measure(c *Component, cells []*cell) {
	sizes := map[string]float64{}
	include := func(target string, x Value) {
		for _, element := range x.elements() {
			sizes[target] = max(sizes[target], sizeOf(element))
		}
	}
	targets := c.Space.Targets()
	for _, cell := range cells {
		for i, p := range cell.ports {
			include(targets[i], p.latest)
		}
		for i, x := range cell.variables {
			include(targets[len(cell.ports)+i], x)
		}
	}
	for _, stimulus := range c.Space.Stimuli {
		include(stimulus.Port, Number(stimulus.Value))
	}
	for _, e := range s.run.Events {
		if slices.ContainsFunc(s.run.Links, func(l Link) bool {
			return l.From.Component == "" && l.From.Port == e.Port && l.To.Component == c.Name
		}) {
			include(linkedPorts, e.Value)
		}
	}
	for _, target := range append(targets, linkedPorts) {
		s.set(target, storedScale(sizes[target]))
	}
}

func (s *scales) set(target string, to scale) {
	s.stored[target] = to
	clear(s.known)
}

// infer is step 2.
func (s *scales) infer(c *Component) {
	assignments := s.run.assignmentsOf(c)
	hasOrdinary := false
	for _, stored := range s.stored {
		hasOrdinary = hasOrdinary || stored.size == 1
	}
	if !hasOrdinary {
		s.sizeUnknowns(assignments, s.outright, isSmall)
	}
	for s.markSmall(assignments) {
	}
	s.takeAsOrdinary(func(stored scale) bool { return !stored.readsSmall })
	fromSmall := func(e *Expr) float64 { return choose(s.of(e).readsSmall, s.of(e).size, 0) }
	for s.sizeUnknowns(assignments, fromSmall, func(size float64) bool { return size > 0 }) {
	}
	s.takeAsOrdinary(func(scale) bool { return true })
}

// assignmentsOf lists all that a space's rules and its inputs without rules can set.
func (r *run) assignmentsOf(c *Component) []Assignment {
	var all []Assignment
	for _, section := range c.Space.Sections() {
		for _, rule := range section.Rules {
			all = slices.Concat(all, rule.Results, rule.Assignments)
		}
	}
	for _, link := range r.Links {
		to := link.To
		hasRules := func(p PortRules) bool { return p.Port == to.Port && slices.Equal(p.Cell, to.Cell) }
		if to.Component == c.Name && !slices.ContainsFunc(c.Space.PortRules, hasRules) {
			all = append(all, Assignment{Target: Main, Value: Node(PortValue, to.Port)})
		}
	}
	return slices.DeleteFunc(all, func(a Assignment) bool { return !slices.Contains(c.Space.Targets(), a.Target) })
}

// sizeUnknowns gives each target without a size the largest of its assignments', if that will do.
// It reports whether any got one.
func (s *scales) sizeUnknowns(assignments []Assignment, sizeOf func(*Expr) float64, willDo func(float64) bool) (sized bool) {
	sizes := map[string]float64{}
	for _, a := range assignments {
		if s.stored[a.Target].size == 0 {
			sizes[a.Target] = max(sizes[a.Target], sizeOf(a.Value))
		}
	}
	for target, size := range sizes {
		if willDo(size) {
			s.set(target, storedScale(size))
			sized = true
		}
	}
	return sized
}

// outright returns the largest scale among an expression's branches that read nothing.
func (s *scales) outright(e *Expr) float64 {
	switch {
	case e.Kind == Named:
		return s.outright(e.Args[0])
	case e.isChoice():
		size := 0.0
		for _, branch := range e.Args[1:] {
			size = max(size, s.outright(branch))
		}
		return size
	}
	return choose(s.of(e).reads, 0, s.of(e).size)
}

// markSmall marks the targets without a size that are set from something small, and reports whether it marked any.
func (s *scales) markSmall(assignments []Assignment) (marked bool) {
	for _, a := range assignments {
		if stored := s.stored[a.Target]; stored.size == 0 && !stored.readsSmall && s.of(a.Value).readsSmall {
			s.set(a.Target, scale{reads: true, readsSmall: true})
			marked = true
		}
	}
	return marked
}

func (s *scales) takeAsOrdinary(unknown func(scale) bool) {
	for target, stored := range s.stored {
		if stored.size == 0 && unknown(stored) {
			s.set(target, storedScale(1))
		}
	}
}
