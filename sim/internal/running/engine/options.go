package engine

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// KernelsVariable is the environment variable that forces a set of kernels.
const KernelsVariable = "CELLDEVS_KERNELS"

const defaultCheckpointEvery = 10 * time.Minute

// Options are the settings of a simulation. No result depends on CPUs, Tiles or Kernels.
type Options struct {
	// Options are passed down to every space, so an option for cells needs no field here. CPUs, Tiles
	// and MaxRounds have defaults if 0. The simulation fills in those that differ from space to space,
	// and the two that the next fields stand for.
	lattice.Options
	// Tolerance, if nil, is the model's own or else the default.
	Tolerance *float64
	// Kernels, if empty, are those of KernelsVariable or else the best.
	Kernels string

	// Until is the stop time. It is inclusive, and may be lookahead.Forever.
	Until time.Duration
	Seed  uint64
	// Events are sorted by time.
	Events []model.Event
	// TakesInputs allows Simulation.Send.
	TakesInputs bool

	Recorders []Recorder
	// Files may be nil.
	Files Files
	// Checkpoint, if not empty, is where the simulation is saved: after each CheckpointEvery of real
	// time, when it is cancelled, and when it is closed. Resume is a checkpoint to go on from.
	Checkpoint, Resume string
	CheckpointEvery    time.Duration
	// AsVersion1 says that the model was read as for a checkpoint of version 1. New checkpoints pass that on.
	AsVersion1 bool
	// Flaws are those of the model's text, if it is an earlier one. Warn gets them once the checkpoint is accepted.
	Flaws []string

	// Trace gets each round that has a send, in order. The values are sorted by component,
	// cell and port, then as queued, and are valid during the call.
	Trace func(at lookahead.Instant, sent []Sent) error
	// Output gets what leaves the top model, in order.
	Output func(at lookahead.Instant, port int, v rules.Value) error
	// Progress is called a few times a second.
	Progress func(modelTime time.Duration)
	// Warn is called by Start about a checkpoint, and by Close with the first case of each kind of warning.
	Warn func(string)
}

// Files are those that a simulation writes.
type Files interface {
	// Open checks their paths before any work is done, and adds the recorders that they need.
	Open(o *Options) error
	// AddCheckpoint checks that a checkpoint can be written at a path, and that no other file has it.
	AddCheckpoint(path string) error
	// Commit completes them, once the simulation has succeeded.
	Commit(r *Result) error
	// Discard drops all that are not committed.
	Discard()
}

type noFiles struct{}

func (noFiles) Open(*Options) error        { return nil }
func (noFiles) AddCheckpoint(string) error { return nil }
func (noFiles) Commit(*Result) error       { return nil }
func (noFiles) Discard()                   {}

// complete checks the options, and fills in the defaults that do not depend on the model.
func (o *Options) complete() error {
	switch {
	case o.Until < 0:
		return fmt.Errorf("got stop time %v, want 0 or later", o.Until)
	case o.CPUs < 0 || o.Tiles < 0 || o.MaxRounds < 0:
		return fmt.Errorf("got %d CPUs, %d Tiles and %d MaxRounds, want none below 0", o.CPUs, o.Tiles, o.MaxRounds)
	case o.CheckpointEvery < 0:
		return fmt.Errorf("got a checkpoint every %v, want a time above 0", o.CheckpointEvery)
	}
	o.Files = cmp.Or[Files](o.Files, noFiles{})
	o.CPUs = cmp.Or(o.CPUs, runtime.GOMAXPROCS(0))
	o.CheckpointEvery = cmp.Or(o.CheckpointEvery, defaultCheckpointEvery)
	return CheckTolerance(o.Tolerance)
}
