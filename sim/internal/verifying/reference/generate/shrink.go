package generate

import (
	"slices"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// Shrink simplifies a model where it is, keeping each step after which it still fails. A step may
// leave a model that does not load, which must not count as failing.
func Shrink(m *ref.Model, fails func() bool) {
	s := shrinker{Model: m, fails: fails, shrunk: true}
	for s.shrunk {
		s.shrunk = false
		for m.Until > 0 && try(&s, &m.Until, m.Until/2) {
		}
		drop(&s, &m.Links)
		drop(&s, &m.Events)
		if m.Bands.Quantum != 0 {
			try(&s, &m.Bands, ref.Quantizer{})
		}
		if m.StopOnUndefined {
			try(&s, &m.StopOnUndefined, false)
		}
		if m.CheckRules {
			try(&s, &m.CheckRules, false)
		}
		for i, c := range slices.Backward(m.Components) {
			if len(m.Components) > 1 && len(s.linked(c)) == 0 && try(&s, &m.Components, without(m.Components, i)) {
				continue
			}
			if c.Nested {
				try(&s, &c.Nested, false)
			}
			if c.Space != nil {
				s.space(c)
			}
		}
	}
}

type shrinker struct {
	*ref.Model
	fails  func() bool
	shrunk bool
}

// try sets a field to a simpler value, and takes it back unless the model still fails.
func try[T any](s *shrinker, field *T, simpler T) bool {
	old := *field
	*field = simpler
	if s.fails() {
		s.shrunk = true
		return true
	}
	*field = old
	return false
}

func without[T any](list []T, i int) []T { return slices.Concat(list[:i], list[i+1:]) }

func drop[T any](s *shrinker, list *[]T) {
	if len(*list) > 2 && try(s, list, nil) {
		return
	}
	for i := len(*list) - 1; i >= 0; i-- {
		try(s, list, without(*list, i))
	}
}

func (s *shrinker) linked(c *ref.Component) (cells [][]int) {
	for _, link := range s.Links {
		for _, e := range []ref.Endpoint{link.From, link.To} {
			if e.Component == c.Name {
				cells = append(cells, e.Cell)
			}
		}
	}
	return cells
}

func (s *shrinker) space(c *ref.Component) {
	space := c.Space
	drop(s, &space.Zones)
	drop(s, &space.PortRules)
	drop(s, &space.Stimuli)
	drop(s, &space.Quantizers)
	drop(s, &space.Fields)
	drop(s, &space.DigitRows)
	drop(s, &space.Rows)
	drop(s, &space.Cells)
	drop(s, &space.CellVariables)
	if space.Map != nil {
		try(s, &space.Map, nil)
	}
	if space.Confluent != nil {
		try(s, &space.Confluent, nil)
	}
	for axis := range space.Size {
		for cut := space.Size[axis] / 2; cut > 0; cut /= 2 {
			s.cut(c, axis, cut)
		}
	}
	for _, section := range space.Sections() {
		s.section(section)
	}
	for i, f := range space.Fields {
		if f.Formula != nil {
			s.expression(&space.Fields[i].Formula)
		}
	}
	for i, offset := range slices.Backward(space.Neighbours) {
		if slices.ContainsFunc(offset, func(d int) bool { return d != 0 }) {
			smaller := *space
			smaller.Shape = ""
			smaller.Neighbours = without(space.Neighbours, i)
			try(s, space, smaller)
		}
	}
}

// cut takes the last n planes off an axis, unless the model names a cell there.
func (s *shrinker) cut(c *ref.Component, axis, n int) {
	space, named := c.Space, s.linked(c)
	for _, zone := range space.Zones {
		named = append(named, zone.Box.High)
	}
	for _, stimulus := range space.Stimuli {
		named = append(named, stimulus.Box.High)
	}
	for _, p := range space.PortRules {
		named = append(named, p.Cell)
	}
	for _, line := range space.Cells {
		named = append(named, line.Cell)
	}
	for _, line := range space.CellVariables {
		named = append(named, line.Cell)
	}
	size := space.Size[axis] - n
	if len(space.Rows)+len(space.DigitRows) > 0 || slices.ContainsFunc(named, func(cell []int) bool { return cell[axis] >= size }) {
		return
	}
	smaller := *space
	smaller.Size = slices.Clone(space.Size)
	smaller.Size[axis] = size
	crop := func(values []float64) (kept []float64) {
		for i, x := range values {
			if space.Coordinates(i)[axis] < size {
				kept = append(kept, x)
			}
		}
		return kept
	}
	smaller.Map = crop(space.Map)
	smaller.Fields = slices.Clone(space.Fields)
	for i, f := range space.Fields {
		smaller.Fields[i].Table = crop(f.Table)
	}
	try(s, space, smaller)
}

func (s *shrinker) section(section *ref.Section) {
	if section.Else != nil {
		try(s, &section.Else, nil)
	}
	drop(s, &section.Rules)
	for _, r := range section.Rules {
		drop(s, &r.Results)
		drop(s, &r.Assignments)
		if r.Delay.Kind != ref.Bare && r.Delay.Length != nil {
			try(s, &r.Delay, ref.Delay{Length: r.Delay.Length})
		}
	}
	drop(s, &section.Lets)
	for _, e := range section.Expressions() {
		s.expression(e)
	}
}

// expression replaces a node by a constant or by an argument of the same sort, or else shrinks its arguments.
func (s *shrinker) expression(node **ref.Expr) {
	e := *node
	if e.Kind == ref.Literal || e.Kind == ref.Truth {
		return
	}
	simpler := []*ref.Expr{whole(0), whole(1)}
	if e.IsCondition() {
		simpler = []*ref.Expr{ref.True(), ref.Node(ref.Truth, "f")}
	}
	if e.Kind != ref.Bag {
		for _, arg := range e.Args {
			simpler = append(simpler, arg.Clone())
		}
	}
	for _, x := range simpler {
		if x.IsCondition() == e.IsCondition() && try(s, node, x) {
			s.expression(node)
			return
		}
	}
	if e.Kind != ref.Bag && e.Kind != ref.Named {
		for i := range e.Args {
			s.expression(&e.Args[i])
		}
	}
}
