package cli

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"
)

// drifting never comes to rest, and its draws and delays differ from cell to cell.
const drifting = `
[top]
components : cells
arithmetic : exact
[cells]
type : cell
dim : (9,13)
delay : inertial
defaultDelayTime : 1
border : wrapped
neighborhood : vonNeumann 1
initialValue : 0
localTransition : drift
[drift]
rule : { ((0,1) + (1,0)) / 2 + random - 0.5 } { 1 + randInt(5) } { t }`

// The process does little else than write checkpoints, so most kills land in the middle of one.
func TestAKilledRunResumes(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("drifting.ma", []byte(drifting), 0o600); err != nil {
		t.Fatal(err)
	}
	run := func(name string, more ...string) []string {
		return slices.Concat([]string{
			"run", "drifting.ma", "-quiet", "-final", name + "-final.npy", "-every", "7ms", "-frames", name + "-frames.npy",
			"-probe", "1,2", "-probe", "0,0..8,5", "-probes", name + "-probes.csv", "-activation", name + "-map.npy", "-threshold", "1",
		}, more)
	}
	var resume []string
	for _, tiles := range []string{"1", "6", "4"} {
		killWhileSaving(t, "saved", run("got", slices.Concat(resume, []string{"-tiles", tiles, "-checkpoint", "saved", "-checkpoint-every", "1us"})...))
		resume = []string{"-resume", "saved"}
	}
	if written, _ := filepath.Glob("got*"); written != nil {
		t.Errorf("got %v from runs that were killed", written)
	}
	// The refusal of an earlier stop time tells how far the run had come.
	_, _, refusal := call(t, run("got", "-resume", "saved", "-until", "0s")...)
	match := regexp.MustCompile(`want (\S+), which it has reached`).FindStringSubmatch(refusal)
	if match == nil {
		t.Fatalf("got %q, want the time of the checkpoint", refusal)
	}
	reached, _ := time.ParseDuration(match[1])
	until := (reached + 100*time.Millisecond).String()
	for _, args := range [][]string{run("got", "-resume", "saved", "-tiles", "3", "-until", until), run("want", "-until", until)} {
		if code, _, stderr := call(t, args...); code != 0 || stderr != "" {
			t.Fatalf("%v: exit code %d, %s", args, code, stderr)
		}
	}
	for _, file := range []string{"-final.npy", "-frames.npy", "-probes.csv", "-map.npy"} {
		got, _ := os.ReadFile("got" + file)
		if want, err := os.ReadFile("want" + file); err != nil || !bytes.Equal(got, want) {
			t.Errorf("got%s differs from that of an unbroken run (%v)", file, err)
		}
	}
}

// killWhileSaving starts a process, and kills it once it has replaced a file several times.
func killWhileSaving(t *testing.T, path string, args []string) {
	ctx, kill := context.WithTimeout(t.Context(), time.Minute)
	defer kill()
	process := exec.CommandContext(ctx, "celldevs", args...)
	process.Stderr = t.Output()
	last, _ := os.ReadFile(path)
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	for changes := 0; changes < 12 && ctx.Err() == nil; time.Sleep(time.Millisecond) {
		if now, err := os.ReadFile(path); err == nil && !bytes.Equal(now, last) {
			last = now
			changes++
		}
	}
	late := ctx.Err()
	kill()
	if err := process.Wait(); err == nil || late != nil {
		t.Fatalf("got %v and %v, want a process that saves until it is killed", err, late)
	}
}
