package observe

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/exact"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/plane/planetest"
	"github.com/celldevs/celldevs/lattice/internal/store"
	"github.com/celldevs/celldevs/lookahead"
)

const (
	port     = 1
	variable = 2
	ms       = time.Millisecond
)

// A rig takes monitors through the steps of the lower half of a space of 6 by 70 cells.
type rig struct {
	Monitors
	tile        *geometry.Tile
	planes      *plane.Set
	queue       *pending.Queue
	writer      *store.Writer
	now         lookahead.Instant
	evaluations int64
}

func newRig() *rig {
	g := &rig{tile: geometry.NewGrid([]int{6, 70}, geometry.Open, [][]int{{0, 0}}).Cut(2).Tile(1)}
	g.planes = planetest.New(plane.Layout{Ports: 2, Variables: 1, Fields: 1}, g.tile.PlaneLength, false)
	g.queue = pending.NewQueue(g.planes.Layout, planetest.Kernels(), nil)
	g.writer, _ = planetest.Writer(g.planes, g.tile.PlaneLength, nil, false)
	g.Monitors = NewMonitors(g.tile, g.planes, &g.queue.Due)
	return g
}

// until takes the steps that the monitors ask for before an instant.
func (g *rig) until(end lookahead.Instant) {
	for next := g.Next(g.now, g.evaluations); next.Before(end); next = g.Next(g.now, g.evaluations) {
		g.now = next
		g.Output(next, g.evaluations)
	}
}

// change takes a round in which a cell sends a value or sets its variable. Odd columns send as a batch.
func (g *rig) change(at time.Duration, quantity int, x float64, cell ...int) {
	g.until(lookahead.Instant{Time: at})
	g.now = lookahead.Instant{Time: at}
	index := g.tile.Index(cell)
	var batch bitmap.Batch
	switch {
	case quantity == variable:
		defer g.planes.Shown(variable).Set(index, x)
	case cell[1]%2 == 0:
		g.queue.Due.AddCell(quantity, index, x)
	default:
		g.queue.Due.AddBatch(quantity, &batch, batch.SetCell(index))[index&63] = x
	}
	g.Output(g.now, g.evaluations)
	g.queue.Due.Store(g.writer)
	g.writer.EndRound()
	g.evaluations++
}

func TestActivationIsTheFirstTimeThatEndsAtTheThreshold(t *testing.T) {
	for _, quantity := range []int{port, variable} {
		g := newRig()
		a := NewActivation(g.tile, quantity, 5)
		g.Add(a)
		first := g.tile.Index([]int{4, 0})
		g.planes.Shown(quantity).Set(first, 9)
		a.Times.Set(first+5, 0.5) // from the run that this one resumes
		g.change(1*ms, quantity, 5, 4, 1)
		g.change(1*ms, quantity, 6, 4, 2)
		g.change(1*ms, quantity, 4, 4, 2)
		g.change(2*ms, quantity, 6, 4, 1)
		g.change(2*ms, 0, 6, 4, 3)
		g.change(3*ms, quantity, 6, 4, 4)
		g.change(4*ms, quantity, 6, 4, 5)
		g.until(lookahead.Never())
		if got, want := fmt.Sprint(a.Times.Numbers[first:][:6]), "[0 1 NaN NaN 3 0.5]"; got != want {
			t.Errorf("quantity %d: got %s, want %s", quantity, got, want)
		}
	}
}

func TestASumReportsOnceForEachTimeThatChangesItsBox(t *testing.T) {
	for _, quantity := range []int{port, variable} {
		g := newRig()
		var sum exact.Sum
		var got []string
		g.Add(NewSum(g.tile, quantity, geometry.Box{Low: []int{3, 63}, High: []int{5, 65}}, func(change *exact.Sum) {
			sum.Merge(change)
			got = append(got, fmt.Sprint(g.now.Time, " ", sum.Mean()))
		}))
		g.change(1*ms, quantity, 4, 3, 63)
		g.change(1*ms, quantity, 8, 4, 64)
		g.change(2*ms, quantity, 9, 4, 65)
		g.change(3*ms, quantity, 8, 4, 64)
		g.change(4*ms, quantity, math.NaN(), 3, 64)
		g.until(lookahead.Never())
		if want := []string{"0s 0", "1ms 3", "4ms 4"}; !slices.Equal(got, want) {
			t.Errorf("quantity %d: got %q, want %q", quantity, got, want)
		}
	}
}

func TestASamplerTakesItsPartOnlyAfterActivity(t *testing.T) {
	g := newRig()
	everyTen := func(t time.Duration) time.Duration { return (t + 9) / 10 * 10 }
	s := NewSampler(&Sampling{Quantities: []int{variable, port}, Stride: []int{2, 33}, Schedule: everyTen}, g.tile, g.planes)
	var got []string
	s.Due = func() {
		values := make([]float64, s.Len())
		s.Read(values)
		got = append(got, fmt.Sprint(int(g.now.Time), values))
	}
	g.Add(s)
	g.change(3, port, 1, 4, 33)
	g.change(10, variable, 2, 4, 66)
	g.change(41, port, 3, 3, 33)
	g.until(lookahead.Never())
	// Of the rows 3 to 5, a frame takes row 4.
	if want := []string{"10 [0 0 2 0 1 0]", "50 [0 0 2 0 1 0]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSendsSeesOnlyTheRoundsInWhichACellSends(t *testing.T) {
	g := newRig()
	var got []time.Duration
	g.Add(Sends(func(v *View) { got = append(got, v.Now.Time) }))
	g.change(1, port, 1, 4, 0)
	g.change(2, variable, 1, 4, 0)
	if !slices.Equal(got, []time.Duration{1}) || g.Next(g.now, g.evaluations) != lookahead.Never() {
		t.Errorf("got the times %v, want 1 alone and no step of its own", got)
	}
}
