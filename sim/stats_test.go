package sim_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/sim"
)

func TestStatsNameTheKernelsThatRan(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: it compiles a very long program")
	}
	kernels := func(texts ...string) string {
		var top sim.Coupled
		for i, text := range texts {
			top.AddSpace(fmt.Sprint("space", i), sim.Cells{Size: []int{1, 2}, Neighbourhood: sim.Moore(2, 0), Rules: text})
		}
		return must(sim.Run(t.Context(), must(top.Build()), sim.Options{Until: new(0 * ms)})).Stats.Kernels
	}
	const short = "{ random } 1 { t }\n"
	// The JIT takes at most 65,536 instructions, and each operator here is one.
	var long strings.Builder
	for range 140 {
		long.WriteString("1 1 { random")
		for i := range 240 {
			fmt.Fprintf(&long, " * 1.%03d / 1.%03d", i+1, i+1)
		}
		long.WriteString(" < 0.5 }\n")
	}
	usual := kernels(short)
	if usual == "go" || strings.HasSuffix(usual, "-threaded") {
		t.Skipf("skipped: the kernels %s have no JIT to fall back from", usual)
	}
	if got := kernels(long.String()+short, short); got != usual+"-threaded" {
		t.Errorf("got %s with one space too long for the JIT, want %s-threaded", got, usual)
	}
}
