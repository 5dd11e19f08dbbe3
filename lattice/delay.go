package lattice

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A delay holds back the results of a tile's cells until they are due.
type delay interface {
	// hold takes results of the batch being evaluated.
	hold(slot *vm.Slot)
	// release puts the values that are due now in tile.sending.
	release()
}

// newDelay returns the space's kind of delay, with the planes that delayPlanes counts.
func (t *tile) newDelay(planes []float64) delay {
	switch t.space.Delay {
	case rules.Inertial:
		return &inertial{tile: t, timers: planes, running: bitmap.New(len(planes))}
	case rules.Combined:
		return &combined{tile: t, newest: planes, outputs: make([]heldOutput, 1)}
	}
	return transport{t}
}

// hold hands results of the batch being evaluated to the delay function.
func (t *tile) hold(slot *vm.Slot) {
	if t.seams.foresees {
		t.foresee(slot)
	}
	t.delay.hold(slot)
}

// nextDue splits off the lanes that are due together with the first of them.
func (t *tile) nextDue(slot *vm.Slot, lanes uint64) (due lookahead.Instant, together uint64) {
	if slot.StripDelays != nil {
		milliseconds := slot.StripDelays[t.batch.Index(bits.TrailingZeros64(lanes))/vm.StripCells]
		for i, strip := range t.batch.Strips {
			if slot.StripDelays[strip] == milliseconds {
				together |= 0xff << (8 * i)
			}
		}
		return t.now.After(vm.Duration(milliseconds)), lanes & together
	}
	if slot.Delays == nil {
		return t.now.After(slot.Delay), lanes
	}
	first, rest := bits.TrailingZeros64(lanes)&63, lanes&(lanes-1)
	milliseconds := slot.Delays[first]
	// Where delays differ from cell to cell, looking for equal ones would cost more than it finds.
	if together = lanes &^ rest; rest != 0 && slot.Delays[bits.TrailingZeros64(rest)&63] == milliseconds {
		together = lanes & t.kernels.Same(slot.Delays, milliseconds)
	}
	return t.now.After(vm.Duration(milliseconds)), together
}

// A transport delay sends every result that it is given.
type transport struct{ *tile }

func (d transport) hold(slot *vm.Slot) {
	first := slot.Port * d.fields
	for rest := slot.Changed; rest != 0; {
		due, lanes := d.nextDue(slot, rest)
		if rest &^= lanes; due.Time == lookahead.Forever {
			continue
		}
		bucket := d.queue.At(due)
		if bits.OnesCount64(lanes) >= leastBlockLanes {
			for field, column := range slot.Fields {
				e := d.pool.AppendBlock(&bucket.Entries, d.batch, first+field, lanes)
				e.Values = d.pool.Column()
				d.kernels.Copy(e.Values, column)
			}
			continue
		}
		for ; lanes != 0; lanes &= lanes - 1 {
			lane := bits.TrailingZeros64(lanes) & 63
			for field, column := range slot.Fields {
				pending.AppendCell(&bucket.Entries, d.batch.Index(lane), first+field, column[lane])
			}
		}
	}
}

func (d transport) release() { d.sending = d.queue.Take(d.sending, d.now) }
