package load

import (
	"slices"

	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/compose"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// Build checks and flattens a coupled model, whose loaded parts are of type *Model.
func Build(top *compose.Coupled) (*Model, error) {
	m, err := built{top}.in(Edition{})
	// Editions differ only in cells, and a model of a million atomic parts should not be held twice.
	if err == nil && slices.ContainsFunc(m.checked.Components, func(c model.Component) bool { return c.Space != nil }) {
		m.source = built{top}
	}
	return m, err
}

type built struct{ top *compose.Coupled }

func (b built) in(e Edition) (*Model, error) {
	var flaws []string
	o := compose.Options{Arithmetic: rules.Exact}
	if e.Version1 {
		o.Arithmetic = tolerance.ExactAbsolute
	}
	o.Check = func(loaded compose.Loaded) (*model.Model, error) {
		part, err := loaded.(*Model).In(e)
		if err != nil {
			return nil, err
		}
		flaws = append(flaws, part.flaws...)
		return part.checked, nil
	}
	checked, err := compose.Build(b.top, o)
	if err != nil {
		return nil, err
	}
	m := Bare(checked)
	slices.Sort(flaws)
	m.flaws = slices.Compact(flaws)
	return m, nil
}
