package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"

	"github.com/celldevs/celldevs/sim"
)

// checkpointFlags declares the flags that save and resume a run.
func checkpointFlags(flags *flag.FlagSet, o *sim.Options) {
	pathFlag(flags, &o.Checkpoint, "checkpoint", "save the run to `FILE` now and then, on Ctrl-C or SIGTERM, and at the stop time")
	intervalFlag(flags, &o.CheckpointEvery, "checkpoint-every", "save the run after each `TIME` of real time (default 10m)")
	pathFlag(flags, &o.Resume, "resume", "go on from the checkpoint in `FILE`")
}

func checkCheckpointFlags(o sim.Options) error {
	return needs("checkpoint-every", o.CheckpointEvery > 0, "checkpoint", o.Checkpoint != "")
}

// explainInterruption tells how to go on with a run that a signal has ended.
func explainInterruption(w io.Writer, o sim.Options, err error) {
	if o.Checkpoint != "" && errors.Is(err, context.Canceled) {
		fmt.Fprintf(w, "celldevs: the run is saved; to go on, repeat the command with -resume %s\n", o.Checkpoint)
	}
}
