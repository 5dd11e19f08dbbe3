package devs

import (
	"math"
	"time"

	"github.com/celldevs/celldevs/lookahead"
)

// Forever is the time advance of a passive model.
const Forever = lookahead.Forever

// A Model is the state of an atomic model, with the functions that change it.
// A panic in any of them ends the run with an error that names the model and the time.
type Model interface {
	// TimeAdvance returns how long the state lasts if no input comes: zero or more, or Forever.
	TimeAdvance() time.Duration
	// Output sends values when the time advance ends, just before the transition.
	Output(s *Step)
	// Internal changes the state when the time advance ends.
	Internal(s *Step)
	// External changes the state when inputs arrive, elapsed after the time advance began.
	// It reads them with [Input.Bag].
	External(s *Step, elapsed time.Duration)
}

// A Confluent is a model with its own transition for inputs that arrive just as it is due.
type Confluent interface {
	Model
	Confluent(s *Step)
}

// A Phased is a model that can be put under conflict management.
type Phased interface {
	Model
	// Phase identifies the control state, whose time advance runs on until the phase changes.
	Phase() int
}

// An Atomic describes an atomic model. Any number of components and runs can share one.
type Atomic struct {
	// Ports lists the inputs and outputs.
	Ports []Port
	// New returns the initial state. It is called once per component at the start of every run.
	New func(s *Step) Model
	// Lookahead promises that the model sends nothing sooner than this after a transition, unless
	// the transition was external and the model was already due no later. The promise lets the
	// models that it sends to run ahead on other cores. A send that breaks it ends the run.
	Lookahead time.Duration
	// ManageConflicts chooses conflict management, described above. The model must be a [Phased].
	ManageConflicts bool
	// TupleWidth is the length of the longest tuple that the model makes for a cell.
	TupleWidth int
}

// Seconds converts x seconds to the nearest model time, or to Forever if the clock cannot hold it.
// An undefined x gives a negative time, which no time advance may be.
func Seconds(x float64) time.Duration {
	switch ns := math.Round(x * 1e9); {
	case ns >= float64(Forever):
		return Forever
	case ns > -float64(Forever):
		return time.Duration(ns)
	}
	return -Forever
}
