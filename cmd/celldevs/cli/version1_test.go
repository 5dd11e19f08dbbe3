package cli

import (
	"bytes"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The samples in testdata/version1, and the results beside them, were written by the last release
// whose checkpoints and sweeps had that version.
var releaseOfVersion1 = flag.String("release-of-version-1", "", "write the samples of version 1 with this `PROGRAM`")

// inVersion1Samples makes a copy of the samples the working directory, or the samples themselves if they are to be written.
func inVersion1Samples(t *testing.T) {
	folder := "testdata/version1"
	if *releaseOfVersion1 == "" {
		folder = t.TempDir()
		if err := os.CopyFS(folder, os.DirFS("testdata/version1")); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(folder)
}

func writeSamples(t *testing.T, lines ...string) {
	for _, line := range lines {
		if said, err := exec.Command(*releaseOfVersion1, strings.Fields(line)...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", line, err, said)
		}
	}
}

// succeed returns what a command says on standard error.
func succeed(t *testing.T, line string) string {
	t.Helper()
	code, _, stderr := call(t, strings.Fields(line)...)
	if code != 0 {
		t.Fatalf("%s: exit code %d\n%s", line, code, stderr)
	}
	return stderr
}

func sameContents(t *testing.T, a, b string) bool {
	t.Helper()
	var contents [2][]byte
	for i, path := range []string{a, b} {
		var err error
		contents[i], err = os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
	}
	return bytes.Equal(contents[0], contents[1])
}

const (
	heartFlaw  = "before the third beat has crossed"
	tissueFlaw = "covers part of the scar excites it"
)

func checkFlaw(t *testing.T, stderr, flaw string) {
	t.Helper()
	if want := min(len(flaw), 1); strings.Count(stderr, "goes on with the text") != want || !strings.Contains(stderr, flaw) {
		t.Errorf("got %q, want %d warnings about an earlier text, with %q", stderr, want, flaw)
	}
}

func TestCheckpointsOfVersion1GoOnAsTheyBegan(t *testing.T) {
	type sample struct {
		name, model string
		// The run was saved at the first time and ends at the last; the test saves it again in between.
		saved, again, until string
		flaw                string
		// changed is set if a new run gives another result.
		changed bool
	}
	samples := []sample{
		{"ecosystem", "ecosystem -set size=12 -set density=0.2 -seed 3", "3s", "5s", "-until 9s", "", false},
		{"fia", "fia -set size=3", "200ms", "300ms", "-until 600ms", "", false},
		{"dilute", "fia -set size=3 -set sample=8e-8", "200ms", "300ms", "-until 600ms", "", true},
		{"fire", "fire -set size=12", "100ms", "200ms", "-until 400ms", "", false},
		// With its own stop time, which has changed too.
		{"heart", "heart -set size=4 -set dt=0.2 -set beats=4 -set period=36", "41ms", "85ms", "", heartFlaw, true},
		{"life", "life -set size=12", "500ms", "1s", "-until 2s", "", false},
		{"tissue", "tissue -set size=12 -set scar=0.3 -set s2=3", "2ms", "4ms", "-until 6ms", tissueFlaw, true},
		{"quantized", "tissue -set size=12 -quantum out=0.5", "2ms", "4ms", "-until 6ms", tissueFlaw, true},
		{"traffic", "traffic -set size=13", "20s", "30s", "-until 1m", "", false},
		{"watershed", "watershed -set size=8", "20s", "30s", "-until 1m", "", false},
		{"trace", "trace.ma -port share", "3ms", "9ms", "", "", true},
	}
	inVersion1Samples(t)
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) {
			run := "run -quiet " + s.model + " "
			probe := "1,1"
			if strings.HasPrefix(s.model, "tissue") || s.name == "watershed" {
				probe = "1,1,0"
			}
			record := func(name string) string {
				return "-final " + name + ".npy -probe " + probe + " -probes " + name + ".csv "
			}
			if *releaseOfVersion1 != "" {
				writeSamples(t, run+record(s.name)+"-checkpoint "+s.name+".ckpt -until "+s.saved, run+record(s.name)+s.until)
				return
			}
			checkFlaw(t, succeed(t, run+record("once")+"-resume "+s.name+".ckpt "+s.until), s.flaw)
			succeed(t, run+record("twice")+"-resume "+s.name+".ckpt -checkpoint again -tiles 2 -until "+s.again)
			checkFlaw(t, succeed(t, run+record("twice")+"-resume again -tiles 3 "+s.until), s.flaw)
			for _, got := range []string{"once.npy", "once.csv", "twice.npy", "twice.csv"} {
				if !sameContents(t, got, s.name+filepath.Ext(got)) {
					t.Errorf("%s is not what the release of version 1 gave", got)
				}
			}
			checkFlaw(t, succeed(t, run+record("new")+s.until), "")
			if same := sameContents(t, "new.npy", s.name+".npy"); same == s.changed {
				t.Errorf("got %t for whether a new run gives the old result, want %t", same, !s.changed)
			}
		})
	}
}

func TestACheckpointOfAnEarlierTextSaysWhatDiffers(t *testing.T) {
	inVersion1Samples(t)
	for flags, want := range map[string]string{
		"-set size=13 -set scar=0.3 -set s2=3":              "the parameter size = 12, and this run has 13",
		"-set size=12 -set scar=0.3 -set s2=3 -tolerance 0": "the tolerance 1e-08, and this run has 0",
	} {
		code, _, stderr := call(t, strings.Fields("run tissue -resume tissue.ckpt "+flags)...)
		if code != exitFailed || !strings.Contains(stderr, want) || strings.Contains(stderr, "warning") {
			t.Errorf("%s: got exit code %d and %q, want only a refusal with %q", flags, code, stderr, want)
		}
	}
}

func TestSweepsOfVersion1GoOnAsTheyBegan(t *testing.T) {
	inVersion1Samples(t)
	for _, s := range []struct{ name, model, begun, rest, flaw string }{
		{"hearts", "heart -set size=3 -set dt=0.2 -set beats=4", "-set period=35", "-set period=35,36,37", heartFlaw},
		{"tissues", "tissue -set size=12 -set s2=3 -until 6ms", "-set scar=0.3", "-set scar=0.3,0.35,0.4", tissueFlaw},
		// None of the runs that are added is among those that were done.
		{"traces", "trace.ma -set amount=4e-8,1e-7", "-seeds 1", "-seed 1 -seeds 2", ""},
	} {
		t.Run(s.name, func(t *testing.T) {
			sweep, table := "sweep -quiet "+s.model+" ", filepath.Join(s.name, "results.csv")
			if *releaseOfVersion1 != "" {
				whole := t.TempDir()
				writeSamples(t, sweep+s.begun+" -out "+s.name, sweep+s.rest+" -out "+whole)
				want, _ := os.ReadFile(filepath.Join(whole, "results.csv"))
				if err := os.WriteFile(s.name+".csv", want, 0o666); err != nil {
					t.Fatal(err)
				}
				return
			}
			for _, shard := range []string{" -shard 1/2", " -shard 2/2", ""} {
				checkFlaw(t, succeed(t, sweep+s.rest+shard+" -out "+s.name), s.flaw)
			}
			if !sameContents(t, table, s.name+".csv") {
				t.Errorf("%s is not what the release of version 1 gave", table)
			}
			checkFlaw(t, succeed(t, sweep+s.rest+" -out new-"+s.name), "")
			if sameContents(t, "new-"+table, table) {
				t.Error("a new folder has the old results")
			}
		})
	}
}
