package fault

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lookahead"
)

// losses are the cells of a tile in which arithmetic has made a number undefined, or made it overflow.
type losses struct {
	// cells is nil until there is one.
	cells bitmap.Bitmap
	first *Case
	// restored has those of a checkpoint, by their numbers in the space.
	restored bitmap.Bitmap
}

func (l *Log) noteLosses(at lookahead.Instant, batch *bitmap.Batch, n *vm.Notice) {
	lanes := n.Lanes
	if l.losses.cells != nil {
		lanes &^= batch.In(l.losses.cells)
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes)
		cause := n.Cause(lane)
		if cause == "" {
			continue
		}
		if l.losses.cells == nil {
			l.losses.cells = bitmap.New(l.tile.PlaneLength)
		}
		index := batch.Index(lane)
		l.losses.cells.Flip(index)
		l.losses.first = earlier(l.losses.first, &Case{Cell: l.tile.Cell(index), At: at, Pos: n.Pos, Cause: cause})
	}
}

// earlier returns the first of two cases, of which either may be nil.
func earlier(a, b *Case) *Case {
	if a == nil || b != nil && compareCases(b, a) < 0 {
		return b
	}
	return a
}

// RestoreLosses takes what FirstLoss and LostCells gave for a checkpoint.
func (l *Log) RestoreLosses(first *Case, cells bitmap.Bitmap) {
	l.losses.first = first
	l.losses.restored = cells
}

// FirstLoss returns the first case of a lost number in some logs, or nil.
func FirstLoss(logs []*Log) *Case {
	var first *Case
	for _, log := range logs {
		first = earlier(first, log.losses.first)
	}
	return first
}

// LostCells returns the numbers of the cells that have lost a number, in a space of so many.
func LostCells(logs []*Log, cells int64) bitmap.Bitmap {
	lost := bitmap.New(int(cells))
	for _, log := range logs {
		for word, members := range log.losses.restored {
			lost[word] |= members
		}
		for word, members := range log.losses.cells {
			for ; members != 0; members &= members - 1 {
				cell := log.tile.Cell(64*word + bits.TrailingZeros64(members))
				lost[cell/64] |= 1 << (cell % 64)
			}
		}
	}
	return lost
}
