package evaluate

import (
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/wake"
)

// A collector holds woken cells of one zone until there are enough to run.
type collector struct {
	program vm.Program
	isBusy  bool
	// batch is being filled with scattered strips; it has so many, with these lanes.
	batch  bitmap.Batch
	strips uint
	lanes  uint64
	// words are those that will run as they lie.
	words []vm.Word
	// columns are where the program leaves the values of each slot, once it has run on a whole block.
	// They are in the order of that block if byBlock is set, and else in that of the words that run.
	columns []*plane.Columns
	byBlock bool
}

// strips evaluates those of a round in which only a few cells have sent.
func (e *Evaluator) strips(all []wake.Strip) {
	e.writer.Flush()
	sole, undivided := e.zones.Sole()
	if !undivided {
		for _, s := range all {
			e.collect(int(s.Index>>3), uint64(s.Lanes)<<(s.Index&7*8))
		}
		return
	}
	c := &e.collectors[sole]
	for strips := range slices.Chunk(all, len(c.batch.Strips)) {
		var lanes uint64
		for i := len(strips) - 1; i >= 0; i-- {
			c.batch.Strips[i&7] = strips[i].Index
			lanes = lanes<<8 | uint64(strips[i].Lanes)
		}
		c.lanes, c.strips = lanes, uint(len(strips))
		e.runStrips(c)
	}
}

// collect hands the woken cells of a word to the collectors of their zones.
func (e *Evaluator) collect(word int, lanes uint64) {
	for lanes != 0 {
		zone, own := e.zones.First(word, lanes)
		lanes &^= own
		c := &e.collectors[zone]
		if !c.isBusy {
			c.isBusy = true
			e.busy = append(e.busy, c)
		}
		occupied := bitmap.OccupiedStrips(own)
		if bits.OnesCount64(occupied) >= e.leastStrips {
			e.collectWord(c, word, own)
			continue
		}
		for ; occupied != 0; occupied &= occupied - 1 {
			strip := bits.TrailingZeros64(occupied) >> 3
			c.batch.Strips[c.strips&7] = int32(word<<3 + strip)
			c.lanes |= own >> (strip * 8 & 63) & 0xff << (c.strips * 8 & 63)
			c.strips++
			if c.strips == uint(len(c.batch.Strips)) {
				e.runStrips(c)
			}
		}
	}
}

func (e *Evaluator) collectWord(c *collector, word int, lanes uint64) {
	if n := len(c.words); n >= vm.BlockWords && plane.BlockOf(c.words[n-1].Index) != plane.BlockOf(word) {
		e.runWords(c)
	}
	c.words = append(c.words, vm.Word{Index: word, Lanes: lanes})
}

func (e *Evaluator) emptyCollectors() {
	for _, c := range e.busy {
		c.isBusy = false
		if c.strips > 0 {
			e.runStrips(c)
		}
		e.runWords(c)
	}
	e.busy = e.busy[:0]
}

func (e *Evaluator) runStrips(c *collector) {
	// The machine reads all strips, whatever the lanes.
	for i := c.strips; i < uint(len(c.batch.Strips)); i++ {
		c.batch.Strips[i] = c.batch.Strips[0]
	}
	e.batch(c.program, &c.batch, c.lanes)
	c.lanes, c.strips = 0, 0
}

func (e *Evaluator) runWords(c *collector) {
	for rest := c.words; len(rest) > 0; {
		n := nextRun(rest)
		e.words(c, rest[:n])
		rest = rest[n:]
	}
	c.words = c.words[:0]
}
