package store_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/plane/planetest"
	"github.com/celldevs/celldevs/lattice/internal/store"
	"github.com/celldevs/celldevs/lattice/internal/wake"
)

const (
	blocks = 5
	length = blocks * plane.BlockCells
	ports  = 2
)

// A rig is a writer beside plain arrays that are changed at once.
type rig struct {
	*rand.Rand
	planes *plane.Set
	writer *store.Writer
	waker  *wake.Waker
	want   [ports][length]float64
	// sent has the values of this round for port 0, by index.
	sent    map[int][]float64
	senders bitmap.Bitmap
	// columns are the writer's until Commit, and blocks until it recycles them.
	columns []*vm.Column
	blocks  map[*plane.Block]bool
}

func newRig(t *testing.T, seed uint64, bytes, defers bool, roles ...vm.Role) *rig {
	g := &rig{Rand: rand.New(rand.NewPCG(seed, 0)), blocks: map[*plane.Block]bool{}}
	g.planes = planetest.New(plane.Layout{Ports: ports, Fields: 1}, length, bytes, roles...)
	g.writer, g.waker = planetest.Writer(g.planes, length, func(b *plane.Block) {
		if !g.blocks[b] {
			t.Fatal("a block was recycled twice")
		}
		delete(g.blocks, b)
		for i := range vm.BlockWords {
			clear(b.Column(i)[:])
		}
	}, defers)
	return g
}

func (g *rig) expect(p, index int, x float64) {
	g.want[p][index] = x
	g.senders.AddRange(index, index+1)
	if p == 0 {
		g.sent[index] = append(g.sent[index], x)
	}
}

func (g *rig) expectColumn(p, first int, lanes uint64, values *vm.Column) {
	for lane := range planetest.Each(lanes) {
		g.expect(p, first+lane, values[lane])
	}
}

// send gives the writer a round of values in all shapes, and commits it.
func (g *rig) send(count int) {
	g.sent = map[int][]float64{}
	g.senders = bitmap.New(length)
	shapes := 1 + g.IntN(5)
	for range count {
		p, index := g.IntN(ports), g.IntN(length-vm.Lanes)
		lanes, values := planetest.RandomLanes(g.Rand), planetest.RandomColumn(g.Rand)
		g.columns = append(g.columns, values)
		switch g.IntN(shapes) {
		case 0:
			g.writer.Word(p, index>>6, lanes, values)
			g.expectColumn(p, index&^63, lanes, values)
		case 1:
			g.sendBlock(p)
		case 2:
			g.writer.Span(p, index, lanes, values)
			g.expectColumn(p, index, lanes, values)
		case 3:
			g.writer.Cell(p, index, values[0])
			g.expect(p, index, values[0])
		default:
			batch := planetest.RandomBatch(g.Rand, length)
			g.writer.Batch(p, batch, lanes, values)
			for lane := range planetest.Each(lanes) {
				g.expect(p, batch.Index(lane), values[lane])
			}
		}
	}
	g.writer.Commit()
	for _, column := range g.columns {
		clear(column[:])
	}
	g.columns = nil
}

func (g *rig) sendBlock(p int) {
	b := &plane.Block{Plane: p, Number: g.IntN(blocks), Uniform: planetest.RandomColumn(g.Rand)}
	if g.IntN(2) == 0 {
		b.Columns = new(plane.Columns)
		for i := range b.Columns {
			b.Columns[i] = *planetest.RandomColumn(g.Rand)
		}
	}
	for i := range b.Lanes {
		b.Lanes[i] = planetest.RandomLanes(g.Rand) * uint64(min(g.IntN(4), 1))
		g.expectColumn(p, (b.FirstWord()+i)*vm.Lanes, b.Lanes[i], b.Column(i))
	}
	g.blocks[b] = true
	g.writer.Block(b)
}

// isStoredBelow reports whether the planes are right up to an index.
func (g *rig) isStoredBelow(end int) bool {
	row := make([]float64, end)
	for p, visible := range g.planes.Visible {
		visible.Read(row, 0, 1)
		if !slices.Equal(row, g.want[p][:end]) {
			return false
		}
	}
	return true
}

func TestAReaderSeesTheLastValueOfEachCell(t *testing.T) {
	for seed := range uint64(8) {
		g := newRig(t, seed, seed&1 != 0, seed&2 != 0)
		for round, count := range []int{3, 300, 0, 12, 30, 300, 8, 30, 30} {
			g.send(count)
			if got := planetest.Woken(g.waker, length); !slices.Equal(got, g.senders) {
				t.Fatalf("seed %d, round %d: other cells woke than had sent", seed, round)
			}
			for word := g.IntN(20); word < length/vm.Lanes-10; word += 1 + g.IntN(20) {
				g.writer.Through(word)
				if !g.isStoredBelow((word + 1) * vm.Lanes) {
					t.Fatalf("seed %d, round %d: a value is wrong up to word %d", seed, round, word)
				}
			}
			g.writer.EndRound()
			if !g.isStoredBelow(length) || len(g.blocks) > 0 {
				t.Fatalf("seed %d, round %d: a value is wrong at the end, or %d blocks were not recycled", seed, round, len(g.blocks))
			}
		}
	}
}

func TestABlockIsPrefetchedAndStoredOnlyWhenItsReaderComes(t *testing.T) {
	g := newRig(t, 0, false, true)
	for _, number := range []int{3, 0} {
		b := &plane.Block{Number: number, Uniform: &vm.Column{7}, Lanes: [vm.BlockWords]uint64{1}}
		g.blocks[b] = true
		g.writer.Block(b)
	}
	g.writer.Commit()
	cells := g.planes.Visible[0].Numbers
	far := &cells[3*plane.BlockCells]
	g.writer.Through(3*vm.BlockWords - 1)
	if upcoming := g.writer.Upcoming(); cells[0] != 7 || *far != 0 || len(upcoming) != 1 || &upcoming[0].To[0] != far {
		t.Fatalf("got %v near and %v far with %d moves to come, want 7, 0 and the far one", cells[0], *far, len(upcoming))
	}
	g.writer.Through(3 * vm.BlockWords)
	if *far != 7 {
		t.Errorf("got %v once the reader is there, want 7", *far)
	}
}

func TestABagSumsUpOneRound(t *testing.T) {
	g := newRig(t, 0, false, true, vm.BagRoles[:]...)
	for range 6 {
		g.send(60)
		for index := range length {
			var got []float64
			for _, role := range vm.BagRoles {
				got = append(got, g.planes.Role(role)[0].At(index))
			}
			sent, want := g.sent[index], []float64{0}
			if len(sent) > 0 {
				sum := 0.0
				for _, x := range sent {
					sum += x
				}
				want = []float64{float64(len(sent)), sum, slices.Min(sent), slices.Max(sent), sent[0], sent[len(sent)-1]}
			}
			if !slices.Equal(got[:len(want)], want) {
				t.Fatalf("cell %d sent %v: got the bag %v, want %v", index, sent, got, want)
			}
		}
		g.writer.EndRound()
	}
}
