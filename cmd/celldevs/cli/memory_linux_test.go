//go:build !race

package cli

import (
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"testing"
)

// hoarder plans an output at every step that is never due.
const hoarder = `
[top]
components : s
arithmetic : exact
[s]
type : cell
dim : (100,100)
border : wrapped
delay : transport
neighborPorts : tick
neighbors : (0,0) (0,1)
initialValue : 0
localTransition : r
[r]
rule : { ~tick := (0,0)~tick + 1; } 1 { cellPos(1) = 2 * trunc(cellPos(1) / 2) }
rule : { random } { 1e9 + random } { t }
`

// ulimit returns the start of a shell line that leaves the command so many MiB beyond what it starts with.
func ulimit(t *testing.T, flag, field string, mebibytes int) string {
	said, err := exec.Command("size-of", field).Output()
	start, _ := strconv.Atoi(strings.TrimSpace(string(said)))
	if err != nil || start == 0 {
		t.Fatalf("got %q and %v, want a size", said, err)
	}
	return fmt.Sprintf("ulimit -%s %d; exec ", flag, start+mebibytes<<10)
}

func TestWhatOutgrowsAUlimitEndsWithAMessage(t *testing.T) {
	t.Parallel()
	greedy := strings.Replace(talker, "(0,0) + 1 +", "(0,0) + 1 + hoard(time) +", 1)
	limits := map[string]string{"v": ulimit(t, "v", "VmSize", 300), "d": ulimit(t, "d", "VmData", 300)}
	for _, c := range []struct{ flag, model, line, cause string }{
		{"v", hoarder, "celldevs run m.ma -frames f.npy -every 1s", "pending outputs"},
		{"d", hoarder, "cd++ -mm.ma", "pending outputs"},
		{"v", greedy, "unruly run m.ma -frames f.npy -every 1ms", "queues"},
		{"v", "", "celldevs run life -set size=30000", "cells need"},
		{"d", "", "celldevs run life -set size=2500 -until 1s -every 1ms -frames f.npy -frames g.npy -frames h.npy", "the frames of life.out would need"},
	} {
		run := startShell(t, c.model, limits[c.flag]+c.line)
		io.Copy(io.Discard, run.stdout)
		run.wantEnd(exitFailed, c.cause)
		if !strings.Contains(run.stderr.String(), "that ulimit -"+c.flag+" allows") {
			t.Errorf("%s: got %q, want the limit named", c.line, &run.stderr)
		}
	}
}

func TestRunsOfASweepThatDoNotFitTogetherTakeTurns(t *testing.T) {
	t.Parallel()
	warm := strings.NewReplacer("(100,100)", "(1700,1700)", "1e9 + random", "1").Replace(hoarder)
	run := startShell(t, warm, ulimit(t, "v", "VmSize", 480)+"celldevs sweep m.ma -seeds 10 -jobs 10 -until 0s -out runs")
	io.Copy(io.Discard, run.stdout)
	run.wantEnd(0, "")
}

func TestGarbageIsNoNeed(t *testing.T) {
	t.Parallel()
	// Left to itself, Go would let the heap grow to twice what is held.
	run := startShell(t, strings.Replace(talker, "(0,0) + 1 +", "(0,0) + 1 + litter(time) +", 1), ulimit(t, "d", "VmData", 320)+"unruly run m.ma -until 600ms")
	io.Copy(io.Discard, run.stdout)
	run.wantEnd(0, "")
}
