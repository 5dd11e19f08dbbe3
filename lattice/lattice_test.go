package lattice_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// newSpace returns an open space of zeros, with the ports out and p, whose cells see their left neighbours.
func newSpace(t *testing.T, text string, size ...int) *lattice.Space {
	t.Helper()
	pos := rules.Position{File: "r", Line: 1, Column: 1}
	section, faults := rules.Parse("r", pos, nil, []rules.Fragment{{Text: text, Pos: pos}}, rules.Dialect{})
	if len(faults) > 0 {
		t.Fatal(faults)
	}
	return &lattice.Space{
		Name:       "s",
		Scope:      rules.Scope{Size: size, Neighbourhood: [][]int{{0, -1}, {0, 0}}, Ports: []string{rules.MainPort, "p"}},
		PortValues: make([]lattice.Field, 2),
		Local:      section,
	}
}

func run(t *testing.T, s *lattice.Space, until time.Duration, o lattice.Options) (*lattice.Lattice, lookahead.Stats, error) {
	t.Helper()
	net := lookahead.New()
	o.MaxRounds = 1 << 30
	l, err := lattice.New(net, s, o)
	if err != nil {
		return nil, lookahead.Stats{}, err
	}
	stats, err := net.Run(t.Context(), until, 2)
	return l, stats, err
}

// Rows of these widths share a word, straddle two, and fill many; the largest grid outgrows the cache.
func TestEachRowKeepsItsOwnPace(t *testing.T) {
	const text, until = "{ ~out := (0,0) + 1; ~p := time + 1; } { 2 + remainder(cellpos(0) * 7, 5) } { t }", 29
	for _, size := range [][]int{{20, 20}, {40, 70}, {9, 600}, {300, 1000}} {
		for i, name := range rules.KernelSets() {
			kernels, _ := rules.KernelsNamed(name)
			l, _, err := run(t, newSpace(t, text, size...), until*time.Millisecond, lattice.Options{Tiles: 1 + 2*i, Kernels: kernels})
			if err != nil {
				t.Fatal(err)
			}
			steps, stamps := make([]float64, size[0]*size[1]), make([]float64, size[0]*size[1])
			l.Read(0, 0, steps)
			l.Read(1, 0, stamps)
			for cell := range steps {
				pace := 2 + cell/size[1]*7%5
				if n := until / pace; steps[cell] != float64(n) || stamps[cell] != float64((n-1)*pace+1) {
					t.Fatalf("%v on %s, cell %d: got %v and %v, want %d and %d", size, name, cell, steps[cell], stamps[cell], n, (n-1)*pace+1)
				}
			}
		}
	}
}

func TestAQuantizerGoesByTheFirstElementOfATuple(t *testing.T) {
	s := newSpace(t, "{ [(0,0)!0 + 1, 100 * time] } 1 { t }", 2, 70)
	s.PortValues[0].Fill, s.Quantizers = rules.Tuple(0, 0), []lattice.Quantizer{{Quantum: 4}, {}}
	l, _, err := run(t, s, 10*time.Millisecond, lattice.Options{Tiles: 2})
	if err != nil {
		t.Fatal(err)
	}
	// Each cell sends two initial values, and then 4 and 8.
	last := make([]float64, 1)
	l.Read(0, 139, last)
	if last[0] != 8 || l.Stats().Outputs != 4*140 {
		t.Errorf("got %v after %d outputs, want 8 after %d", last[0], l.Stats().Outputs, 4*140)
	}
}

func TestAChangeBetweenHugeValuesLeavesItsBand(t *testing.T) {
	for _, quantized := range []bool{false, true} {
		s, o := newSpace(t, "{ inf / (1 + time / 2) } 1 { time < 2 } { } 1 { t }", 1, 1), lattice.Options{}
		if quantized {
			s.Quantizers = []lattice.Quantizer{{Quantum: 0.25}, {}}
		} else {
			o.Bands.Quantum = 0.25
		}
		l, _, err := run(t, s, time.Second, o)
		if err != nil {
			t.Fatal(err)
		}
		last := make([]float64, 1)
		l.Read(0, 0, last)
		if last[0] != math.MaxFloat64/1.5 {
			t.Errorf("quantizer %t: got %v, want two thirds of the largest number", quantized, last[0])
		}
	}
}

func TestTilesWithLookaheadNeedNoRecovery(t *testing.T) {
	_, stats, err := run(t, newSpace(t, "{ (0,0) + 1 } 10 { t }", 1, 4000), time.Second, lattice.Options{Tiles: 8})
	// A message crosses each of seven seams at the start and in each of 100 steps.
	if err != nil || stats.Recoveries != 0 || stats.Messages != 7*101 {
		t.Errorf("got %d recoveries, %d messages and error %v, want 0, %d and none", stats.Recoveries, stats.Messages, err, 7*101)
	}
}

func TestAGridThatCannotFitIsRefusedWithItsSize(t *testing.T) {
	_, _, err := run(t, newSpace(t, "{ ~out := 0.5; ~p := 0.5; } 1 { t }", 1<<20, 1<<20), 0, lattice.Options{MaxBytes: 1 << 30})
	var gibibytes float64
	if err != nil {
		fmt.Sscanf(err.Error(), "cell space s: its 1099511627776 cells need %f GiB", &gibibytes)
	}
	if gibibytes < 16<<10 || gibibytes > 17<<10 {
		t.Errorf("got %v, want the size of two numbers for each cell, and under a byte more", err)
	}
}
