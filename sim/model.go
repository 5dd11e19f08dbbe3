package sim

import (
	"slices"
	"strings"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// A Model is a checked model, ready to run.
type Model load.Model

func (m *Model) loaded() *load.Model { return (*load.Model)(m) }

func (m *Model) checked() *model.Model { return m.loaded().Checked() }

func (m *Model) usable() error { return m.loaded().Usable() }

// StopTime returns the model's own stop time, or [Forever] if it has none.
func (m *Model) StopTime() time.Duration { return m.checked().Stop }

// Inputs returns the ports of the top model that take events.
func (m *Model) Inputs() []string { return slices.Clone(m.checked().Inputs) }

// Outputs returns the ports by which values leave the top model.
func (m *Model) Outputs() []string { return slices.Clone(m.checked().Outputs) }

// Diagnostics returns the warnings, and the faults that stop a run only if a cell evaluates them.
func (m *Model) Diagnostics() []Diagnostic { return diagnostics(m.loaded().Report()) }

// A Parameter is a named number that [Set] can change.
type Parameter struct {
	Name  string
	Value float64
}

// Parameters returns the model's parameters with the values in force, as they are declared.
func (m *Model) Parameters() []Parameter {
	var all []Parameter
	for _, p := range m.checked().Parameters {
		all = append(all, Parameter(p))
	}
	return all
}

// A Space is one cell space of a model.
type Space struct {
	id    model.ComponentID
	cells *lattice.Space
	units map[string]string
}

// Spaces returns the model's cell spaces, as they are declared.
func (m *Model) Spaces() []Space {
	var all []Space
	for id, component := range m.checked().Components {
		if component.Space != nil {
			all = append(all, Space{model.ComponentID(id), component.Space, component.Units})
		}
	}
	return all
}

// Name returns the name of the space's section, in lower case.
func (s Space) Name() string { return s.cells.Name }

// Size returns the number of cells along each dimension.
func (s Space) Size() []int { return slices.Clone(s.cells.Size) }

// Ports returns the ports on which a cell sends to its neighbours. The first is "out".
func (s Space) Ports() []string { return slices.Clone(s.cells.Ports) }

// Variables returns the names of a cell's state variables.
func (s Space) Variables() []string { return slices.Clone(s.cells.Variables) }

// Units returns the units that the model gives a port or a variable, or "".
func (s Space) Units(name string) string { return s.units[strings.ToLower(name)] }

// Lookahead returns the least delay of any rule that can send, and the rule that has it.
// It is how far a tile can run ahead of its neighbours.
func (s Space) Lookahead() (time.Duration, rules.Position) { return s.cells.Lookahead() }
