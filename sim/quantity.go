package sim

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
)

// A Quantity names a number that every cell of one space has. Names ignore letter case.
// The zero Quantity is the main port of a model's only space.
type Quantity struct {
	// Space may be left out if only one space has the Name.
	Space string
	// Name is a port or a state variable, by default "out". Where a port and a variable share
	// a name, "$name" is the variable.
	Name string
}

// SpaceOf returns the space that has a quantity, or says why there is not exactly one.
func (m *Model) SpaceOf(q Quantity) (Space, error) {
	space, _, err := m.find(q)
	return space, err
}

// find returns the one space that has a quantity.
func (m *Model) find(q Quantity) (Space, lattice.Quantity, error) {
	var none lattice.Quantity
	spaces, err := m.spacesNamed(q.Space)
	if err != nil {
		return Space{}, none, err
	}
	name := cmp.Or(q.Name, rules.MainPort)
	var having []Space
	var known []string
	found := none
	for _, s := range spaces {
		if quantity, ok := s.cells.Quantity(name); ok {
			having = append(having, s)
			found = quantity
		}
		known = slices.Concat(known, s.cells.Ports, s.cells.Variables)
	}
	switch len(having) {
	case 0:
		return Space{}, none, unknownName("port or variable", name, known)
	case 1:
		return having[0], found, nil
	}
	return Space{}, none, fmt.Errorf("several spaces have %q; choose a space: %s", name, strings.Join(spaceNames(having), ", "))
}

// spacesNamed returns the space of a name, or for "" all of them.
func (m *Model) spacesNamed(name string) ([]Space, error) {
	if err := m.usable(); err != nil {
		return nil, err
	}
	spaces := m.Spaces()
	if len(spaces) == 0 {
		return nil, errors.New("the model has no cell space")
	}
	if name == "" {
		return spaces, nil
	}
	names := spaceNames(spaces)
	i := slices.Index(names, strings.ToLower(name))
	if i < 0 {
		return nil, unknownName("space", name, names)
	}
	return spaces[i : i+1], nil
}

func spaceNames(spaces []Space) []string {
	names := make([]string, len(spaces))
	for i, s := range spaces {
		names[i] = s.Name()
	}
	return names
}

func unknownName(kind, name string, known []string) error {
	if len(known) == 0 {
		return fmt.Errorf("got %s %q, but the model has none", kind, name)
	}
	known = slices.Compact(slices.Sorted(slices.Values(known)))
	return fmt.Errorf("got %s %q, want one of %s", kind, name, strings.Join(known, ", "))
}
