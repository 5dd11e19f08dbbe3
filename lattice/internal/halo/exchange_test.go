package halo

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/delay"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/plane/planetest"
	"github.com/celldevs/celldevs/lattice/internal/store"
	"github.com/celldevs/celldevs/lattice/internal/wake"
	"github.com/celldevs/celldevs/lookahead"
)

// A process has an exchange and no rules. At each time, some of its cells send a stamp.
type process struct {
	t        *testing.T
	r        *rand.Rand
	tile     *geometry.Tile
	inside   bitmap.Bitmap
	exchange *Exchange
	planes   *plane.Set
	queue    *pending.Queue
	writer   *store.Writer
	waker    *wake.Waker
	next     time.Duration
}

const steps = 6

// stamp is what a cell sends at a time, or 0 if it sends nothing.
func stamp(cell int64, at time.Duration) float64 {
	if period := []int64{1, 2, 7, 61, 1 << 40, 3}[at]; cell%period != 0 {
		return 0
	}
	return float64(cell*10 + int64(at) + 1)
}

func (p *process) Next() lookahead.Instant {
	if p.next == steps {
		return lookahead.Never()
	}
	return lookahead.Instant{Time: p.next}
}

func (p *process) Output(at lookahead.Instant) error {
	p.next++
	for word, lanes := range p.inside.Batches() {
		batch := *word
		if p.r.IntN(3) == 0 {
			batch.Word = bitmap.Scattered
		}
		var column vm.Column
		for lane := range planetest.Each(lanes) {
			column[lane] = stamp(p.tile.Cell(batch.Index(lane)), at.Time)
			if column[lane] == 0 {
				lanes &^= 1 << lane
			}
		}
		p.queue.AddBatch(at, 1, &batch, lanes, []*vm.Column{&column})
	}
	p.queue.Take(at)
	p.exchange.Send(&p.queue.Due)
	return nil
}

func (p *process) Transition(at lookahead.Instant) error {
	p.exchange.Receive()
	p.queue.Due.Store(p.writer)
	p.writer.EndRound()
	p.queue.EndRound()
	p.check(at.Time, planetest.Woken(p.waker, p.tile.PlaneLength))
	return nil
}

// check wants every neighbour to show its last stamp, and to be among the senders if that is of this time.
func (p *process) check(now time.Duration, senders bitmap.Bitmap) {
	for row := range p.tile.Rows(p.tile.Box) {
		for index := row.Index; index < row.End(); index++ {
			for i, offset := range p.tile.Offsets {
				neighbour := slices.Clone(p.tile.Coordinates(index))
				for axis, size := range p.tile.Size {
					neighbour[axis] = (neighbour[axis] + offset[axis] + size) % size
				}
				cell, at := p.tile.Number(neighbour), now
				for stamp(cell, at) == 0 {
					at--
				}
				seen := index + p.tile.Shifts[i]
				if got := p.planes.Visible[1].At(seen); got != stamp(cell, at) || senders != nil && senders.Has(seen) != (at == now) {
					p.t.Errorf("at %d, cell %v is seen as %v, want %v, or is wrongly among the senders", now, neighbour, got, stamp(cell, at))
					return
				}
			}
		}
	}
}

// connect cuts a wrapped space into processes.
func connect(t *testing.T, net *lookahead.Network, size []int, tiles int, neighbourhood ...[]int) (all []*process) {
	tiling := geometry.NewGrid(size, geometry.Wrapped, neighbourhood).Cut(tiles)
	var ends []End
	for i := range tiling.Tiles() {
		p := &process{t: t, r: rand.New(rand.NewPCG(uint64(i), 0)), tile: tiling.Tile(i)}
		all = append(all, p)
		ends = append(ends, End{Tile: p.tile, Node: net.Add(fmt.Sprint(i), p), Lookahead: 1})
	}
	for i, exchange := range Connect(ends, planetest.Kernels()) {
		p := all[i]
		p.exchange, p.inside = exchange, p.tile.Inside()
		p.planes = planetest.New(plane.Layout{Ports: 2, Fields: 1}, tiling.PlaneLength, false)
		p.queue = pending.NewQueue(p.planes.Layout, planetest.Kernels(), nil)
		p.writer, p.waker = planetest.Writer(p.planes, tiling.PlaneLength, p.queue.Recycle, false)
		exchange.Start(p.planes, p.writer)
	}
	return all
}

func TestEveryCellSeesWhatItsNeighboursSent(t *testing.T) {
	for _, size := range [][]int{{6, 150}, {9, 9}, {1, 300}} {
		for _, tiles := range []int{1, 2, 9} {
			net := lookahead.New()
			all := connect(t, net, size, tiles, []int{0, 0}, []int{1, 1}, []int{-2, 0}, []int{0, -3}, []int{-1, 2})
			if _, err := net.Run(t.Context(), lookahead.Forever, 2); err != nil {
				t.Fatal(err)
			}
			for _, p := range all {
				p.planes.Visible[1].FillOutside(p.inside, -1)
			}
			for _, p := range all {
				p.exchange.Refill()
				p.check(steps-1, nil)
			}
			if t.Failed() {
				t.Fatalf("with %v cells in %d tiles", size, tiles)
			}
		}
	}
}

func TestAHorizonKnowsOnlyTheOutputsThatCrossItsSeam(t *testing.T) {
	all := connect(t, lookahead.New(), []int{30, 100}, 3, []int{0, 0}, []int{1, 0}, []int{-1, 0})
	middle := all[1]
	h := middle.exchange.Horizons()
	note := func(row int, after time.Duration, scattered bool) {
		r := &delay.Results{Slot: &vm.Slot{Delay: after}, Batch: new(bitmap.Batch)}
		r.Changed = r.Batch.SetCell(middle.tile.Index([]int{row, 50}))
		if scattered {
			r.Batch.Word = bitmap.Scattered
		}
		h.Note(r)
	}
	want := func(now, up, down time.Duration) {
		t.Helper()
		for _, s := range h.out {
			if got, want := s.crossings.after(now), []time.Duration{0: up, 2: down}[s.To]; got != want {
				t.Errorf("after %d, to tile %d: got %d, want %d", now, s.To, got, want)
			}
		}
	}
	note(15, 1, false)
	note(11, 2, true)
	note(10, 5, false)
	note(19, 7, true)
	want(0, 5, 7)

	index := middle.tile.Index([]int{10, 3})
	block := &plane.Block{Number: index / plane.BlockCells}
	block.Lanes[index>>6%vm.BlockWords] = 1 << (index & 63)
	h.NoteBlock(block, 9)
	want(7, 9, lookahead.Forever)

	h.NoteAny(20)
	want(12, 13, 13)
	if alone := connect(t, lookahead.New(), []int{30, 100}, 1, []int{1, 0})[0]; alone.exchange.Horizons() != nil {
		t.Error("a tile with no neighbour but itself has horizons")
	}
}
