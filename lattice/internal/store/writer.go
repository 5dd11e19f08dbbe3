// Package store makes the values that cells send visible to their neighbours. It alone decides
// when a value reaches its plane.
//
// A cell ends up with the last value that it was given, but stores are made late where that is
// cheaper. Those of columns are collected, so that one kernel call makes many. In a large tile those
// of blocks are deferred until just before a neighbour reads them, so that they are then in the cache.
package store

import (
	"math"
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/wake"
)

// mostMoves keeps the list of moves in the cache.
const mostMoves = 128

// A Config is what a Writer works with.
type Config struct {
	Planes *plane.Set
	// Senders is told of every cell that gets a value.
	Senders *wake.Waker
	Kernels vm.Kernels
	// Recycle gets each block back once it has been stored.
	Recycle func(*plane.Block)
	// Defers is set if the planes are too large for the cache.
	Defers bool
}

// A Writer takes the values of a round, and then serves its readers. The calls of a round are:
// any number of Cell, Word, Span, Batch and Block; Commit; any number of Through; and EndRound.
//
// The column of a Word or a Span must not change before Commit.
type Writer struct {
	visible []*plane.Plane
	senders *wake.Waker
	kernels vm.Kernels
	recycle func(*plane.Block)
	// moves are the stores that the next kernel call makes; moved, the blocks that are done with after it.
	moves []vm.Move
	moved []*plane.Block

	defers   bool
	deferred deferred
	// bags is nil if no rule looks into one.
	bags *bags
	// committed is kept only to assert the order of calls.
	committed bool
}

// NewWriter returns a writer with nothing to store.
func NewWriter(c Config) *Writer {
	return &Writer{
		visible: c.Planes.Visible, senders: c.Senders, kernels: c.Kernels, recycle: c.Recycle, defers: c.Defers,
		moves: make([]vm.Move, 0, mostMoves), bags: newBags(c.Planes),
	}
}

// KeepsBags reports whether a value leaves a trace even in a plane that has it already.
func (w *Writer) KeepsBags() bool { return w.bags != nil }

// Cell stores one value in the visible plane with the number p.
func (w *Writer) Cell(p, index int, x float64) {
	w.follow(p, index>>6)
	w.apply()
	w.visible[p].Set(index, x)
	w.senders.Add(index)
	if w.bags != nil {
		w.bags.add(p, index, x)
	}
}

// Word stores some lanes of a column in a word.
func (w *Writer) Word(p, word int, lanes uint64, values *vm.Column) {
	w.follow(p, word)
	w.move(w.visible[p], word*vm.Lanes, lanes, values)
	w.senders.AddWord(word, lanes)
	if w.bags != nil {
		w.bags.addColumn(p, word*vm.Lanes, lanes, values)
	}
}

// Span stores some lanes of a column from any index on.
func (w *Writer) Span(p, index int, lanes uint64, values *vm.Column) {
	const leastMoved = 12 // Fewer lanes are cheaper one by one.
	w.follow(p, index>>6)
	w.follow(p, (index+vm.Lanes-1)>>6)
	if to := w.visible[p]; bits.OnesCount64(lanes) >= leastMoved {
		w.move(to, index, lanes, values)
	} else {
		w.apply()
		for rest := lanes; rest != 0; rest &= rest - 1 {
			lane := bits.TrailingZeros64(rest) & 63
			to.Set(index+lane, values[lane])
		}
	}
	w.senders.AddFrom(index, lanes)
	if w.bags != nil {
		w.bags.addColumn(p, index, lanes, values)
	}
}

// Batch stores some lanes of a column in strips that lie anywhere.
func (w *Writer) Batch(p int, batch *bitmap.Batch, lanes uint64, values *vm.Column) {
	for i := 0; w.deferred.open && i < len(batch.Strips); i++ {
		w.follow(p, int(batch.Strips[i]>>3))
	}
	w.apply()
	w.visible[p].Scatter(&batch.Strips, lanes, values)
	w.senders.AddBatch(batch, lanes)
	for ; w.bags != nil && lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) & 63
		w.bags.add(p, batch.Index(lane), values[lane])
	}
}

// Block stores a block, and keeps it until it is recycled.
func (w *Writer) Block(b *plane.Block) {
	w.follow(b.Plane, b.FirstWord())
	if w.defers {
		w.deferred.add(b, len(w.visible))
	} else {
		w.moveBlock(b)
	}
	w.senders.AddWords(b.FirstWord(), b.Lanes[:])
	for i := 0; w.bags != nil && i < len(b.Lanes); i++ {
		w.bags.addColumn(b.Plane, (b.FirstWord()+i)*vm.Lanes, b.Lanes[i], b.Column(i))
	}
}

// Commit ends the values of a round. All are then stored, but for the deferred blocks.
func (w *Writer) Commit() {
	w.settle()
	if w.deferred.open {
		slices.Sort(w.deferred.numbers)
	}
	if invariant.Enabled {
		w.committed = true
	}
}

// Through makes all stores up to a word, so that cells can read that far.
func (w *Writer) Through(word int) {
	if invariant.Enabled {
		invariant.Assert(w.committed, "the planes are read before Commit")
	}
	if w.deferred.open && w.deferred.frontier <= word {
		w.advance(word)
	}
}

// Flush makes all stores.
func (w *Writer) Flush() { w.Through(math.MaxInt) }

// Upcoming returns the stores that Through will make next, so that their memory can be prefetched.
func (w *Writer) Upcoming() []vm.Move { return w.moves }

// EndRound makes all stores, and empties the bags.
func (w *Writer) EndRound() {
	w.Flush()
	if w.bags != nil {
		w.bags.empty()
	}
	if invariant.Enabled {
		invariant.Assert(len(w.moves)+len(w.moved) == 0 && w.deferred.isEmpty(), "stores are left after a round")
		w.committed = false
	}
}

// follow comes before each store. It lists the moves of a deferred block for the same word, which must not come later.
func (w *Writer) follow(p, word int) {
	if invariant.Enabled {
		invariant.Assert(!w.committed, "a value comes after Commit")
	}
	if w.deferred.open {
		w.undefer(p, word)
	}
}
