package sim

import (
	"context"

	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// Run simulates a model until its stop time, all of that time included, or until nothing is due.
// It is [Start], one [Simulation.Advance] and [Simulation.Close].
//
// If ctx is cancelled, it returns an error that wraps the context's. A fault in a cell's rules is
// a *lattice.Fault. After either no file is written but checkpoints. If only a file at the end fails,
// the last checkpoint included, Run writes the others and returns the result as well as the error.
// A panic in a function that the model or the options hold is an error too.
func Run(ctx context.Context, m *Model, o Options) (*Result, error) {
	checked, options, err := prepare(m, o)
	if err != nil {
		return nil, err
	}
	ended, err := engine.Run(ctx, checked, options)
	return newResult(ended), err
}
