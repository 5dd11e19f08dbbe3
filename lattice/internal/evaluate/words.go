package evaluate

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/threshold"
)

func inOneBlock(first, last vm.Word) bool {
	return plane.BlockOf(first.Index) == plane.BlockOf(last.Index)
}

// nextRun returns how many of some words, which are in order, to run in one call: a block with
// enough of them to be queued whole, or else as many as fit before the next such block.
func nextRun(words []vm.Word) int {
	if len(words) >= vm.BlockWords && inOneBlock(words[0], words[vm.BlockWords-1]) {
		return vm.BlockWords
	}
	taken := 0
	for taken < len(words) {
		end := taken + 1
		for end < len(words) && inOneBlock(words[taken], words[end]) {
			end++
		}
		switch {
		case end-taken >= threshold.BlockWords && taken == 0:
			return end
		case end-taken >= threshold.BlockWords || end > vm.BlockWords:
			return taken
		}
		taken = end
	}
	return taken
}

// words evaluates some words of a zone as they lie.
func (e *Evaluator) words(c *collector, words []vm.Word) {
	if len(words) < e.leastWords {
		for _, w := range words {
			e.word.SetWord(w.Index)
			e.batch(c.program, &e.word, w.Lanes)
		}
		return
	}
	cells := 0
	for _, w := range words {
		cells += bits.OnesCount64(w.Lanes)
	}
	e.Count += int64(cells)
	whole := e.blocks != nil && len(words) >= threshold.BlockWords && inOneBlock(words[0], words[len(words)-1])
	if whole || c.byBlock {
		e.chooseColumns(c, words, whole)
	}
	e.word.Word = bitmap.Scattered // The machine tells its host only the strips.
	e.results.Batch = &e.word
	slots := e.machine.RunBlock(c.program, &e.word.Strips, words, e.writer.Upcoming())
	if e.faults.Fault() != nil {
		return
	}
	for i := range slots {
		slot := &slots[i]
		if whole {
			kept, left := e.blocks.HoldBlock(e.results.Now, slot, words, c.columns[i])
			if kept {
				c.columns[i] = nil
			}
			if !left {
				continue
			}
		}
		for k, w := range words {
			if slot.Changed[k] != 0 {
				e.holdWord(slot, k, w.Index)
			}
		}
	}
}

// chooseColumns has the program leave its next values in columns that the collector owns. If
// they are byBlock, each word's lie where its block has them, so that the delay can keep them.
// The columns are those that were stored last, and are still in the cache.
func (e *Evaluator) chooseColumns(c *collector, words []vm.Word, byBlock bool) {
	slots := e.machine.BlockSlots(c.program)
	c.byBlock = byBlock
	if c.columns == nil {
		c.columns = make([]*plane.Columns, len(slots))
	}
	for i := range slots {
		if slots[i].Uniform {
			continue
		}
		if c.columns[i] == nil {
			c.columns[i] = e.blocks.Columns()
		}
		into, columns := slots[i].Fields[0], c.columns[i]
		if byBlock && len(words) < vm.BlockWords {
			for k, w := range words {
				into[k%vm.BlockWords] = &columns[uint(w.Index)%vm.BlockWords]
			}
			continue
		}
		for k := range into {
			into[k] = &columns[k]
		}
	}
}

// holdWord hands the delay the results of the kth word that has run.
func (e *Evaluator) holdWord(all *vm.BlockSlot, k, word int) {
	slot := &e.slot
	slot.Port, slot.Changed = all.Port, all.Changed[k]
	slot.Delay, slot.StripDelays, slot.Delays = all.Delay, all.StripDelays, nil
	if all.Delays != nil {
		slot.Delays = all.Delays[k]
	}
	slot.Fields = slot.Fields[:0]
	for _, field := range all.Fields {
		slot.Fields = append(slot.Fields, field[k])
	}
	e.word.SetWord(word)
	e.results.Slot = slot
	e.delay.Hold(&e.results)
}
