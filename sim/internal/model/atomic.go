package model

// An Atomic is an atomic model, ready to be started for any number of runs.
type Atomic struct {
	Inputs, Outputs []string
}
