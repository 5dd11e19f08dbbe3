package lattice

import (
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules"
)

// joinFields is the inverse of vm.Split.
func joinFields(fields []float64) rules.Value {
	if elements := vm.Tuple(fields); elements != nil {
		return rules.Tuple(elements...)
	}
	return rules.Number(fields[0])
}
