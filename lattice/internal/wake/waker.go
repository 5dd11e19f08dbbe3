// Package wake finds the cells that a round must evaluate: those that list as a neighbour any that has sent.
package wake

import (
	"math/bits"
	"slices"
	"unsafe"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
)

// A Waker finds the cells that a round wakes, in time proportional to the cells that send.
type Waker struct {
	spread  *Spread
	kernels vm.Kernels
	// inside has the cells that can be woken; ragged, a bit for each of its words that is not full.
	inside, ragged bitmap.Bitmap
	// Those that have sent are in runs of full words, of which run is the last; in other words; or alone.
	runs      []run
	run       run
	fullWords int
	sent      []vm.Word
	cells     []int32
	// sentBits is room for sent as a bitmap, made for the first dense round.
	sentBits bitmap.Bitmap
	// woken has the cells that are known to wake.
	woken  bitmap.Sparse
	table  *stripTable
	result Cells
}

// Cells are those that a round has woken. Either Words or Strips has them all.
type Cells struct {
	// Words are in order.
	Words []vm.Word
	// Strips are in no order.
	Strips []Strip
}

// Count returns the number of cells.
func (c *Cells) Count() (n int) {
	for _, w := range c.Words {
		n += bits.OnesCount64(w.Lanes)
	}
	for _, s := range c.Strips {
		n += bits.OnesCount8(s.Lanes)
	}
	return n
}

// Remove takes a cell out of the Words.
func (c *Cells) Remove(index int) {
	if i, ok := slices.BinarySearchFunc(c.Words, index>>6, func(w vm.Word, word int) int { return w.Index - word }); ok {
		c.Words[i].Lanes &^= 1 << (index & 63)
	}
}

// Bytes estimates the memory that a waker takes for planes of a given length.
func Bytes(planeLength int) int64 {
	const perWord = 3*8 + unsafe.Sizeof(vm.Word{}) // inside, sentBits, woken and the result
	return int64(planeLength/vm.Lanes)*int64(perWord) + int64(unsafe.Sizeof(stripTable{}))
}

// NewWaker returns a waker of the cells inside.
func NewWaker(spread *Spread, inside bitmap.Bitmap, k vm.Kernels) *Waker {
	w := &Waker{spread: spread, kernels: k, inside: inside, ragged: bitmap.New(len(inside)), woken: bitmap.NewSparse(64 * len(inside))}
	for word, lanes := range inside {
		if ^lanes != 0 {
			w.ragged.Flip(word)
		}
	}
	return w
}

// AddWord notes that some of the 64 cells of a word have sent.
func (w *Waker) AddWord(word int, lanes uint64) {
	switch {
	case ^lanes != 0:
		w.addPart(word, lanes)
	case word == w.run.end:
		w.run.end++
	case word < w.run.start || word > w.run.end:
		w.endRun()
		w.run = run{word, word + 1}
	}
}

// AddWords is AddWord for each word from first on.
func (w *Waker) AddWords(first int, words []uint64) {
	for i := 0; i < len(words); {
		start := i
		for i < len(words) && ^words[i] == 0 {
			i++
		}
		switch {
		case i == start:
			i++
			if words[start] != 0 {
				w.addPart(first+start, words[start])
			}
		case first+start == w.run.end:
			w.run.end = first + i
		case first+start < w.run.start || first+i > w.run.end:
			w.endRun()
			w.run = run{first + start, first + i}
		}
	}
}

// A run is the full words from start up to, but not including, end.
type run struct{ start, end int }

func (w *Waker) endRun() {
	if w.run.end > w.run.start {
		w.runs = append(w.runs, w.run)
		w.fullWords += w.run.end - w.run.start
	}
	w.run = run{}
}

func (w *Waker) addPart(word int, lanes uint64) {
	if len(w.sent) == cap(w.sent) {
		w.sent = slices.Grow(w.sent, max(len(w.sent), min(len(w.inside), 1<<12))) // Slower growth would leave much garbage.
	}
	w.sent = w.sent[:len(w.sent)+1]
	last := &w.sent[len(w.sent)-1]
	last.Index, last.Lanes = word, lanes
}

// Add notes that a cell has sent.
func (w *Waker) Add(index int) { w.cells = append(w.cells, int32(index)) }

// AddBatch notes that some lanes of a batch have sent.
func (w *Waker) AddBatch(batch *bitmap.Batch, lanes uint64) {
	// Cells that are few enough to wake one by one keep a round scattered.
	const mostAlone = 24
	if bits.OnesCount64(lanes) > mostAlone {
		batch.AddTo(w, lanes)
		return
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		w.Add(batch.Index(bits.TrailingZeros64(lanes)))
	}
}

// AddFrom notes that some of the 64 cells that start at any index have sent.
func (w *Waker) AddFrom(index int, lanes uint64) {
	if low := lanes << (index & 63); low != 0 {
		w.AddWord(index>>6, low)
	}
	if high := lanes >> 1 >> (^index & 63); high != 0 {
		w.AddWord(index>>6+1, high)
	}
}

// WakeBatch wakes some lanes of a batch that have not sent, and so none of their neighbours.
func (w *Waker) WakeBatch(batch *bitmap.Batch, lanes uint64) { batch.AddTo(&w.woken, lanes) }

// Wake ends a round, and returns the cells that wake, valid until the next. It lists them as strips
// if the senders were few and scattered, unless the caller wants words.
func (w *Waker) Wake(wantsWords bool) *Cells {
	c := &w.result
	c.Words, c.Strips = c.Words[:0], nil
	if !wantsWords && w.isScattered() {
		c.Strips = w.wakeStrips()
	} else {
		c.Words = w.wakeWords(c.Words)
	}
	if invariant.Enabled {
		w.check()
	}
	return c
}

// check asserts that the cells that woke are inside, each once, and that the next round starts afresh.
func (w *Waker) check() {
	last := -1
	for _, word := range w.result.Words {
		invariant.Assert(word.Index > last && word.Lanes != 0, "word %d woke after word %d, with the lanes %#x", word.Index, last, word.Lanes)
		invariant.Assert(word.Lanes&^w.inside[word.Index] == 0, "word %d woke outside the tile", word.Index)
		last = word.Index
	}
	seen := map[int32]bool{}
	for _, strip := range w.result.Strips {
		invariant.Assert(!seen[strip.Index], "strip %d woke twice", strip.Index)
		invariant.Assert(uint64(strip.Lanes)&^w.inside.Strip(strip.Index) == 0, "strip %d woke outside the tile", strip.Index)
		seen[strip.Index] = true
	}
	invariant.Assert(w.woken.IsEmpty() && len(w.cells)+len(w.sent)+len(w.runs) == 0, "senders are left after a round")
}

// wakeWords ends a round. It fills an empty list with the words of the cells that wake, in order.
func (w *Waker) wakeWords(list []vm.Word) []vm.Word {
	w.endRun()
	if w.isDense() {
		list = w.pull(list)
	} else {
		list = w.push(list)
	}
	w.runs, w.sent, w.cells = w.runs[:0], w.sent[:0], w.cells[:0]
	w.fullWords = 0
	return list
}

// isDense reports whether looking at every word is cheaper than spreading each send.
func (w *Waker) isDense() bool {
	shifts := len(w.spread.distances)
	pushing := (len(w.sent)+len(w.cells))*(5*shifts+24*len(w.spread.reaches)) + w.fullWords*(2*len(w.spread.reaches)+16)
	return pushing >= len(w.inside)*(shifts+8)
}
