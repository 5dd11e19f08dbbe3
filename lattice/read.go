package lattice

import (
	"slices"
	"strings"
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

// Read fills dst with a quantity of the cells that start at from, in cell order. A port gives the
// last value sent, and a tuple its first element. It may be called between runs of the network.
func (l *Lattice) Read(q Quantity, from Cell, dst []float64) {
	l.eachStretch(from, dst, func(tile, index, step int, row []float64) { l.tiles[tile].planes.Shown(int(q)).Read(row, index, step) })
}

// eachStretch cuts the values of the cells that start at from into rows whose cells lie in one tile, step indices apart.
func (l *Lattice) eachStretch(from Cell, values []float64, visit func(tile, index, step int, row []float64)) {
	step := l.tiling.Strides[len(l.space.Size)-1]
	for len(values) > 0 {
		tile, index := l.locate(from)
		n := min(len(values), l.leftInRow(l.tiles[tile], from))
		visit(tile, index, step, values[:n])
		values = values[n:]
		from += Cell(n)
	}
}

// leftInRow returns how many cells of a tile follow one another in cell order, from one of them on.
func (l *Lattice) leftInRow(t *tile, from Cell) int {
	last := len(l.space.Size) - 1
	return t.cells.Box.High[last] - int(from%Cell(l.space.Size[last]))
}
