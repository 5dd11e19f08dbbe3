package cli

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
)

func TestProgressLine(t *testing.T) {
	const s = time.Second
	for _, c := range []struct {
		first, now, until time.Duration
		want              string
	}{
		{0, s, 4 * s, " 25% [#####               ] at 1s of 4s, 30s left"},
		{2 * s, 3 * s, 4 * s, " 75% [###############     ] at 3s of 4s, 10s left"},
		{0, 0, 4 * s, "  0% [                    ] at 0s of 4s"},
		{0, s, sim.Forever, "at 1s"},
	} {
		if got := progressLine(c.first, c.now, c.until, 10*s); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestTheBarLeavesNothingBehind(t *testing.T) {
	var shown strings.Builder
	s := newScreen(io.Discard, &shown)
	s.drawBar("at 1.5s")
	s.drawBar("at 2s")
	s.warn("hot")
	if want := "\rat 1.5s\rat 2s  \r     \rwarning: hot\n"; shown.String() != want {
		t.Errorf("got %q, want %q", shown.String(), want)
	}
}
