package engine

import (
	"context"
	"io"
	"path/filepath"
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
)

// A Recorder follows a run, and changes nothing in it. Its methods are called while the network is not running.
type Recorder interface {
	// String says what it records. A resumed run's recorder continues the one that said the same.
	String() string
	// Attach observes the run's lattices. The journal is nil unless the run will be saved.
	Attach(ctx context.Context, net *lookahead.Network, run *Result, journal *checkpoint.Journal)
	// Save writes the recording so far. The last event was at end.
	Save(w io.Writer, end time.Duration) error
	// Restore reads what Save wrote, once the lattices are as they were after the time at.
	// If the checkpoint has no such recording, saved is nil.
	Restore(saved io.Reader, at, until time.Duration) error
	// Finish ends the recording of a run that has succeeded.
	Finish(ctx context.Context, until, end time.Duration) error
}

func (s *Simulation) attachRecorders() {
	path := s.options.Checkpoint
	if path == "" {
		for _, r := range s.options.Recorders {
			r.Attach(s.ctx, s.net, &s.result, nil)
		}
		return
	}
	// It lies beside the checkpoint, since the temporary folder is often in memory.
	s.journals = output.NewSpool(filepath.Dir(path))
	for _, r := range s.options.Recorders {
		// A recorder that gave up half-way through a time could not be saved.
		r.Attach(context.WithoutCancel(s.ctx), s.net, &s.result, checkpoint.NewJournal(path, s.journals.NewStream()))
	}
}
