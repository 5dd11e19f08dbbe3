package benchmarks

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/celldevs/celldevs/benchmarks/internal/workload"
	"github.com/celldevs/celldevs/sim"
)

// A run five times as long may allocate only a little more, since a buffer can still meet its largest load late.
// One allocation in every tenth step would exceed that, as would a byte kept for each evaluation.
func TestTheSteadyStateAllocatesNothing(t *testing.T) {
	const (
		cells                    = 400
		short, long              = 200 * time.Millisecond, 1000 * time.Millisecond
		spareObjects, spareBytes = 60, 32 << 10
	)
	workloads := workload.Delays()
	for _, name := range []string{"heat", "tissue", "flow", "draws", "cascades", "tenActive", "linked", "hysteresis", "dynamic1", "realDelays"} {
		workloads = append(workloads, workload.Named(name))
	}
	for _, w := range workloads {
		size := cells
		if w.Name == "realDelays" {
			size = 36 // Each cell has steps of its own.
		}
		model := load(t, w, size)
		// One worker takes the same steps in every run; with more, timing decides which buffers get used.
		for _, tiles := range []int{1, 4} {
			t.Run(fmt.Sprintf("%s/tiles=%d", w.Name, tiles), func(t *testing.T) {
				o := sim.Options{CPUs: 1, Tiles: tiles}
				a, b := costOf(t, model, o, short), costOf(t, model, o, long)
				if b.evaluations < 4*a.evaluations {
					t.Fatalf("got %d evaluations and then %d, want a model that keeps going", a.evaluations, b.evaluations)
				}
				if b.objects > a.objects+spareObjects || b.bytes > a.bytes+spareBytes {
					t.Errorf("got %d objects of %d bytes by %v, and %d of %d by %v", a.objects, a.bytes, short, b.objects, b.bytes, long)
				}
			})
		}
	}
}

type cost struct {
	objects, bytes uint64
	evaluations    int64
}

func costOf(t *testing.T, model *sim.Model, o sim.Options, until time.Duration) cost {
	o.Until = &until
	runtime.GC()
	before := memory()
	result := run(t, model, o)
	after := memory()
	return cost{after.Mallocs - before.Mallocs, after.TotalAlloc - before.TotalAlloc, result.Stats.Evaluations}
}
