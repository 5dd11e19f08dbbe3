package evaluate

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/internal/compiler"
	"github.com/celldevs/celldevs/internal/hugepage"
	"github.com/celldevs/celldevs/internal/source"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/delay"
	"github.com/celldevs/celldevs/lattice/internal/fault"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/plane/planetest"
	"github.com/celldevs/celldevs/lattice/internal/wake"
	"github.com/celldevs/celldevs/lattice/internal/zone"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

const ms = time.Millisecond

// A rig is an evaluator of 40 by 300 cells with real programs, and no tile. In zone z, a cell's
// result is its lower neighbour's value plus z + 0.5, after a delay that is 1 or 2 ms by its row.
type rig struct {
	*Evaluator
	tile   *geometry.Tile
	inside bitmap.Bitmap
	planes *plane.Set
	queue  *pending.Queue
	delay  delay.Delay
	// programs has that of each zone, and last one that fails in column 7.
	programs []vm.Program
}

var secondZone = geometry.Box{Low: []int{10, 50}, High: []int{30, 260}}

func (g *rig) Notice(n vm.Notice)                        { g.faults.Notice(lookahead.Instant{}, g.Running(), &n) }
func (g *rig) Send(int, int, []float64, source.Position) {}
func (g *rig) Coordinates(lane int) []int                { return g.tile.Coordinates(g.Running().Index(lane)) }

func newRig(t *testing.T, zoned, defers bool) *rig {
	scope := rules.Scope{Size: []int{40, 300}, Neighbourhood: [][]int{{0, 0}, {1, 0}}, Ports: []string{rules.MainPort}}
	grid := geometry.NewGrid(scope.Size, geometry.Wrapped, scope.Neighbourhood)
	g := &rig{tile: grid.Cut(1).Tile(0)}
	c := compiler.New[rules.Expression](compiler.Target[rules.Scope, rules.Section]{Scope: scope, InnerAxis: grid.Inner, Quantizers: make([]compiler.Quantizer, 1)})
	for _, text := range []string{
		"{ (1,0) + 0.5 } { 1 + remainder(trunc(cellpos(0) / 9), 2) } { t }",
		"{ (1,0) + 1.5 } { 1 + remainder(trunc(cellpos(0) / 9), 2) } { t }",
		"-1 1 { cellpos(1) != 7 }",
	} {
		pos := rules.Position{File: "r", Line: 1, Column: 1}
		section, faults := rules.Parse("r", pos, nil, []rules.Fragment{{Text: text, Pos: pos}}, rules.Dialect{})
		if len(faults) > 0 {
			t.Fatal(faults)
		}
		g.programs = append(g.programs, c.Local(section, pos))
	}
	c.Admit([]int{0}, 0, 1e6)
	k := planetest.Kernels()
	code := c.Link(g.tile.Shifts, g.tile.PlaneLength, k)
	machine := code.NewMachine(hugepage.Zeros(code.Memory()), 0, g)
	for row := range g.tile.Rows(g.tile.Box) {
		machine.SetRow(row.Index/vm.StripCells, (row.Cells+vm.StripCells-1)/vm.StripCells, row.First)
	}
	planes := plane.NewSet(machine, plane.Layout{Ports: 1, Fields: 1}, k)
	g.planes, g.inside = &planes, g.tile.Inside()
	g.queue = pending.NewQueue(planes.Layout, k, nil)
	g.delay = delay.NewTransport(delay.Config{Queue: g.queue, Planes: g.planes, Kernels: k})
	writer, _ := planetest.Writer(g.planes, g.tile.PlaneLength, g.queue.Recycle, defers)
	zones := zone.NewPlan(g.tile)
	if zoned {
		zones.Add(secondZone, 1)
	}
	g.Evaluator = New(Config{
		Machine: machine, Kernels: k, Programs: g.programs, Zones: zones.Map(g.inside), Planes: g.planes, Writer: writer,
		Reach: g.tile.Shifts[1]/vm.Lanes + 1, Delay: g.delay, Faults: fault.NewLog(g.tile, new(fault.Chains), func(int) string { return "" }),
	})
	return g
}

