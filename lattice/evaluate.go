package lattice

import (
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
)

// leastWordStrips is the number of woken strips from which a word is evaluated as it lies.
// The strips of emptier words are gathered into fuller batches, which gains less with bytes.
func (t *tile) leastWordStrips() int {
	if t.visible[0].Numbers == nil {
		return 3
	}
	return 6
}

// A gathering collects the woken cells of one zone. Its batch is being filled with scattered strips.
type gathering struct {
	bitmap.Batch
	program vm.Program
	lanes   uint64
	strips  uint
	listed  bool
	// words are those that are evaluated as they lie.
	words []vm.Word
	// columns are where sweeps leave the values of each slot, once any has been aimed. That was the last, if aimed is set.
	columns []*pending.Columns
	aimed   bool
}

// occupiedStrips has the top bit of each byte of lanes that is not zero.
func occupiedStrips(lanes uint64) uint64 {
	const low7 = 0x7f7f7f7f7f7f7f7f
	return (lanes&low7 + low7 | lanes) &^ low7
}

// areDense reports whether the words are dense on the whole. Gathering the odd ragged one would cost more than it saves.
func (t *tile) areDense(words []vm.Word) bool {
	strips := 0
	for i := 0; i < len(words); i += 4 { // A sample will do.
		strips += bits.OnesCount64(occupiedStrips(words[i].Lanes))
	}
	return strips >= t.leastWordStrips()*((len(words)+3)/4)
}

func (t *tile) evaluateWoken() {
	t.gatherStrips()
	for rest := t.words; len(rest) > 0; {
		words := rest[:nextSweep(rest)]
		rest = rest[len(words):]
		t.showThrough(words[len(words)-1].Index + t.wordsReached)
		if t.zones.ofWord == nil && t.areDense(words) {
			t.sweep(&t.zones.gatherings[t.zones.sole], words)
			continue
		}
		for _, w := range words {
			t.gatherWord(w.Index, w.Lanes)
		}
	}
	t.finishGatherings()
}

func (t *tile) finishGatherings() {
	for _, g := range t.zones.started {
		if g.listed = false; g.strips > 0 {
			t.flush(g)
		}
		t.sweepGathered(g)
	}
	t.zones.started = t.zones.started[:0]
}

func (t *tile) sweepGathered(g *gathering) {
	for rest := g.words; len(rest) > 0; {
		n := nextSweep(rest)
		t.sweep(g, rest[:n])
		rest = rest[n:]
	}
	g.words = g.words[:0]
}

// gatherWord hands the woken cells of a word to their zones.
func (t *tile) gatherWord(word int, lanes uint64) {
	for lanes != 0 {
		zone, zoned := t.zones.sole, lanes
		if t.zones.ofWord != nil {
			zone, zoned = t.zones.first(word, lanes)
		}
		t.gather(&t.zones.gatherings[zone], word, zoned)
		lanes &^= zoned
	}
}

func (t *tile) gather(g *gathering, word int, lanes uint64) {
	t.zones.start(g)
	if bits.OnesCount64(occupiedStrips(lanes)) >= t.leastWordStrips() {
		if n := len(g.words); n >= vm.BlockWords && groupOf(g.words[n-1].Index) != groupOf(word) {
			t.sweepGathered(g)
		}
		g.words = append(g.words, vm.Word{Index: word, Lanes: lanes})
		return
	}
	for occupied := occupiedStrips(lanes); occupied != 0; occupied &= occupied - 1 {
		strip := bits.TrailingZeros64(occupied) >> 3
		g.Strips[g.strips&7] = int32(word<<3 + strip)
		g.lanes |= lanes >> (strip * 8 & 63) & 0xff << (g.strips * 8 & 63)
		if g.strips++; g.strips == uint(len(g.Strips)) {
			t.flush(g)
		}
	}
}

// gatherStrips evaluates the strips of a round in which only a few cells have sent.
func (t *tile) gatherStrips() {
	if t.zones.ofWord != nil {
		for _, s := range t.strips {
			t.gatherWord(int(s.Index>>3), uint64(s.Lanes)<<(s.Index&7*8))
		}
		return
	}
	g := &t.zones.gatherings[t.zones.sole]
	for strips := range slices.Chunk(t.strips, len(g.Strips)) {
		var lanes uint64
		for i := len(strips) - 1; i >= 0; i-- {
			g.Strips[i&7], lanes = strips[i].Index, lanes<<8|uint64(strips[i].Lanes)
		}
		g.lanes, g.strips = lanes, uint(len(strips))
		t.flush(g)
	}
}

func (t *tile) flush(g *gathering) {
	for i := g.strips; i < uint(len(g.Strips)); i++ {
		g.Strips[i] = g.Strips[0]
	}
	t.evaluate(g.program, &g.Batch, g.lanes)
	g.lanes, g.strips = 0, 0
}

// evaluate runs the local function of some lanes, and hands the results that are changes to the delay function.
func (t *tile) evaluate(program vm.Program, batch *bitmap.Batch, lanes uint64) {
	t.batch = batch
	t.evaluations += int64(bits.OnesCount64(lanes))
	slots := t.machine.Run(program, &batch.Strips, lanes)
	if t.faults.Fault() != nil {
		return // The other cells are still evaluated, to find the first that fails.
	}
	for i := range slots {
		if slots[i].Changed != 0 {
			t.hold(&slots[i])
		}
	}
}

// alone returns a batch and a lane for one cell.
func (t *tile) alone(place int) (*bitmap.Batch, uint64) {
	t.whole.SetWord(place >> 6)
	return &t.whole, 1 << (place & 63)
}
