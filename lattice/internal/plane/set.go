package plane

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
)

// A Source has the memory of the planes. A vm.Machine is one.
type Source interface {
	Plane(role vm.Role, index int) []float64
	BytePlane(role vm.Role, index int) []vm.Byte
}

// A Layout says how many planes of each role there can be.
type Layout struct {
	Ports, Variables int
	// Fields is the number of planes that hold one value: 1, unless there are tuples.
	Fields int
}

// Count returns how many planes a role can have.
func (l Layout) Count(role vm.Role) int {
	switch role {
	case vm.Visible, vm.Own, vm.Latest:
		return l.Ports * l.Fields
	case vm.Variable:
		return l.Variables * l.Fields
	case vm.Quantum, vm.Heading:
		return l.Ports + 1 // The last is for the bands.
	}
	return l.Ports
}

// A Set is all planes of a tile.
type Set struct {
	Layout
	roles map[vm.Role][]*Plane
	// Visible has the last value that each port sent, and Own and Latest the planes of those roles.
	// Each has the fields of one port after another. A plane that no rule has a use for is nil.
	Visible, Own, Latest []*Plane
	variables            []*Plane
}

// NewSet returns the planes of a source.
func NewSet(source Source, layout Layout, k vm.Kernels) Set {
	roles := map[vm.Role][]*Plane{}
	for _, role := range append([]vm.Role{vm.Visible, vm.Own, vm.Latest, vm.Variable, vm.Quantum, vm.Heading}, vm.BagRoles[:]...) {
		planes := make([]*Plane, layout.Count(role))
		for i := range planes {
			if numbers := source.Plane(role, i); numbers != nil {
				planes[i] = OfNumbers(numbers, k)
			} else if bytes := source.BytePlane(role, i); bytes != nil {
				planes[i] = OfBytes(bytes, k)
			}
		}
		roles[role] = planes
	}
	return Set{layout, roles, roles[vm.Visible], roles[vm.Own], roles[vm.Latest], roles[vm.Variable]}
}

// Role returns the planes of a role, with nil for those that no rule has a use for.
func (s *Set) Role(role vm.Role) []*Plane { return s.roles[role] }

// Shown returns the plane that observers read for a quantity, which is a port or, past their number,
// a variable. Of a port it has the last value sent, and of a tuple the first element.
func (s *Set) Shown(quantity int) *Plane {
	if variable := quantity - s.Ports; variable >= 0 {
		return s.variables[variable*s.Fields]
	}
	return s.Visible[quantity*s.Fields]
}

// Holding returns every plane that starts with one field of a quantity, the shown one first.
func (s *Set) Holding(quantity, field int) []*Plane {
	if variable := quantity - s.Ports; variable >= 0 {
		return []*Plane{s.variables[variable*s.Fields+field]}
	}
	i := quantity*s.Fields + field
	return slices.DeleteFunc([]*Plane{s.Visible[i], s.Own[i], s.Latest[i]}, func(p *Plane) bool { return p == nil })
}

// Value returns the fields of a port's value at an index, as the neighbours or else the cell itself read it.
func (s *Set) Value(port, index int, byItself bool) []float64 {
	fields := make([]float64, s.Fields)
	for field := range fields {
		p := port*s.Fields + field
		from := s.Visible[p]
		if byItself && s.Own[p] != nil {
			from = s.Own[p]
		}
		fields[field] = from.At(index)
	}
	return fields
}
