//go:build unix

package sim_test

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/sweep"
)

// There are twice as many of each kind of file as the process may have open.
const descriptors, many = 24, 48

// limitDescriptors also moves to an empty folder, and stops the collector, which would close a forgotten file.
func limitDescriptors(t *testing.T) {
	t.Chdir(t.TempDir())
	var usual syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_NOFILE, &usual); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_NOFILE, &syscall.Rlimit{Cur: descriptors, Max: usual.Max}); err != nil {
		t.Fatal(err)
	}
	percent := debug.SetGCPercent(-1)
	t.Cleanup(func() {
		debug.SetGCPercent(percent)
		if err := syscall.Setrlimit(syscall.RLIMIT_NOFILE, &usual); err != nil {
			t.Error(err)
		}
	})
}

func TestManyInputFilesNeedFewDescriptors(t *testing.T) {
	limitDescriptors(t)
	files := map[string]string{}
	var includes, parts, sections strings.Builder
	for i := range many {
		fmt.Fprintf(&includes, "#include(%d.inc)\n", i)
		fmt.Fprintf(&parts, "components : s%d\n", i)
		fmt.Fprintf(&sections, `[s%d]
type : cell
dim : (1,2)
delay : transport
defaultDelayTime : 1
border : wrapped
neighbors : (0,0)
initialValue : 0
stateVariables : v
initialMapValue : %[1]d.map
initialCellsValue : %[1]d.val
initial : v %[1]d.csv
localTransition : r%[1]d
[r%[1]d]
rule : { (0,0) + $v + #macro(m%[1]d) } 1 { time = 0 }
rule : { (0,0) } 1 { t }
`, i)
		files[fmt.Sprint(i, ".inc")] = fmt.Sprintf("#BeginMacro(m%d)\n1000\n#EndMacro\n", i)
		files[fmt.Sprint(i, ".map")], files[fmt.Sprint(i, ".val")], files[fmt.Sprint(i, ".csv")] = "1\n1\n", "(0,1) = 1\n", fmt.Sprintf("0,%d\n", i)
	}
	files["m.ma"] = includes.String() + "[top]\n" + parts.String() + sections.String()
	writeFiles(t, files)
	m, err := sim.Load("m.ma")
	if err != nil {
		t.Fatal(err)
	}
	result, err := sim.Run(t.Context(), m, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i := range many {
		if grid, err := result.Grid(sim.Quantity{Space: fmt.Sprint("s", i)}); err != nil || grid.At(0, 1) != float64(1001+i) {
			t.Fatalf("space %d: got %v, or else not the sum of its files, %d", i, err, 1001+i)
		}
	}
}

// wantTwins checks that the files named by a pattern are all alike, and not empty.
func wantTwins(t *testing.T, pattern string) {
	t.Helper()
	first, _ := os.ReadFile(fmt.Sprintf(pattern, 0))
	for i := range many {
		if got, err := os.ReadFile(fmt.Sprintf(pattern, i)); err != nil || len(got) == 0 || string(got) != string(first) {
			t.Fatalf(pattern+": got %d bytes and %v, want the %d of the first", i, len(got), err, len(first))
		}
	}
}

func TestManyOutputsNeedFewDescriptors(t *testing.T) {
	limitDescriptors(t)
	m, err := loadText(strings.Replace(relay, "{ (0,0) }", "{ 1 - (0,0) }", 1))
	if err != nil {
		t.Fatal(err)
	}
	var q sim.Quantity
	for pattern, record := range map[string]func(path string) sim.Recorder{
		"final%d.npy":      func(path string) sim.Recorder { return sim.RecordFinal(path, q) },
		"activation%d.csv": func(path string) sim.Recorder { return sim.RecordActivation(path, q, 1) },
		"frames%d.gif":     func(path string) sim.Recorder { return sim.RecordFrames(path, q, 3*time.Millisecond) },
	} {
		o := sim.Options{Until: new(3 * time.Millisecond), Checkpoint: "saved"}
		for i := range many {
			o.Recorders = append(o.Recorders, record(fmt.Sprintf(pattern, i)))
		}
		if _, err := sim.Run(t.Context(), m, o); err != nil {
			t.Fatal(err)
		}
		wantTwins(t, pattern)
	}
	series := []sim.Recorder{sim.RecordFrames("series.pvd", q, time.Millisecond)}
	if _, err := sim.Run(t.Context(), m, sim.Options{Until: new(many * time.Millisecond), Recorders: series}); err != nil {
		t.Fatal(err)
	}
}

func TestManyIntegratorsWithFilesNeedFewDescriptors(t *testing.T) {
	limitDescriptors(t)
	var parts, sections strings.Builder
	for i := range many {
		fmt.Fprintf(&parts, "components : q%d@QSS1\n", i)
		fmt.Fprintf(&sections, "[q%d]\nx0 : 1\ndQMin : 0.1\ndQRel : 0.1\ndebug : 1\n", i)
	}
	m, err := loadText("[top]\nstopTime : 1s\n" + parts.String() + sections.String())
	if err != nil {
		t.Fatal(err)
	}
	if _, err := sim.Run(t.Context(), m, sim.Options{}); err != nil {
		t.Fatal(err)
	}
	wantTwins(t, "q%d.csv")
}

func TestALongSweepNeedsFewDescriptors(t *testing.T) {
	limitDescriptors(t)
	writeFiles(t, map[string]string{"m.ma": relay})
	plan := sweep.Plan{
		Load: func(set ...sim.LoadOption) (*sim.Model, error) { return sim.Load("m.ma", set...) },
		Jobs: 2, Seeds: many, Keep: []string{"npy", "csv"},
	}
	for _, kept := range []int{0, many} {
		if tally, err := sweep.Run(t.Context(), plan, "out"); err != nil || tally.Kept != kept || tally.Succeeded != many-kept || tally.Rows != many {
			t.Fatalf("got %+v and %v, want %d rows, of which %d kept", tally, err, many, kept)
		}
	}
	wantTwins(t, "out/runs/seed=%d.npy")
}
