package cli

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// runFromManual runs a script of docs/sweeps.md once for each environment, and compares its table
// with that of the same sweep in one piece.
func runFromManual(t *testing.T, name string, environments ...[]string) {
	if runtime.GOOS == "windows" {
		t.Skip("the manual's commands are for a POSIX shell")
	}
	manual, err := os.ReadFile("../../../docs/sweeps.md")
	_, script, found := strings.Cut(string(manual), "```text "+name+"\n")
	if err != nil || !found {
		t.Fatalf("cannot find %s in the manual: %v", name, err)
	}
	script, _, _ = strings.Cut(script, "```")
	folder := t.TempDir()
	for _, environment := range environments {
		shell := exec.CommandContext(t.Context(), "sh", "-ec", script)
		shell.Dir, shell.Env = folder, append(append(os.Environ(), "GORACE=atexit_sleep_ms=0"), environment...)
		if said, err := shell.CombinedOutput(); err != nil || !bytes.Contains(said, []byte("3 succeeded")) {
			t.Fatalf("got %v and\n%s\nwant shards of three runs", err, said)
		}
	}
	call(t, "sweep", "life", "-set", "size=16,32", "-seeds", "6", "-out", filepath.Join(folder, "whole"))
	got, _ := os.ReadFile(filepath.Join(folder, "lives", "results.csv"))
	want, _ := os.ReadFile(filepath.Join(folder, "whole", "results.csv"))
	if !bytes.Equal(got, want) || bytes.Count(want, []byte(",ok,")) != 12 {
		t.Errorf("got\n%s\nwant these twelve runs:\n%s", got, want)
	}
}

func TestSweepUnderGNUParallel(t *testing.T) {
	home := "PARALLEL_HOME=" + t.TempDir()
	version := exec.Command("parallel", "--version")
	version.Env = append(os.Environ(), home)
	if said, _ := version.Output(); !bytes.HasPrefix(said, []byte("GNU parallel")) {
		t.Skip("skipped: GNU parallel is not on PATH")
	}
	runFromManual(t, "parallel.sh", []string{home})
}

// Slurm itself does not run here: the script gets the variables that it would set.
func TestSweepAsTheTasksOfAnArray(t *testing.T) {
	var tasks [][]string
	for task := range 4 {
		tasks = append(tasks, []string{fmt.Sprint("SLURM_ARRAY_TASK_ID=", task+1), "SLURM_CPUS_PER_TASK=2"})
	}
	runFromManual(t, "sweep.sbatch", tasks...)
}
