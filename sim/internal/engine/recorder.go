package engine

import (
	"context"
	"io"
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/checkpoint"
)

// A Recorder follows a run, and changes nothing in it. Its methods are called while the network is not running.
type Recorder interface {
	// String says what it records. A resumed run's recorder continues the one that said the same.
	String() string
	// Attach taps the run's lattices. What is written to the journal is part of every later checkpoint.
	// The context is that of the run.
	Attach(ctx context.Context, net *lookahead.Network, run *Result, journal *checkpoint.Journal)
	// Save writes what a checkpoint needs besides the journal. The last event so far was at end.
	Save(w io.Writer, end time.Duration) error
	// Restore reads what was written to the journal and by Save, once the lattices are as they were
	// after the given time. If the checkpoint has no such recorder, both readers are nil.
	Restore(journal, saved io.Reader, at time.Duration) error
	// Finish ends the recording of a run that has succeeded.
	Finish(until, end time.Duration) error
}
