package lattice

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

const groupWords = pending.GroupWords

func groupOf(word int) int { return int(uint(word) / groupWords) }

// nextSweep returns how many of some words, which are in order, to take in one sweep: a group with
// enough of them for a sheaf, or else as many as fit before the next such group.
func nextSweep(words []vm.Word) int {
	if len(words) >= groupWords && groupOf(words[0].Index) == groupOf(words[groupWords-1].Index) {
		return groupWords
	}
	taken := 0
	for taken < len(words) {
		end := taken + 1
		for end < len(words) && groupOf(words[end].Index) == groupOf(words[taken].Index) {
			end++
		}
		switch {
		case end-taken >= leastSheafWords && taken == 0:
			return end
		case end-taken >= leastSheafWords || end > vm.BlockWords:
			return taken
		}
		taken = end
	}
	return taken
}

// sweep evaluates some words of a zone as they lie.
func (t *tile) sweep(g *gathering, words []vm.Word) {
	// A combined delay asks the machine about each result, which a sweep does not keep.
	if len(words) < leastSweptWords || t.space.Delay == rules.Combined {
		for _, w := range words {
			t.whole.SetWord(w.Index)
			t.evaluate(g.program, &t.whole, w.Lanes)
		}
		return
	}
	cells := 0
	for _, w := range words {
		cells += bits.OnesCount64(w.Lanes)
	}
	t.batch, t.evaluations = &t.whole, t.evaluations+int64(cells)
	binds := t.space.Delay == rules.Transport && t.fields == 1 &&
		len(words) >= leastSheafWords && groupOf(words[0].Index) == groupOf(words[len(words)-1].Index)
	if binds || g.aimed {
		t.aim(g, words, binds)
	}
	slots := t.machine.RunBlock(g.program, &t.whole.Strips, words, t.moves)
	if t.faults.Fault() != nil {
		return
	}
	for i := range slots {
		if binds && t.bind(&slots[i], words, &g.columns[i]) {
			continue
		}
		for k, w := range words {
			if slots[i].Changed[k] != 0 {
				t.holdWord(&slots[i], k, w.Index)
			}
		}
	}
}

// aim has the next sweep leave its values in the gathering's columns; where a sheaf has them, if they may become one.
func (t *tile) aim(g *gathering, words []vm.Word, binds bool) {
	slots := t.machine.BlockSlots(g.program)
	if g.aimed = binds; g.columns == nil {
		g.columns = make([]*pending.Columns, len(slots))
	}
	for i := range slots {
		if slots[i].Uniform {
			continue
		}
		if g.columns[i] == nil {
			g.columns[i] = t.pool.Columns()
		}
		into, columns := slots[i].Fields[0], g.columns[i]
		if binds {
			for k, w := range words {
				into[k%groupWords] = &columns[uint(w.Index)%groupWords]
			}
			continue
		}
		for k := range into {
			into[k] = &columns[k]
		}
	}
}

// holdWord hands the results of the kth word of a sweep to the delay function.
func (t *tile) holdWord(swept *vm.BlockSlot, k, word int) {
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

// bind is the transport delay for a group. If enough of a slot's results are due together, it takes
// them out of the slot as a sheaf, with their columns. It reports whether that was all of them.
func (t *tile) bind(swept *vm.BlockSlot, words []vm.Word, columns **pending.Columns) (all bool) {
	changed := swept.Changed[:len(words)]
	sample := len(words) / 2
	for tried := 1; changed[sample] == 0; tried++ {
		if tried == len(words) {
			return true
		}
		if sample++; sample == len(words) {
			sample = 0
		}
	}
	delay, together := swept.Delay, swept.Changed
	if swept.Delays != nil || swept.StripDelays != nil {
		together = &t.together
		delay = vm.Duration(t.dueWith(together, swept, words, sample))
	}
	cells := 0
	for _, lanes := range together[:len(words)] {
		cells += bits.OnesCount64(lanes)
	}
	due := t.now.After(delay)
	if cells < leastSheafCells || due.Time == lookahead.Forever {
		return false
	}

	bucket, group := t.queue.At(due), groupOf(words[0].Index)
	e, sheaf := t.pool.AppendSheaf(&bucket.Entries, group, swept.Port)
	if sheaf.Cells, sheaf.Columns = cells, *columns; swept.Uniform {
		e.Values = bucket.Constant(&t.pool, swept.Fields[0][sample][bits.TrailingZeros64(changed[sample])&63])
	}
	if *columns = nil; len(words) < groupWords {
		clear(sheaf.Lanes[:])
	}
	var left uint64
	for k, w := range words {
		lanes := together[k%groupWords]
		sheaf.Lanes[uint(w.Index)%groupWords], changed[k] = lanes, changed[k]&^lanes
		left |= changed[k]
	}
	t.seams.foreseeSheaf(group, sheaf, due.Time)
	return left == 0
}

// dueWith finds, in each word, the changed lanes that have the delay of the first in the sample word. It returns that delay.
func (t *tile) dueWith(together *[groupWords]uint64, swept *vm.BlockSlot, words []vm.Word, sample int) (milliseconds float64) {
	first := bits.TrailingZeros64(swept.Changed[sample]) & 63
	if swept.Delays != nil {
		milliseconds = swept.Delays[sample][first]
		for k, lanes := range swept.Changed[:len(words)] {
			if together[k] = lanes; lanes != 0 {
				together[k] &= t.kernels.Same(swept.Delays[k], milliseconds)
			}
		}
		return milliseconds
	}
	const wordStrips = vm.Lanes / vm.StripCells
	milliseconds = swept.StripDelays[words[sample].Index*wordStrips+first/vm.StripCells]
	strips := swept.StripDelays[groupOf(words[0].Index)*groupWords*wordStrips:]
	var same [groupWords * wordStrips / vm.Lanes]uint64
	for i := range same {
		same[i] = t.kernels.Same((*vm.Column)(strips[i*vm.Lanes:]), milliseconds)
	}
	for k, w := range words {
		strip, lanes := uint(w.Index)%groupWords*wordStrips, swept.Changed[k%groupWords]
		for other := ^uint8(same[strip/64] >> (strip % 64)); other != 0; other &= other - 1 {
			lanes &^= 0xff << (vm.StripCells * bits.TrailingZeros8(other))
		}
		together[k%groupWords] = lanes
	}
	return milliseconds
}
