package bitmap

import "slices"

// A Waker finds the cells that a round wakes, in time proportional to the cells that send.
type Waker struct {
	spread *Spread
	// inside has the cells that can be woken; ragged, a bit for each of its words that is not full.
	inside, ragged Bitmap
	sent           []Word
	// sentBits is room for sent as a bitmap, made for the first dense round.
	sentBits Bitmap
	// Woken has cells that wake without a send.
	Woken Sparse
	table *smallTable
	slots []uint16
}

// NewWaker returns a waker of the cells inside.
func NewWaker(spread *Spread, inside Bitmap) Waker {
	w := Waker{spread: spread, inside: inside, ragged: New(len(inside)), Woken: NewSparse(64 * len(inside))}
	for word, places := range inside {
		if ^places != 0 {
			w.ragged.Flip(word)
		}
	}
	return w
}

// AddWord notes that some of the 64 places of a word have sent.
func (w *Waker) AddWord(word int, places uint64) {
	w.sent = append(w.sent, Word{})
	last := &w.sent[len(w.sent)-1]
	last.Index, last.Lanes = word, places
}

// Add notes that a place has sent.
func (w *Waker) Add(place int) { w.AddWord(place>>6, 1<<(place&63)) }

// AddFrom notes that some of the 64 places that start at any place have sent.
func (w *Waker) AddFrom(place int, places uint64) {
	w.AddWord(place>>6, places<<(place&63))
	w.AddWord(place>>6+1, places>>1>>(^place&63))
}

// A round is dense if there is a send for one word in denseShare.
const denseShare = 4

// Wake ends a round. It reuses list for the words of the cells that wake, which are in order if that is asked for.
func (w *Waker) Wake(list []Word, inOrder bool) []Word {
	switch list = list[:0]; {
	case len(w.sent)*denseShare >= len(w.inside):
		list = w.pull(list)
	case inOrder || 2*len(w.sent)*len(w.spread.reaches) >= len(smallTable{}) || !w.Woken.isEmpty():
		list = w.trim(w.push(list))
	default:
		list = w.trim(w.merge(list))
	}
	w.sent = w.sent[:0]
	return list
}

// push spreads each word that has sent.
func (w *Waker) push(list []Word) []Word {
	words := uint(len(w.inside))
	for i := range w.spread.reaches {
		r := &w.spread.reaches[i]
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
	return w.Woken.Drain(list)
}

// A smallTable finds a word in a list by its index. It has 1 more than the word's place there, or 0.
type smallTable [1 << tableBits]uint16

const tableBits = 13

// merge is push for a few sends in a large plane, whose bitmap would not be in the cache.
func (w *Waker) merge(list []Word) []Word {
	if w.table == nil {
		w.table = new(smallTable)
	}
	table, words := w.table, uint(len(w.inside))
	add := func(word int, lanes uint64) {
		for slot := uint32(word) * 0x9e3779b9 >> (32 - tableBits); ; slot = (slot + 1) % (1 << tableBits) {
			if table[slot] == 0 {
				list, w.slots = append(list, Word{Index: word, Lanes: lanes}), append(w.slots, uint16(slot))
				table[slot] = uint16(len(list))
				return
			}
			if known := &list[table[slot]-1]; known.Index == word {
				known.Lanes |= lanes
				return
			}
		}
	}
	for _, sent := range w.sent {
		for i := range w.spread.reaches {
			r := &w.spread.reaches[i]
			low, high := r.of(sent.Lanes)
			word := sent.Index + r.words
			if uint(word) < words && low != 0 {
				add(word, low)
			}
			if word++; uint(word) < words && high != 0 {
				add(word, high)
			}
		}
	}
	for _, slot := range w.slots {
		table[slot%(1<<tableBits)] = 0
	}
	w.slots = w.slots[:0]
	return list
}

// trim takes out the places that are not inside.
func (w *Waker) trim(list []Word) []Word {
	for i := range list {
		if woken := &list[i]; w.ragged.Has(woken.Index) {
			woken.Lanes &= w.inside[woken.Index]
		}
	}
	return list
}

// pull looks at every word, but does little for each, and least where all is sent.
func (w *Waker) pull(list []Word) []Word {
	if w.sentBits == nil {
		w.sentBits = make(Bitmap, len(w.inside))
	}
	sent, distances := w.sentBits, w.spread.distances
	for _, word := range w.sent {
		sent[word.Index] |= word.Lanes
	}
	list = slices.Grow(list, len(w.inside))
	for word, wanted := range w.inside {
		places := sent[word] | w.Woken.words[word]
		if wanted&^places != 0 {
			for _, d := range distances {
				// The places that spread here start at this one, and lie in the plane as those inside do.
				first := word<<6 - d
				places |= sent[first>>6]>>(first&63) | sent[first>>6+1]<<1<<(^first&63)
			}
		}
		if places &= wanted; places != 0 {
			list = list[:len(list)+1]
			list[len(list)-1].Index, list[len(list)-1].Lanes = word, places
		}
	}
	clear(sent)
	w.Woken.clear()
	return list
}
