// Package guard turns a panic in a user's function into an error.
package guard

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

// Call returns the error of a function, or else its panic.
func Call(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = Describe(cause)
		}
	}()
	return call()
}

// Do is Call for a function that returns nothing.
func Do(do func()) error {
	return Call(func() error {
		do()
		return nil
	})
}

// Describe returns a panic as an error, with the line that raised it. It must be called while the panic's stack stands.
func Describe(cause any) error {
	callers := make([]uintptr, 32)
	frames := runtime.CallersFrames(callers[:runtime.Callers(1, callers)])
	position := ""
	for panicking, more := false, true; more && position == ""; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if strings.HasPrefix(frame.Function, "runtime.") || strings.HasPrefix(frame.Function, "internal/") {
			panicking = true
		} else if panicking {
			position = fmt.Sprintf(" at %s:%d", path.Base(frame.File), frame.Line)
		}
	}
	if err, ok := cause.(error); ok {
		return fmt.Errorf("panic%s: %w", position, err)
	}
	return fmt.Errorf("panic%s: %v", position, cause)
}
