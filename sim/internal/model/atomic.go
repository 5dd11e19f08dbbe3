package model

// An Atomic is an atomic model, ready to be started for any number of runs.
type Atomic struct {
	Inputs, Outputs []string
}

// Rank orders the sources of the values in a bag.
func (e Endpoint) Rank() int64 { return int64(e.Component+1)<<32 | int64(e.Port) }
