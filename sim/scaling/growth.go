package scaling

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/sim"
)

// A growth says how a parameter must rise for the cells to keep pace with the cores.
// The zero value leaves the model as it is.
type growth struct {
	parameter string
	base      float64
	// power is that of the parameter in the number of cells: 2 for the side of a square.
	power float64
}

// findGrowth loads the model as it is, and with the parameter doubled.
func findGrowth(load loader, parameter string) (growth, error) {
	if parameter == "" {
		return growth{}, nil
	}
	small, err := load()
	if err != nil {
		return growth{}, err
	}
	var names []string
	for _, p := range small.Parameters() {
		names = append(names, p.Name)
	}
	i := slices.Index(names, strings.ToLower(parameter))
	switch {
	case len(names) == 0:
		return growth{}, fmt.Errorf("got parameter %q, but the model has none", parameter)
	case i < 0:
		return growth{}, fmt.Errorf("got parameter %q, want one of %s", parameter, strings.Join(names, ", "))
	}
	g := growth{parameter: names[i], base: small.Parameters()[i].Value}
	large, err := load(g.options(2 * g.base)...)
	if err != nil {
		return g, g.explain(2*g.base, err)
	}
	if !(cellsOf(large) > cellsOf(small) && g.base > 0) {
		return g, fmt.Errorf("got %.0f cells with %s=%v and %.0f with %v, want a parameter that adds cells",
			cellsOf(small), g.parameter, g.base, cellsOf(large), 2*g.base)
	}
	g.power = math.Log2(cellsOf(large) / cellsOf(small))
	return g, nil
}

func cellsOf(m *sim.Model) (all float64) {
	for _, space := range m.Spaces() {
		cells := 1.0
		for _, n := range space.Size() {
			cells *= float64(n)
		}
		all += cells
	}
	return all
}

// sizeFor returns the parameter's value for a number of cores. A whole number stays whole.
func (g growth) sizeFor(cpus int) float64 {
	if g.parameter == "" {
		return 0
	}
	size := g.base * math.Pow(float64(cpus), 1/g.power)
	if g.base == math.Trunc(g.base) {
		return math.Round(size)
	}
	return size
}

func (g growth) options(size float64) []sim.LoadOption {
	if g.parameter == "" {
		return nil
	}
	return []sim.LoadOption{sim.Set(g.parameter, size)}
}

// explain adds the size to an error, if that is not the model's own.
func (g growth) explain(size float64, err error) error {
	if size == g.base {
		return err
	}
	return fmt.Errorf("with %s=%v: %w", g.parameter, size, err)
}
