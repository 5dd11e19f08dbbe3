package lattice_test

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// inDimensions returns a wrapped space of zeros whose cells list their nearest neighbours, or else all in a box around them.
func inDimensions(t *testing.T, text string, box bool, size ...int) *lattice.Space {
	s := newSpace(t, text, size...)
	s.Border = lattice.Wrapped
	s.Neighbourhood = [][]int{make([]int, len(size))}
	for axis := range size {
		known := s.Neighbourhood
		if !box {
			known = known[:1]
		}
		for _, offset := range known {
			for _, d := range []int{-1, 1} {
				s.Neighbourhood = append(s.Neighbourhood, slices.Concat(offset[:axis], []int{d}, offset[axis+1:]))
			}
		}
	}
	return s
}

// heap returns the bytes that are in use, and all that have ever been allocated.
func heap() (live, total int64) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc), int64(stats.TotalAlloc)
}

func TestTheEstimateIsCloseToWhatIsAllocated(t *testing.T) {
	if testing.Short() {
		t.Skip("it fills large grids")
	}
	inertial := inDimensions(t, "0 1 { t }", false, 1000, 1000)
	inertial.Delay = rules.Inertial
	combined := inDimensions(t, "{ } 1 { t }", false, 1000, 1000)
	combined.Delay = rules.Combined
	for name, s := range map[string]*lattice.Space{
		"bytes":    inDimensions(t, "0 1 { t }", false, 2000, 2000),
		"numbers":  inDimensions(t, "0.5 1 { (0,0) > 0.25 } 0.3 1 { time > 5 } { } 1 { t }", false, 1000, 1000),
		"inertial": inertial,
		"combined": combined,
		"halos":    inDimensions(t, "0 1 { t }", false, slices.Repeat([]int{3}, 9)...),
		"patches":  inDimensions(t, "0 1 { t }", true, slices.Repeat([]int{3}, 8)...),
	} {
		l, err := lattice.New(lookahead.New(), s, lattice.Options{Tiles: 2})
		if err != nil {
			t.Fatal(err)
		}
		estimate := l.Stats().Bytes
		before, _ := heap()
		// With no limit there would be room for pending outputs besides.
		l, _, err = run(t, s, 0, lattice.Options{Tiles: 2, MaxBytes: estimate})
		after, _ := heap()
		if got := after - before; err != nil || l.Stats().Tiles != 2 || got < estimate*2/3 || got > estimate*5/4 {
			t.Errorf("%s: got %d bytes and %v, want about %d", name, got, err, estimate)
		}
	}
}

func TestAShapeThatCannotFitIsRefusedBeforeAnythingLargeIsAllocated(t *testing.T) {
	mirrored := newSpace(t, "0 1 { t }", 2000, 2000)
	mirrored.Border = lattice.NoFlux
	mirrored.Neighbourhood = [][]int{{0, 0}, {1999, 1999}}
	for want, s := range map[string]*lattice.Space{
		"its 531441 cells need":  inDimensions(t, "0 1 { t }", false, slices.Repeat([]int{3}, 12)...),
		"its 4000000 cells need": mirrored,
		"exceeds the limit":      inDimensions(t, "0 1 { t }", false, slices.Repeat([]int{3}, 16)...),
	} {
		_, before := heap()
		_, _, err := run(t, s, 0, lattice.Options{Tiles: 16, MaxBytes: 256 << 20})
		_, after := heap()
		if bytes := after - before; err == nil || !strings.Contains(err.Error(), want) || bytes > 16<<20 {
			t.Errorf("got %v after %d bytes, want %q after a few", err, bytes, want)
		}
	}
}

func TestASpaceBeyondTheLimitsOfTheProcessIsAShortage(t *testing.T) {
	if _, err := memory.Reserve(1 << 60); err == nil {
		t.Skip("no limit is known on this system")
	}
	_, _, err := run(t, newSpace(t, "{ ~out := 0.5; ~p := 0.5; } 1 { t }", 1<<20, 1<<20), 0, lattice.Options{})
	if _, ok := errors.AsType[*memory.Shortage](err); !ok || !strings.HasPrefix(err.Error(), "cell space s: its 1099511627776 cells need") {
		t.Errorf("got %v, want a shortage that names the space", err)
	}
}

func TestThereAreFewerTilesWhereTheirHalosWouldNotFitOrNotPay(t *testing.T) {
	s := inDimensions(t, "0 1 { t }", true, slices.Repeat([]int{3}, 6)...)
	tilesOf := func(o lattice.Options) (int, int64) {
		l, err := lattice.New(lookahead.New(), s, o)
		if err != nil {
			t.Fatal(err)
		}
		return l.Stats().Tiles, l.Stats().Bytes
	}
	nine, bytes := tilesOf(lattice.Options{Tiles: 9})
	tight, _ := tilesOf(lattice.Options{Tiles: 9, MaxBytes: bytes - 1})
	// A tile for each cell would have 728 seams.
	most, _ := tilesOf(lattice.Options{Tiles: 729})
	if nine != 9 || tight >= 9 || most >= 729 || most < 81 {
		t.Errorf("got %d tiles of 9, %d with less memory, and %d of 729; want 9, fewer and fewer", nine, tight, most)
	}
}

func TestASteadyRunAllocatesNothing(t *testing.T) {
	if invariant.Enabled {
		t.Skip("assertions allocate")
	}
	const text = "{ (0,0) + 1 } { 1 + remainder(cellpos(0) + cellpos(1), 2) } { t }"
	for _, kind := range []rules.DelayKind{rules.Transport, rules.Inertial, rules.Combined} {
		s := inDimensions(t, text, false, 8, 200)
		s.Delay = kind
		s.Quantizers = []lattice.Quantizer{{Quantum: 2}, {}}
		net := lookahead.New()
		l, err := lattice.New(net, s, lattice.Options{Tiles: 2, MaxRounds: 10})
		if err != nil {
			t.Fatal(err)
		}
		var until time.Duration
		allocations := func(steps time.Duration) float64 {
			return testing.AllocsPerRun(1, func() {
				until += steps * time.Millisecond
				_, err = net.Run(t.Context(), until, 1)
			})
		}
		few, many := allocations(20), allocations(120)
		if err != nil || many > few+10 || l.Stats().Evaluations < 100*s.Cells() {
			t.Errorf("delay %v: got %v allocations in 20 steps, %v in 120, %d evaluations and %v", kind, few, many, l.Stats().Evaluations, err)
		}
	}
}

func TestStatsNameTheKernelsThatRan(t *testing.T) {
	for _, name := range rules.KernelSets() {
		kernels, _ := rules.KernelsNamed(name)
		l, _, err := run(t, newSpace(t, "1 1 { t }", 2, 2), 0, lattice.Options{Kernels: kernels})
		if err != nil || l.Stats().Kernels != name {
			t.Errorf("got %q and %v, want %q", l.Stats().Kernels, err, name)
		}
	}
}
