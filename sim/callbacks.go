package sim

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/celldevs/celldevs/sim/internal/running/engine"
	"github.com/celldevs/celldevs/sim/internal/running/guard"
)

func needFunction(given bool) error {
	if !given {
		return errors.New("got nil, want a function to call")
	}
	return nil
}

// notifications keeps the first panic of the callbacks that can return no error.
type notifications struct {
	mutex   sync.Mutex
	failure error
	cancel  context.CancelFunc
}

// guardNotifications makes a panic in Progress or Warn cancel the context that it returns.
func guardNotifications(ctx context.Context, o *engine.Options) (context.Context, *notifications) {
	n := &notifications{}
	ctx, n.cancel = context.WithCancel(ctx)
	if progress := o.Progress; progress != nil {
		o.Progress = func(at time.Duration) { n.call("Progress", func() { progress(at) }) }
	}
	if warn := o.Warn; warn != nil {
		o.Warn = func(message string) { n.call("Warn", func() { warn(message) }) }
	}
	return ctx, n
}

func (n *notifications) call(name string, notify func()) {
	if err := guard.Do(notify); err != nil {
		n.mutex.Lock()
		defer n.mutex.Unlock()
		if n.failure == nil {
			n.failure = fmt.Errorf("in Options.%s: %w", name, err)
		}
		n.cancel()
	}
}
