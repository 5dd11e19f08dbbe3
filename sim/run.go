package sim

import (
	"cmp"
	"context"
	"errors"

	"github.com/celldevs/celldevs/sim/internal/running/engine"
	"github.com/celldevs/celldevs/sim/internal/running/handle"
)

// Run simulates a model until its stop time, all of that time included, or until nothing is due.
//
// If ctx is cancelled, it returns an error that wraps the context's. A fault in a cell's rules is
// a *lattice.Fault. After either no file is written but checkpoints. If only a file at the end fails,
// the last checkpoint included, Run writes the others and returns the result as well as the error.
// A panic in a function that the model or the options hold is an error too.
func Run(ctx context.Context, m *Model, o Options) (*Result, error) {
	if err := m.usable(); err != nil {
		return nil, err
	}
	r := newRun(m)
	defer r.discardFiles()
	var err error
	if r.options, err = o.forEngine(m.checked()); err != nil {
		return nil, err
	}
	ctx, notified := guardNotifications(ctx, &r.options)
	defer notified.cancel()
	if err := r.prepareCheckpoints(o); err != nil {
		return nil, err
	}
	if err := r.startRecorders(o.Recorders); err != nil {
		return nil, err
	}
	(*handle.Model)(m).Instrument(&r.options)
	ended, err := engine.Run(ctx, m.checked(), r.options)
	if err != nil {
		return nil, cmp.Or(notified.failure, err)
	}
	result := &Result{Stats: statsOf(ended.Stats), model: m, ended: ended}
	return result, errors.Join(notified.failure, ended.Unsaved, r.finish(result))
}