// wakeSome returns random cells: a few strips, or words that are sparse, ragged or full.
func (g *rig) wakeSome(r *rand.Rand, kind int) (cells *wake.Cells, indices []int) {
	cells = new(wake.Cells)
	for word, lanes := range g.inside {
		lanes &= []uint64{uint64(r.IntN(256)) << 24, r.Uint64() & r.Uint64() & r.Uint64(), planetest.RandomLanes(r), ^uint64(0)}[kind]
		switch {
		case lanes == 0 || kind < 3 && r.IntN(5) == 0:
			continue
		case kind == 0:
			cells.Strips = append(cells.Strips, wake.Strip{Index: int32(8*word + 3), Lanes: uint8(lanes >> 24)})
		default:
			cells.Words = append(cells.Words, vm.Word{Index: word, Lanes: lanes})
		}
		for lane := range planetest.Each(lanes) {
			indices = append(indices, word*vm.Lanes+lane)
		}
	}
	return cells, indices
}

// Each round reads what earlier ones queued, so a store that came too late would show.
func TestEachWokenCellIsEvaluatedOnceWithTheRulesOfItsZone(t *testing.T) {
	type result struct {
		due   time.Duration
		index int
	}
	for seed := range uint64(4) {
		r := rand.New(rand.NewPCG(seed, 0))
		zoned := seed&1 != 0
		g := newRig(t, zoned, seed&2 != 0)
		values := make([]float64, g.tile.PlaneLength)
		want := map[result]float64{}
		for round, kind := range []int{3, 3, 0, 2, 3, 1, 3, 2, 0} {
			now := lookahead.Instant{Time: time.Duration(round) * ms}
			g.delay.Release(now)
			g.queue.Due.Store(g.writer)
			maps.DeleteFunc(want, func(r result, x float64) bool {
				if r.due == now.Time {
					values[r.index] = x
				}
				return r.due == now.Time
			})

			cells, indices := g.wakeSome(r, kind)
			for _, index := range indices {
				cell, x := g.tile.Coordinates(index), values[index+g.tile.Shifts[1]]+0.5
				if _, in := secondZone.Intersect(geometry.Box{Low: cell, High: []int{cell[0] + 1, cell[1] + 1}}); in && zoned {
					x++
				}
				if x != values[index] {
					want[result{now.Time + time.Duration(1+cell[0]/9%2)*ms, index}] = x
				}
			}
			before := g.Count
			g.Begin(now, false)
			g.Woken(cells)
			g.writer.EndRound()
			g.queue.EndRound()

			got, queued := map[result]float64{}, 0
			g.delay.Each(func(o delay.Output) {
				got[result{o.Due, o.Index}] = o.Fields[0]
				queued++
			})
			if !maps.Equal(got, want) || queued != len(want) || g.Count-before != int64(len(indices)) {
				t.Fatalf("seed %d, round %d: got %d results of %d evaluations, want %d of %d, or others", seed, round, queued, g.Count-before, len(want), len(indices))
			}
		}
	}
}

func TestAfterAFaultCellsAreEvaluatedAndTheirResultsDropped(t *testing.T) {
	g := newRig(t, false, false)
	g.writer.Commit()
	g.Begin(lookahead.Instant{}, false)
	for _, cell := range [][]int{{9, 6}, {5, 7}, {2, 7}, {1, 8}} {
		g.Cell(g.programs[2], g.tile.Index(cell))
	}
	var queued []int64
	g.delay.Each(func(o delay.Output) { queued = append(queued, g.tile.Cell(o.Index)) })
	if f := g.faults.Fault(); f == nil || f.Cell != 2*300+7 || g.Count != 4 || !slices.Equal(queued, []int64{9*300 + 6}) {
		t.Errorf("got the fault %+v, %d evaluations and results of %v; want cell 607 to fail, 4, and 2706 alone", f, g.Count, queued)
	}
}

func TestARunFitsTheMachineAndNeverSplitsABlock(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	var words []vm.Word
	for block := range 200 {
		for _, i := range slices.Sorted(slices.Values(r.Perm(vm.BlockWords)[:r.IntN(vm.BlockWords+1)])) {
			words = append(words, vm.Word{Index: block*vm.BlockWords + i})
		}
	}
	for len(words) > 0 {
		n := nextRun(words)
		if n < 1 || n > vm.BlockWords || n < len(words) && inOneBlock(words[n-1], words[n]) {
			t.Fatalf("got a run of %d words from %v", n, words[:min(len(words), 2*vm.BlockWords)])
		}
		words = words[n:]
	}
}
