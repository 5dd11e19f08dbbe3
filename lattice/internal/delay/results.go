package delay

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lookahead"
)

// Results are one slot of a batch that has just been evaluated.
type Results struct {
	*vm.Slot
	Batch   *bitmap.Batch
	Now     lookahead.Instant
	Kernels vm.Kernels
}

// NextDue returns when the first of some lanes is due, and some or all of those that are due with it.
func (r *Results) NextDue(lanes uint64) (due lookahead.Instant, together uint64) {
	slot := r.Slot
	if slot.StripDelays != nil {
		milliseconds := slot.StripDelays[r.Batch.Index(bits.TrailingZeros64(lanes))/vm.StripCells]
		for i, strip := range &r.Batch.Strips {
			if slot.StripDelays[strip] == milliseconds {
				together |= 0xff << (vm.StripCells * i)
			}
		}
		return r.Now.After(vm.Duration(milliseconds)), lanes & together
	}
	if slot.Delays == nil {
		return r.Now.After(slot.Delay), lanes
	}
	milliseconds := slot.Delays[bits.TrailingZeros64(lanes)&63]
	rest := lanes & (lanes - 1)
	together = lanes &^ rest
	// Where delays differ from cell to cell, looking for equal ones would cost more than it finds.
	if rest != 0 && slot.Delays[bits.TrailingZeros64(rest)&63] == milliseconds {
		together = lanes & r.Kernels.Same(slot.Delays, milliseconds)
	}
	return r.Now.After(vm.Duration(milliseconds)), together
}
