package store

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// deferred holds the blocks that have been sent and not yet stored.
type deferred struct {
	// open is set from the first block of a round until the last has been stored.
	open bool
	// blocks has an element for each block of each plane, as far as any has been deferred.
	blocks []*plane.Block
	// numbers are those of the blocks, in order after Commit. The first so many have had their moves listed.
	numbers []int32
	listed  int
	// frontier is the first word that may still have something to store.
	frontier int
}

func (d *deferred) add(b *plane.Block, planes int) {
	if !d.open {
		d.open = true
		d.numbers = d.numbers[:0]
		d.listed, d.frontier = 0, 0
	}
	if missing := (b.Number+1)*planes - len(d.blocks); missing > 0 {
		d.blocks = append(d.blocks, make([]*plane.Block, missing)...)
	}
	d.blocks[b.Number*planes+b.Plane] = b
	if n := len(d.numbers); n == 0 || d.numbers[n-1] != int32(b.Number) {
		d.numbers = append(d.numbers, int32(b.Number))
	}
}

func (d *deferred) isEmpty() bool {
	return !d.open && !slices.ContainsFunc(d.blocks, func(b *plane.Block) bool { return b != nil })
}

// undefer lists the moves of the deferred block that a word of a plane lies in, if there is one.
func (w *Writer) undefer(p, word int) {
	d := &w.deferred
	if i := plane.BlockOf(word)*len(w.visible) + p; i < len(d.blocks) && d.blocks[i] != nil {
		w.moveBlock(d.blocks[i])
		d.blocks[i] = nil
	}
}

// advance stores the deferred blocks up to a word, and lists the moves of the next.
func (w *Writer) advance(word int) {
	for d := &w.deferred; d.frontier <= word; d.listed++ {
		w.settle()
		if d.listed == len(d.numbers) {
			d.open = false
			return
		}
		d.frontier = int(d.numbers[d.listed]) * vm.BlockWords
		for p := range w.visible {
			w.undefer(p, d.frontier)
		}
	}
}
