package bitmap

import "slices"

// pull spreads the whole bitmap of those that have sent.
func (w *Waker) pull(list []Word) []Word {
	if w.sentBits == nil {
		w.sentBits = make(Bitmap, len(w.inside)+1)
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
	for _, place := range w.cells {
		sent[place>>6] |= 1 << (place & 63)
	}
	list = slices.Grow(list, len(w.inside)+1)
	const stretch = 1024 // words, which stay in the cache for all distances
	for first := 0; first < len(w.inside); first += stretch {
		inside := w.inside[first:min(first+stretch, len(w.inside))]
		woken := w.Woken.words[first:][:len(inside)]
		if len(inside) < leastShiftedWords {
			w.spreadByWord(woken, first)
		} else {
			w.spreadByDistance(woken, first)
		}
		list = appendWords(list, first, woken, sent[first:], inside)
		clear(woken)
	}
	clear(sent)
	clear(w.Woken.summary)
	clear(w.Woken.top)
	return list
}

// leastShiftedWords is the number from which a call for each distance pays.
const leastShiftedWords = 32

// spreadByDistance adds to the words from first on the places that sentBits wake.
func (w *Waker) spreadByDistance(woken Bitmap, first int) {
	for _, d := range w.spread.distances {
		// Places that would come from outside the plane are not inside.
		from := first<<6 - d
		if low, high := max(0, -(from>>6)), min(len(woken), len(w.inside)-from>>6); low < high {
			w.kernels.OrShifted(woken[low:high], w.sentBits[from>>6+low:], uint(from&63))
		}
	}
}

// spreadByWord does the same, but passes over the words that have all sent.
func (w *Waker) spreadByWord(woken Bitmap, first int) {
	sent := w.sentBits
	for i, places := range woken {
		if w.inside[first+i]&^sent[first+i] == 0 {
			continue
		}
		for _, d := range w.spread.distances {
			from := (first+i)<<6 - d
			places |= sent[from>>6]>>(from&63) | sent[from>>6+1]<<1<<(^from&63)
		}
		woken[i] = places
	}
}

// appendWords lists the places inside that are in either of two sets. The list has room for a word more than it can need.
func appendWords(list []Word, first int, a, b, inside Bitmap) []Word {
	n, a, b := len(list), a[:len(inside)], b[:len(inside)]
	list = list[:cap(list)]
	for i, wanted := range inside {
		places := (a[i] | b[i]) & wanted
		if list[n].Index, list[n].Lanes = first+i, places; places != 0 {
			n++
		}
	}
	return list[:n]
}
