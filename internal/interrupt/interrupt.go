// Package interrupt lets a command end cleanly on a signal, or when its output is closed, even while a pipe
// holds it up. Until [Listen] is called, as in a program that only uses the library, it changes nothing.
package interrupt

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"
)

// ErrOutputClosed is the cause of an interruption when nothing reads standard output or standard error any more.
var ErrOutputClosed = errors.New("the output is closed")

// A listener is the state of a process that has called Listen.
type listener struct {
	ctx    context.Context
	cancel context.CancelCauseFunc
	// stalled is set once a write has been given up.
	stalled atomic.Bool
}

var listening atomic.Pointer[listener]

// together is how soon after a signal another counts as the same. GNU timeout sends one to its child and
// then one to the process group.
const together = 250 * time.Millisecond

// Listen returns a context that is cancelled by SIGINT, SIGTERM, SIGHUP, or with the cause [ErrOutputClosed].
// A later SIGINT or SIGTERM calls abandon, and then has its usual effect.
func Listen(abandon func()) context.Context {
	l := new(listener)
	l.ctx, l.cancel = context.WithCancelCause(context.Background())
	listening.Store(l)
	signals := make(chan os.Signal, 8)
	// Unless it is asked for, SIGPIPE ends the process in the middle of a write.
	wanted := []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGPIPE}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		wanted = append(wanted, syscall.SIGHUP)
	}
	signal.Notify(signals, wanted...)
	go func() {
		last := l.awaitSecond(signals)
		abandon()
		raise(last)
	}()
	return l.ctx
}

// awaitSecond cancels the context at the first signal, and returns the one that asks for an end at once.
func (l *listener) awaitSecond(signals <-chan os.Signal) os.Signal {
	var first time.Time
	for {
		switch s := <-signals; {
		case s == syscall.SIGPIPE:
			if outputIsClosed() {
				l.cancel(ErrOutputClosed)
			}
		case first.IsZero():
			first = time.Now()
			l.cancel(nil)
		case s != syscall.SIGHUP && time.Since(first) > together: // A terminal that closes sends several.
			return s
		}
	}
}

// raise ends the process as a signal would have.
func raise(s os.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(together)
	}
	// The signal was ignored from the start, or the system cannot send it.
	os.Exit(128 + int(s.(syscall.Signal)))
}

// Stalled reports whether output has been dropped because a pipe took nothing after the interruption.
func Stalled() bool {
	l := listening.Load()
	return l != nil && l.stalled.Load()
}
