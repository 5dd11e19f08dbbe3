package bitmap

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
)

// A Waker finds the cells that a round wakes, in time proportional to the cells that send.
type Waker struct {
	spread  *Spread
	kernels vm.Kernels
	// inside has the cells that can be woken; ragged, a bit for each of its words that is not full.
	inside, ragged Bitmap
	// Those that have sent are in runs of full words, of which run is the last; in other words; or alone.
	runs      []run
	run       run
	fullWords int
	sent      []Word
	cells     []int32
	// sentBits is room for sent as a bitmap, made for the first dense round.
	sentBits Bitmap
	// Woken has cells that wake without a send.
	Woken Sparse
	table *stripTable
}

// NewWaker returns a waker of the cells inside.
func NewWaker(spread *Spread, inside Bitmap, k vm.Kernels) Waker {
	w := Waker{spread: spread, kernels: k, inside: inside, ragged: New(len(inside)), Woken: NewSparse(64 * len(inside))}
	for word, places := range inside {
		if ^places != 0 {
			w.ragged.Flip(word)
		}
	}
	return w
}

// AddWord notes that some of the 64 places of a word have sent.
func (w *Waker) AddWord(word int, places uint64) {
	switch {
	case ^places != 0:
		w.addPart(word, places)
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
			if i++; words[start] != 0 {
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
		w.runs, w.fullWords = append(w.runs, w.run), w.fullWords+w.run.end-w.run.start
	}
	w.run = run{}
}

func (w *Waker) addPart(word int, places uint64) {
	if len(w.sent) == cap(w.sent) {
		w.sent = slices.Grow(w.sent, max(len(w.sent), min(len(w.inside), 1<<12))) // Slower growth would leave much garbage.
	}
	w.sent = w.sent[:len(w.sent)+1]
	last := &w.sent[len(w.sent)-1]
	last.Index, last.Lanes = word, places
}

// Add notes that a place has sent.
func (w *Waker) Add(place int) { w.cells = append(w.cells, int32(place)) }

// AddFrom notes that some of the 64 places that start at any place have sent.
func (w *Waker) AddFrom(place int, places uint64) {
	if low := places << (place & 63); low != 0 {
		w.AddWord(place>>6, low)
	}
	if high := places >> 1 >> (^place & 63); high != 0 {
		w.AddWord(place>>6+1, high)
	}
}

// WakeWords ends a round. It fills an empty list with the words of the cells that wake, in order.
func (w *Waker) WakeWords(list []Word) []Word {
	if w.endRun(); w.isDense() {
		list = w.pull(list)
	} else {
		list = w.push(list)
	}
	w.runs, w.fullWords, w.sent, w.cells = w.runs[:0], 0, w.sent[:0], w.cells[:0]
	return list
}

// isDense reports whether looking at every word is cheaper than spreading each send.
func (w *Waker) isDense() bool {
	shifts := len(w.spread.distances)
	pushing := (len(w.sent)+len(w.cells))*(5*shifts+24*len(w.spread.reaches)) + w.fullWords*(2*len(w.spread.reaches)+16)
	return pushing >= len(w.inside)*(shifts+8)
}

// push spreads each word that has sent.
func (w *Waker) push(list []Word) []Word {
	for _, place := range w.cells {
		w.addPart(int(place>>6), 1<<(place&63))
	}
	words := uint(len(w.inside))
	for i := range w.spread.reaches {
		r := &w.spread.reaches[i]
		for _, run := range w.runs {
			first, last := run.start+r.words, run.end+r.words
			if w.Woken.fill(max(first+1, 0), min(last, int(words))); uint(first) < words {
				w.Woken.AddWord(first, r.full[0])
			}
			if uint(last) < words {
				w.Woken.AddWord(last, r.full[1])
			}
		}
		for _, sent := range w.sent {
			low, high := r.of(sent.Lanes)
			word := sent.Index + r.words
			if uint(word) < words && low != 0 {
				w.Woken.AddWord(word, low)
			}
			if word++; uint(word) < words && high != 0 {
				w.Woken.AddWord(word, high)
			}
		}
	}
	list = w.Woken.Drain(list)
	kept := list[:0]
	for _, woken := range list {
		// A word with no cell inside must go: its neighbours may lie outside the plane.
		if w.ragged.Has(woken.Index) {
			if woken.Lanes &= w.inside[woken.Index]; woken.Lanes == 0 {
				continue
			}
		}
		kept = append(kept, woken)
	}
	return kept
}
