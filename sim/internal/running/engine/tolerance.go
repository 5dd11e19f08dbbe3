package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// CheckTolerance refuses a value that Options.Tolerance cannot have.
func CheckTolerance(given *float64) error {
	if given != nil && !(0 <= *given && *given <= math.MaxFloat64) {
		return fmt.Errorf("got tolerance %g, want a finite number, 0 or more", *given)
	}
	return nil
}

// chosenTolerance returns the one that the options or the model give a component, or nil for the default.
func chosenTolerance(m *model.Model, c model.Component, given *float64) *float64 {
	return cmp.Or(given, c.Tolerance, m.Tolerance)
}

func isExact(c model.Component) bool { return c.Space != nil && c.Space.Arithmetic == rules.Exact }

// DescribeTolerance spells the tolerance of a model's spaces as stored runs have it.
func DescribeTolerance(m *model.Model, given *float64) string {
	var all []string
	for _, c := range m.Components {
		switch chosen := chosenTolerance(m, c, given); {
		case c.Space == nil:
		case chosen != nil:
			all = append(all, fmt.Sprint(math.Abs(*chosen))) // -0 is 0.
		case isExact(c):
			all = append(all, "scaled to the values")
		default:
			all = append(all, fmt.Sprint(lattice.DefaultTolerance))
		}
	}
	if all == nil {
		return fmt.Sprint(lattice.DefaultTolerance)
	}
	return strings.Join(slices.Compact(all), " and ")
}
