package lattice

import (
	"math/bits"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
)

// Most of a tile's pending outputs cross no seam. So it keeps, for each seam, the times of those that
// do, and promises past the others: its neighbours then need not wait for it at every instant.

// foresee notes when the results of the batch being evaluated will cross seams.
func (t *tile) foresee(slot *vm.Slot) {
	s, batch := &t.seams, t.batch
	if batch.Word != bitmap.Scattered {
		if s.routed.Has(int(batch.Word)) {
			for _, r := range s.routesOf(batch.Word) {
				t.foreseeLanes(slot, r.seam, r.lanes)
			}
		}
		return
	}
	for occupied := occupiedStrips(slot.Changed); occupied != 0; occupied &= occupied - 1 {
		i := bits.TrailingZeros64(occupied) >> 3 & 7
		if strip := batch.Strips[i]; s.routed.Has(int(strip >> 3)) {
			for _, r := range s.routesOf(strip >> 3) {
				t.foreseeLanes(slot, r.seam, r.lanes>>(strip&7*8)&0xff<<(8*i))
			}
		}
	}
}

func (t *tile) foreseeLanes(slot *vm.Slot, seam int32, lanes uint64) {
	times := t.seams.out[seam].crossings
	for lanes &= slot.Changed; lanes != 0 && times != nil; {
		due, together := t.nextDue(slot, lanes)
		times.Add(due.Time)
		lanes &^= together
	}
}

func (s *seams) foreseeSheaf(group int, sheaf *pending.Sheaf, due time.Duration) {
	if !s.foresees || s.routed[group*groupWords>>6]>>(group*groupWords&63)&(1<<groupWords-1) == 0 {
		return
	}
	for _, r := range s.routesOfGroup(group) {
		if times := s.out[r.seam].crossings; times != nil && r.lanes&sheaf.Lanes[r.word%groupWords] != 0 {
			times.Add(due)
		}
	}
}

// foreseeNothing gives up on the outputs that are due by a time.
func (s *seams) foreseeNothing(until time.Duration) {
	for _, out := range s.out {
		if out.crossings != nil {
			out.crossings.Blur(until)
		}
	}
}

// declareHorizons ends a step.
func (t *tile) declareHorizons() {
	for i := range t.seams.out {
		if out := &t.seams.out[i]; out.crossings != nil {
			out.SetHorizon(lookahead.Instant{Time: min(out.crossings.After(t.now.Time), t.stimuli.next)})
		}
	}
}
