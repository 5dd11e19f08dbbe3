package lattice

import (
	"math/bits"

	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// sweep evaluates some words as they lie. Those that follow are a hint.
func (t *tile) sweep(program rules.Program, words, following []rules.Word) {
	// A combined delay asks the machine about each result, which a sweep does not keep.
	if len(words) < leastSweptWords || t.space.Delay == rules.Combined {
		for _, w := range words {
			t.whole.SetWord(w.Index)
			t.evaluate(program, &t.whole, w.Lanes)
		}
		return
	}
	for _, w := range words {
		t.evaluations += int64(bits.OnesCount64(w.Lanes))
	}
	t.batch = &t.whole
	var ahead *rules.Ahead
	if t.prefetches {
		ahead = &rules.Ahead{Words: following, Moves: t.moves}
	}
	slots := t.machine.Sweep(program, &t.whole.Strips, words, ahead)
	if t.notices.fault != nil {
		return
	}
	for i := range slots {
		if len(slots[i].Fields) == 1 {
			t.transportWords(&slots[i], words)
			continue
		}
		for k, w := range words {
			t.holdWord(&slots[i], k, w.Index)
		}
	}
}

// holdWord hands the results of the kth word of a sweep to the delay function.
func (t *tile) holdWord(swept *rules.SweptSlot, k, word int) {
	if swept.Changed[k] == 0 {
		return
	}
	slot := &t.sweptSlot
	slot.Port, slot.Changed, slot.Delay, slot.Delays, slot.Fields = swept.Port, swept.Changed[k], swept.Delay, nil, slot.Fields[:0]
	if slot.StripDelays = swept.StripDelays; swept.Delays != nil {
		slot.Delays = swept.Delays[k]
	}
	for _, field := range swept.Fields {
		slot.Fields = append(slot.Fields, field[k])
	}
	t.whole.SetWord(word)
	t.hold(slot)
}

// transportWords is the transport delay for the commonest case, a word of plain numbers that are
// due together. The column in which the sweep left them becomes their block.
func (t *tile) transportWords(swept *rules.SweptSlot, words []rules.Word) {
	var bucket *pending.Bucket
	var constant *rules.Column
	var alike alikeWords
	var milliseconds float64
	delay, columns, plane := swept.Delay, swept.Fields[0], uint16(swept.Port)
	for k, w := range words {
		lanes := swept.Changed[k]
		if lanes == 0 {
			continue
		}
		together := bits.OnesCount64(lanes) >= leastBlockLanes
		if together && (swept.Delays != nil || swept.StripDelays != nil) && !(bucket != nil && alike.has(w.Index)) {
			var common float64
			if common, together = t.commonDelay(swept, k, w.Index, &alike); bucket == nil || common != milliseconds {
				bucket, milliseconds, delay = nil, common, rules.Duration(common)
			}
		}
		if !together {
			// That may start a later bucket for the same instant, and entries go in the latest.
			t.holdWord(swept, k, w.Index)
			bucket = nil
			continue
		}
		if bucket == nil {
			due := t.now.After(delay)
			if due.Time == lookahead.Forever {
				continue
			}
			if bucket = t.queue.At(due); swept.Uniform {
				constant = bucket.Constant(&t.pool, columns[k][bits.TrailingZeros64(lanes)&63])
			}
		}
		if t.seams.crossing != nil && t.seams.crossing.Has(w.Index) {
			t.seams.foreseeWord(w.Index, lanes, t.now.After(delay).Time)
		}
		e := pending.Append(&bucket.Entries)
		e.Where, e.Plane, e.Inner, e.Bits = int32(w.Index), plane, t.seams.cells[w.Index]&lanes == 0, lanes
		if swept.Uniform {
			e.Shape, e.Values = pending.ConstantWord, constant
		} else {
			e.Shape, e.Values, columns[k] = pending.OneWord, columns[k], t.pool.Column()
		}
	}
}

// alikeWords are some words from first on, all of whose strips have one delay.
type alikeWords struct{ first, count int }

func (a alikeWords) has(word int) bool { return uint(word-a.first) < uint(a.count) }

// commonDelay returns the delay of the first lane that changed in the kth word, and whether all
// others have it too. If it sees that the next words have that delay as well, it says so in alike.
func (t *tile) commonDelay(swept *rules.SweptSlot, k, word int, alike *alikeWords) (milliseconds float64, common bool) {
	lanes := swept.Changed[k]
	first := bits.TrailingZeros64(lanes) & 63
	if swept.Delays != nil {
		milliseconds = swept.Delays[k][first]
		return milliseconds, lanes&^t.kernels.Same(swept.Delays[k], milliseconds) == 0
	}
	const wordStrips = rules.Lanes / rules.StripCells
	strips := (*rules.Column)(swept.StripDelays[word*wordStrips:])
	milliseconds = strips[first/rules.StripCells]
	same := t.kernels.Same(strips, milliseconds)
	*alike = alikeWords{word, bits.TrailingZeros64(^same) / wordStrips}
	for other := ^uint8(same); other != 0; other &= other - 1 {
		if uint8(lanes>>(rules.StripCells*bits.TrailingZeros8(other))) != 0 {
			return milliseconds, false
		}
	}
	return milliseconds, true
}
