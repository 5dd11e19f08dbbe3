package atomics

import (
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/model"
)

// A Failure is the fault of an atomic model that ends a run.
type Failure struct {
	Model string
	At    lookahead.Instant
	Cause error

	actor     actorID
	component model.ComponentID
}

func (f *Failure) Error() string { return fmt.Sprintf("%s at %v: %v", f.Model, f.At.Time, f.Cause) }

func (f *Failure) Unwrap() error { return f.Cause }

// Rank makes the first component's failure the one reported, whichever process met its own first.
func (f *Failure) Rank() int64 { return int64(f.component)<<40 | int64(f.actor) }

// panicError describes a panic, with the line that raised it. It must be called while the panic's stack stands.
func panicError(cause any) error {
	callers := make([]uintptr, 32)
	frames := runtime.CallersFrames(callers[:runtime.Callers(1, callers)])
	place := ""
	for panicking, more := false, true; more && place == ""; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if strings.HasPrefix(frame.Function, "runtime.") || strings.HasPrefix(frame.Function, "internal/") {
			panicking = true
		} else if panicking {
			place = fmt.Sprintf(" at %s:%d", path.Base(frame.File), frame.Line)
		}
	}
	if err, ok := cause.(error); ok {
		return fmt.Errorf("panic%s: %w", place, err)
	}
	return fmt.Errorf("panic%s: %v", place, cause)
}

// guard turns a panic in a model's function into an error.
func guard(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = panicError(cause)
		}
	}()
	return call()
}
