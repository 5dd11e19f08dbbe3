package benchmarks

import (
	"flag"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"github.com/celldevs/celldevs/benchmarks/internal/workload"
	"github.com/celldevs/celldevs/sim"
)

var modelFolder = flag.String("models", "", "write the model of each benchmark that runs to this `folder`")

func BenchmarkKind(b *testing.B) {
	for _, w := range workload.Kinds() {
		b.Run("model="+w.Name, func(b *testing.B) { measure(b, w, w.Cells, w.Name) })
	}
}

func BenchmarkDelay(b *testing.B) {
	for _, w := range workload.Delays() {
		b.Run("model="+w.Name, func(b *testing.B) { measure(b, w, w.Cells, w.Name) })
	}
}

func BenchmarkCliff(b *testing.B) {
	for _, w := range workload.Cliffs() {
		b.Run("model="+w.Name, func(b *testing.B) {
			b.Run("size=1x", func(b *testing.B) { measure(b, w, w.Cells, w.Name) })
			b.Run("size=10x", func(b *testing.B) { measure(b, w, 10*w.Cells, w.Name+"-10x") })
		})
	}
}

// measure times whole runs, without loading. Each follows an untimed run to time 0, which tells
// the start, where every cell is evaluated, from the rest.
func measure(b *testing.B, w workload.Workload, cells int, file string) {
	if *modelFolder != "" {
		if err := os.WriteFile(filepath.Join(*modelFolder, file+".ma"), []byte(w.Text(cells)), 0o666); err != nil {
			b.Fatal(err)
		}
	}
	model := load(b, w, cells)
	startOnly := w.Options()
	startOnly.Until = new(time.Duration(0))

	var start, whole sim.Stats
	var starting time.Duration
	var allocated uint64
	b.ResetTimer()
	// With b.Loop, the first value of -cpu would not be in force.
	for range b.N {
		b.StopTimer()
		// Like a new process, a run is to get memory from the system, and not clear that of the last.
		debug.FreeOSMemory()
		start = run(b, model, startOnly).Stats
		starting += start.Wall
		debug.FreeOSMemory()
		before := memory().TotalAlloc
		b.StartTimer()
		whole = run(b, model, w.Options()).Stats
		b.StopTimer()
		allocated += memory().TotalAlloc - before
	}
	per := func(total float64, count int64) float64 { return total / float64(b.N) / float64(count) }
	b.ReportMetric(per(float64(b.Elapsed()), whole.Evaluations), "ns/evaluation")
	b.ReportMetric(per(float64(b.Elapsed()-starting), whole.Evaluations-start.Evaluations), "ns/later-evaluation")
	b.ReportMetric(per(float64(starting), whole.Cells), "start-ns/cell")
	b.ReportMetric(per(float64(allocated), whole.Cells), "B/cell")
}

func memory() (m runtime.MemStats) {
	runtime.ReadMemStats(&m)
	return m
}

func load(tb testing.TB, w workload.Workload, cells int) *sim.Model {
	tb.Helper()
	model, err := w.Load(cells)
	if err != nil {
		tb.Fatal(err)
	}
	return model
}

func run(tb testing.TB, model *sim.Model, o sim.Options) *sim.Result {
	tb.Helper()
	result, err := sim.Run(tb.Context(), model, o)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}
