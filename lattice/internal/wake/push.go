package wake

import "github.com/celldevs/celldevs/internal/vm"

// push spreads each word that has sent.
func (w *Waker) push(list []vm.Word) []vm.Word {
	for _, index := range w.cells {
		w.addPart(int(index>>6), 1<<(index&63))
	}
	words := uint(len(w.inside))
	for i := range w.spread.reaches {
		r := &w.spread.reaches[i]
		for _, run := range w.runs {
			first, last := run.start+r.words, run.end+r.words
			w.woken.AddFullWords(max(first+1, 0), min(last, int(words)))
			if uint(first) < words {
				w.woken.AddWord(first, r.full[0])
			}
			if uint(last) < words {
				w.woken.AddWord(last, r.full[1])
			}
		}
		for _, sent := range w.sent {
			low, high := r.of(sent.Lanes)
			word := sent.Index + r.words
			if uint(word) < words && low != 0 {
				w.woken.AddWord(word, low)
			}
			word++
			if uint(word) < words && high != 0 {
				w.woken.AddWord(word, high)
			}
		}
	}
	list = w.woken.Drain(list)
	kept := list[:0]
	for _, woken := range list {
		// A word with no cell inside must go: its neighbours may lie outside the plane.
		if w.ragged.Has(woken.Index) {
			woken.Lanes &= w.inside[woken.Index]
			if woken.Lanes == 0 {
				continue
			}
		}
		kept = append(kept, woken)
	}
	return kept
}
