package cli

import (
	"context"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/sim"
)

// stalledFiles interrupts the program at the first read, and answers only when released.
type stalledFiles struct {
	interrupt context.CancelFunc
	released  <-chan struct{}
}

func (f stalledFiles) Open(string) (fs.File, error) {
	f.interrupt()
	<-f.released
	return nil, fs.ErrNotExist
}

func TestASignalEndsALoad(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, line := range []string{
		"run a.ma", "check a.ma", "scale a.ma", "study a.ma", "sweep a.ma -seeds 2 -out runs",
		"cd++ -ma.ma", "drawlog -ma.ma -cs", "makerand -ma.ma -cs -s0", "toMap -ma.ma -cs -ia.val",
	} {
		ctx, interrupt := context.WithCancel(t.Context())
		var said strings.Builder
		in := &invocation{ctx: ctx, stdout: io.Discard, stderr: &said}
		in.loadOptions = []sim.LoadOption{sim.FromFS(stalledFiles{interrupt, t.Context().Done()})}
		if code := in.execute(strings.Fields("celldevs " + line)); code != exitInterrupted {
			t.Errorf("%s: got exit code %d and %q, want %d", line, code, said.String(), exitInterrupted)
		}
	}
}
