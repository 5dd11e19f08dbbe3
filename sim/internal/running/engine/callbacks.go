package engine

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/celldevs/celldevs/internal/guard"
)

// patience is how long a cancelled simulation waits for its callbacks, all together.
const patience = 250 * time.Millisecond

// callbacks keeps the user's functions from crashing a simulation, or holding up its cancellation.
type callbacks struct {
	ctx    context.Context
	cancel context.CancelFunc
	// failure is the first panic of a function that can return no error.
	failure atomic.Pointer[error]
	// waited is the time that calls have taken since the cancellation.
	waited atomic.Int64
}

// guardCallbacks wraps Progress and Warn. A panic in either cancels the context that it returns.
func guardCallbacks(ctx context.Context, o *Options) (context.Context, *callbacks) {
	c := &callbacks{}
	c.ctx, c.cancel = context.WithCancel(ctx)
	if progress := o.Progress; progress != nil {
		o.Progress = func(at time.Duration) { c.notify("Progress", func() { progress(at) }) }
	}
	if warn := o.Warn; warn != nil {
		o.Warn = func(message string) { c.notify("Warn", func() { warn(message) }) }
	}
	return c.ctx, c
}

func (c *callbacks) failed() error {
	if err := c.failure.Load(); err != nil {
		return *err
	}
	return nil
}

func (c *callbacks) notify(name string, call func()) {
	c.await(func() {
		if err := guard.Do(call); err != nil {
			c.failure.CompareAndSwap(nil, new(fmt.Errorf("in Options.%s: %w", name, err)))
			c.cancel()
		}
	})
}

// await makes a call on another goroutine, and reports whether it has returned. Once patience
// has run out, it leaves the call behind, and makes no more.
func (c *callbacks) await(call func()) (returned bool) {
	left := patience - time.Duration(c.waited.Load())
	if left <= 0 {
		return false
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		call()
	}()
	select {
	case <-done:
		return true
	case <-c.ctx.Done():
	}
	began := time.Now()
	defer func() { c.waited.Add(int64(time.Since(began))) }()
	select {
	case <-done:
		return true
	case <-time.After(left):
		return false
	}
}
