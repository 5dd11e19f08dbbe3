package sim

import (
	"cmp"
	"fmt"
	"time"
)

const defaultCheckpointEvery = 10 * time.Minute

// prepareCheckpoints checks the options about checkpoints, and hands them to the engine.
func (r *run) prepareCheckpoints(o Options) error {
	if o.CheckpointEvery < 0 {
		return fmt.Errorf("got a checkpoint every %v, want a time above 0", o.CheckpointEvery)
	}
	r.options.Checkpoint, r.options.CheckpointEvery = o.Checkpoint, cmp.Or(o.CheckpointEvery, defaultCheckpointEvery)
	if r.options.Resume = o.Resume; o.Checkpoint == "" {
		return nil
	}
	file, err := r.create(o.Checkpoint)
	if err == nil && file.IsStream() {
		return fmt.Errorf("cannot write %s: a checkpoint needs a regular file", o.Checkpoint)
	}
	return err
}
