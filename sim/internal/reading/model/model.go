// Package model is the checked model: cell spaces and atomic models, with every nesting of
// coupled models flattened into direct links. A run only reads it.
package model

import (
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
)

// A Model is everything that a run needs.
type Model struct {
	Name string
	// Stop is the model's own stop time, or lookahead.Forever.
	Stop time.Duration
	// Components are the spaces and atomic models, depth first as declared.
	Components []Component
	Links      []Link
	// Inputs and Outputs name the ports of the top model.
	Inputs, Outputs []string
	// Top is the nesting as it was written. Only logs need it.
	Top        *Coupled
	Arithmetic rules.Arithmetic
	// Tolerance is that of comparisons and of the change test, or nil if the model sets none.
	Tolerance *float64
	// Parameters are in declared order, with the values in force.
	Parameters []Parameter
	// Fingerprint changes with the model's text, its data files and its parameters, but not with their paths.
	Fingerprint [32]byte
}

// A Parameter is a named number that a run may override. Its name is in lower case.
type Parameter struct {
	Name  string
	Value float64
}

// A Component is a cell space or an atomic model: exactly one of the two is set.
type Component struct {
	Name   string
	Space  *lattice.Space
	Atomic *Atomic
	// Units holds those that the model gives, by the name of a port or a variable of the space.
	Units map[string]string
	// Tolerance, if not nil, is that of the model from which the space was taken into a larger one.
	Tolerance *float64
}

// A ComponentID indexes Model.Components, or is Environment.
type ComponentID int32

// Environment stands for the ports of the top model: events come from it and outputs go to it.
const Environment ComponentID = -1

// An Endpoint is one end of a link. As a source, Port indexes a space's Exits, an atomic model's
// Outputs or the model's Inputs; as a destination, Entries, Inputs or the model's Outputs.
type Endpoint struct {
	Component ComponentID
	Port      int
}

// A Link carries every value of its source to its destination in the same round.
type Link struct {
	From, To Endpoint
	// Via lists the ports of coupled models and spaces that the value passes, in order.
	Via []Hop
}

// A Hop is a port of a coupled model or of a space, passed inwards or outwards.
type Hop struct {
	Model, Port string
	Inwards     bool
}

// A Coupled is a coupled model as it was written.
type Coupled struct {
	Name  string
	Parts []Part
}

// A Part is a nested coupled model or, if Coupled is nil, a component.
type Part struct {
	Coupled   *Coupled
	Component ComponentID
}

// An Event is a value for an input port of the top model.
type Event struct {
	Time  time.Duration
	Port  int
	Value rules.Value
}
