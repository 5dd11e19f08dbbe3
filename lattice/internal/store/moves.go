package store

import (
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/plane"
)

// move stores some lanes of a column from an index on, by the time that apply returns.
// A plane of bytes has no moves, so its stores are in order too.
func (w *Writer) move(to *plane.Plane, index int, lanes uint64, values *vm.Column) {
	if to.Numbers == nil {
		to.Narrow(index, lanes, values)
		return
	}
	if len(w.moves) == mostMoves {
		w.apply()
	}
	w.moves = w.moves[:len(w.moves)+1]
	m := &w.moves[len(w.moves)-1]
	m.To, m.From, m.Lanes = (*vm.Column)(to.Numbers[index:]), values, lanes
}

// moveBlock is move for each word of a block.
func (w *Writer) moveBlock(b *plane.Block) {
	w.moved = append(w.moved, b)
	to := w.visible[b.Plane]
	first := b.Number * plane.BlockCells
	if to.Numbers == nil {
		for i, lanes := range &b.Lanes {
			if lanes != 0 {
				to.Narrow(first+i*vm.Lanes, lanes, b.Column(i))
			}
		}
		return
	}
	if len(w.moves)+vm.BlockWords > mostMoves {
		w.apply()
	}
	cells := to.Numbers[first:]
	moves := (*[mostMoves]vm.Move)(w.moves[:mostMoves])
	n := uint(len(w.moves))
	for i, lanes := range &b.Lanes {
		if lanes != 0 {
			m := &moves[n%mostMoves]
			m.To, m.From, m.Lanes = (*vm.Column)(cells[i*vm.Lanes:]), b.Column(i), lanes
			n++
		}
	}
	w.moves = w.moves[:n]
}

// apply makes the listed moves. A store that is not a move must come after it.
func (w *Writer) apply() {
	if len(w.moves) > 0 {
		w.applyMoves()
	}
}

// applyMoves is kept out of apply so that the test there is inlined.
//
//go:noinline
func (w *Writer) applyMoves() {
	w.kernels.Apply(w.moves)
	w.moves = w.moves[:0]
}

// settle makes the listed moves and recycles their blocks, last first. Their columns are then lent
// again in the same order, which keeps a dense round walking forwards through memory.
func (w *Writer) settle() {
	w.apply()
	for i := len(w.moved) - 1; i >= 0; i-- {
		w.recycle(w.moved[i])
	}
	w.moved = w.moved[:0]
}
