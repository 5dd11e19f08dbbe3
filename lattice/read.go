package lattice

import (
	"slices"
	"strings"

	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// A Quantity indexes Scope.Ports, and past their end Scope.Variables.
type Quantity int

// Quantity finds a port or a state variable by name, in any letter case. A leading ~ or $ says which is meant.
func (s *Space) Quantity(name string) (Quantity, bool) {
	named := func(sign string) func(string) bool {
		return func(known string) bool { return strings.EqualFold(known, strings.TrimPrefix(name, sign)) }
	}
	if port := slices.IndexFunc(s.Ports, named("~")); port >= 0 {
		return Quantity(port), true
	}
	variable := slices.IndexFunc(s.Variables, named("$"))
	return Quantity(len(s.Ports) + variable), variable >= 0
}

// plane returns the visible values of a port, or those of a variable; of a tuple, the first element.
func (t *tile) plane(q Quantity) *plane.Plane {
	if variable := int(q) - len(t.space.Ports); variable >= 0 {
		return t.variables[variable*t.fields]
	}
	return t.visible[int(q)*t.fields]
}

// Read fills dst with a quantity of the cells that start at from, in cell order. A port gives the
// last value sent, and a tuple its first element. It may be called between runs of the network.
func (l *Lattice) Read(q Quantity, from Cell, dst []float64) {
	l.eachStretch(from, dst, func(t *tile, place, step int, row []float64) { t.plane(q).Read(row, place, step) })
}

// eachStretch cuts the values of the cells that start at from into rows whose cells lie in one tile, step places apart.
func (l *Lattice) eachStretch(from Cell, values []float64, visit func(t *tile, place, step int, row []float64)) {
	last := len(l.space.Size) - 1
	step, size := l.tiling.Strides[last], l.space.Size[last]
	for len(values) > 0 {
		t, place := l.locate(from)
		n := min(len(values), t.box.High[last]-int(from%Cell(size)))
		visit(t, place, step, values[:n])
		values, from = values[n:], from+Cell(n)
	}
}
