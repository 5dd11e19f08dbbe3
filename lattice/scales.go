package lattice

import (
	"fmt"
	"math"
	"slices"

	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/internal/vm/draw"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/formula"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A scale is the size of the largest of some values, or 1 if that is ordinary: the search can then
// stop. It is 0 if they are all 0, ? or inf.
type scale float64

const ordinary scale = 1

func (s *scale) include(x float64) {
	switch size := math.Abs(x); {
	case tolerance.IsSmall(size):
		*s = max(*s, scale(size))
	case size > 0 && size < math.MaxFloat64:
		*s = ordinary
	}
}

func (s scale) isSmall() bool { return tolerance.IsSmall(float64(s)) }

func (s *scale) includeValue(v rules.Value) {
	s.include(v.Float())
	for i := 1; i < v.Len(); i++ {
		s.include(v.At(i))
	}
}

// A gauge finds the scales of the values that a space gets other than from its rules.
type gauge struct {
	space   *Space
	options *Options
	fields  []Field
	// formulas has nil for a quantity without one.
	formulas []*formula.Formula
	// found has the scale of each quantity, and last that of the links.
	found []scale
}

// scales returns that of each quantity's initial values and stimuli, and last that of the links.
func (s *Space) scales(grid *geometry.Grid, o *Options) ([]float64, error) {
	g := gauge{space: s, options: o, fields: s.fields()}
	g.formulas = make([]*formula.Formula, len(g.fields))
	g.found = make([]scale, len(g.fields)+1)
	g.found[len(g.fields)].include(o.InputScale)
	for _, stimulus := range s.Stimuli {
		if stimulus.Count > 0 && stimulus.At < lookahead.Forever {
			g.found[stimulus.Port].include(stimulus.Value)
		}
	}
	var whole, others []int
	for quantity, field := range g.fields {
		if field.Dense == nil && field.Formula != nil {
			g.formulas[quantity] = formula.New(s.Scope, grid, field.Formula, quantity, s.Arithmetic == rules.Exact)
		}
		if f := g.formulas[quantity]; f != nil && len(field.Cells) == 0 && f.IsWhole() {
			whole = append(whole, quantity)
		} else {
			others = append(others, quantity)
		}
	}
	err := g.measureAll(others)
	// Whole numbers are never small, and whether all are 0 matters only beside values that are.
	if err == nil && slices.ContainsFunc(g.found, scale.isSmall) {
		err = g.measureAll(whole)
	}
	sizes := make([]float64, len(g.found))
	for i, size := range g.found {
		sizes[i] = float64(size)
	}
	return sizes, err
}

func (g *gauge) measureAll(quantities []int) error {
	for _, quantity := range quantities {
		if err := g.checkSize(quantity); err != nil {
			return err
		}
		g.measure(quantity)
	}
	return nil
}

// checkSize refuses at once a space that would take long to go through, only to be refused then.
func (g *gauge) checkSize(quantity int) error {
	cells := g.space.Cells()
	var leastBytes int64
	switch {
	case g.formulas[quantity] != nil:
		leastBytes = 8 * cells // Some quantity has a plane of numbers.
	case len(g.fields[quantity].Cells) > 0:
		leastBytes = cells
	}
	release, err := memory.Reserve(leastBytes)
	if err != nil {
		return g.space.refuse(fmt.Sprintf("its %d cells need at least %v", cells, err))
	}
	release()
	return nil
}

// measure adds the initial values of a quantity to its scale.
func (g *gauge) measure(quantity int) {
	field, size := g.fields[quantity], &g.found[quantity]
	// A listed value overrides those listed before it, and the rest of the field.
	var listed bitmap.Bitmap
	if len(field.Cells) > 0 {
		listed = bitmap.New(int(g.space.Cells()))
	}
	unlisted := g.space.Cells()
	for i := len(field.Cells) - 1; i >= 0 && *size != ordinary; i-- {
		if cell := &field.Cells[i]; !listed.Has(int(cell.Cell)) {
			listed.Flip(int(cell.Cell))
			unlisted--
			size.includeValue(cell.Value)
		}
	}
	include := func(cell int64, x float64) (goOn bool) {
		if x != 0 && (listed == nil || !listed.Has(int(cell))) {
			size.include(x)
		}
		return *size != ordinary
	}
	switch {
	case *size == ordinary || unlisted == 0:
	case field.Dense != nil:
		slices.All(field.Dense)(func(cell int, x float64) bool { return include(int64(cell), x) })
	case field.Formula != nil:
		g.formulas[quantity].Values(g.options.kernels(), draw.Key(g.options.Stream))(include)
	default:
		size.includeValue(field.Fill)
	}
}

// adaptTolerance scales the default tolerance to the space's values, if its arithmetic is exact.
// It returns the warnings of an older arithmetic that cannot do so.
func (s *Space) adaptTolerance(target *target, grid *geometry.Grid, o *Options) (doubts []string, err error) {
	target.Tolerance = tolerance.Default
	target.DoubtTolerance = true
	if s.Arithmetic == rules.CDPP {
		return nil, nil
	}
	scales, err := s.scales(grid, o)
	if s.Arithmetic == rules.Exact {
		target.Scales = scales
		return nil, err
	}
	for port, name := range s.Ports {
		if tolerance.IsSmall(scales[port]) {
			doubts = append(doubts, fmt.Sprintf("the values of port %s are at most %.3g, and the absolute tolerance of %g, "+
				"with which this run was begun, is known to distort such values; run it again from the start", name, scales[port], tolerance.Default))
		}
	}
	return doubts, err
}
