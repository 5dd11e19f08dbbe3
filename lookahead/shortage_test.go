package lookahead

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/internal/memory"
)

func TestAProcessThatRunsOutOfMemoryIsNotSaidToPanic(t *testing.T) {
	net := New()
	s := onceAt(5)
	s.output = func(Instant) error { panic(fmt.Errorf("its queue needs %w", new(memory.Shortage))) }
	net.Add("p", s)
	_, err := net.Run(t.Context(), Forever, 1)
	if _, ok := errors.AsType[*memory.Shortage](err); !ok || !strings.HasPrefix(err.Error(), "p at 5ns: its queue needs") {
		t.Errorf("got %v, want the shortage, with the process and the time", err)
	}
}
