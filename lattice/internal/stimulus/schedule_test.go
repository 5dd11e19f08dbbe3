package stimulus

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/plane/planetest"
	"github.com/celldevs/celldevs/lookahead"
)

// A rig is the second half of a line of 200 cells, with two ports.
type rig struct {
	Schedule
	planes *plane.Set
}

func newRig(fields int, stimuli ...Stimulus) *rig {
	tile := geometry.NewGrid([]int{200}, geometry.Open, [][]int{{0}}).Cut(2).Tile(1)
	return &rig{NewSchedule(tile, stimuli), planetest.New(plane.Layout{Ports: 2, Fields: fields}, tile.PlaneLength, false, vm.Own, vm.Latest, vm.Heading)}
}

func cells(low, high int) geometry.Box { return geometry.Box{Low: []int{low}, High: []int{high}} }

// apply returns what is sent, as "cell~port=fields".
func (g *rig) apply() (sent []string) {
	due := &pending.NewQueue(g.planes.Layout, planetest.Kernels(), nil).Due
	g.Apply(g.planes, due)
	due.Each(nil, func(port, index int, fields []float64) {
		sent = append(sent, fmt.Sprintf("%d~%d=%v", g.tile.Cell(index), port, fields))
	})
	return sent
}

func TestStimuliActAtTheirTimesOnTheCellsOfTheTile(t *testing.T) {
	g := newRig(1,
		Stimulus{Box: cells(98, 101), Value: 1, At: 5, Period: 10, Count: 3},
		Stimulus{Box: cells(0, 100), Value: 2, At: 1, Count: 1},
		Stimulus{Box: cells(163, 165), Port: 1, Value: 3, At: 15, Count: 1},
		Stimulus{Box: cells(199, 200), Value: 4, At: lookahead.Forever - 2, Period: 5, Count: 9},
	)
	var got []string
	for g.Next() != lookahead.Forever {
		at := int64(g.Next())
		got = append(got, fmt.Sprint(at, g.apply()))
	}
	want := []string{"5 [100~0=[1]]", "15 [100~0=[1] 163~1=[3] 164~1=[3]]", "25 [100~0=[1]]", "9223372036854775805 [199~0=[4]]"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	for from, want := range map[time.Duration]time.Duration{0: 5, 15: 15, 16: 25} {
		g.SkipTo(from)
		if g.Next() != want {
			t.Errorf("from %d: got %d, want %d", from, g.Next(), want)
		}
	}
}

func TestACellTakesAStimulusAsItsOwnPlainNumber(t *testing.T) {
	g := newRig(3, Stimulus{Box: cells(120, 121), Port: 1, Value: 7, Count: 1})
	sent := g.apply()
	index := g.tile.Index([]int{120})
	own := fmt.Sprint(g.planes.Value(1, index, true))
	if !slices.Equal(sent, []string{"120~1=[7 NaN NaN]"}) || own != "[7 NaN NaN]" || g.planes.Latest[3].At(index) != 7 || g.planes.Own[3].At(index+1) != 0 {
		t.Errorf("got %q sent and the own value %s, want 7 and no tuple in that cell alone", sent, own)
	}
}

func TestAStimulusSetsTheHeadingFromTheValueSentBeforeIt(t *testing.T) {
	g := newRig(1, Stimulus{Box: cells(100, 104), Value: 5, Count: 1}, Stimulus{Box: cells(103, 104), Value: 4, Count: 1})
	first := g.tile.Index([]int{100})
	g.planes.Visible[0].Write([]float64{1, 9, math.NaN(), 1}, first, 1)
	g.apply()
	if got, want := g.planes.Role(vm.Heading)[0].Numbers[first:][:4], []float64{1, -1, 0, -1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
