package wake

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
)

// pull spreads the whole bitmap of those that have sent.
func (w *Waker) pull(list []vm.Word) []vm.Word {
	if w.sentBits == nil {
		w.sentBits = make(bitmap.Bitmap, len(w.inside)+1)
	}
	sent := w.sentBits
	for _, run := range w.runs {
		for i, words := 0, sent[run.start:run.end]; i < len(words); i++ {
			words[i] = ^uint64(0)
		}
	}
	for _, word := range w.sent {
		sent[word.Index] |= word.Lanes
	}
	for _, index := range w.cells {
		sent[index>>6] |= 1 << (index & 63)
	}
	list = slices.Grow(list, len(w.inside)+1)
	all := w.woken.DrainBits()
	const stretch = 1024 // words, which stay in the cache for all distances
	for first := 0; first < len(w.inside); first += stretch {
		inside := w.inside[first:min(first+stretch, len(w.inside))]
		woken := all[first:][:len(inside)]
		if len(inside) < leastShiftedWords {
			w.spreadByWord(woken, first)
		} else {
			w.spreadByDistance(woken, first)
		}
		list = appendWords(list, first, woken, sent[first:], inside)
		clear(woken)
	}
	clear(sent)
	return list
}

// leastShiftedWords is the number from which a call for each distance pays.
const leastShiftedWords = 32

// spreadByDistance adds to the words from first on the cells that sentBits wake.
func (w *Waker) spreadByDistance(woken bitmap.Bitmap, first int) {
	for _, d := range w.spread.distances {
		// Cells that would come from outside the plane are not inside.
		from := first<<6 - d
		if low, high := max(0, -(from>>6)), min(len(woken), len(w.inside)-from>>6); low < high {
			w.kernels.OrShifted(woken[low:high], w.sentBits[from>>6+low:], uint(from&63))
		}
	}
}

// spreadByWord does the same, but passes over the words that have all sent.
func (w *Waker) spreadByWord(woken bitmap.Bitmap, first int) {
	sent := w.sentBits
	for i, lanes := range woken {
		if w.inside[first+i]&^sent[first+i] == 0 {
			continue
		}
		for _, d := range w.spread.distances {
			from := (first+i)<<6 - d
			lanes |= sent[from>>6]>>(from&63) | sent[from>>6+1]<<1<<(^from&63)
		}
		woken[i] = lanes
	}
}

// appendWords lists the cells inside that are in either of two sets. The list has room for a word more than it can need.
func appendWords(list []vm.Word, first int, a, b, inside bitmap.Bitmap) []vm.Word {
	a, b = a[:len(inside)], b[:len(inside)]
	n := len(list)
	list = list[:cap(list)]
	for i, wanted := range inside {
		lanes := (a[i] | b[i]) & wanted
		list[n].Index, list[n].Lanes = first+i, lanes
		if lanes != 0 {
			n++
		}
	}
	return list[:n]
}
