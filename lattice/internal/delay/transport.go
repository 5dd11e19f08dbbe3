package delay

import (
	"math/bits"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/threshold"
	"github.com/celldevs/celldevs/lookahead"
)

// A Transport delay sends every result that it is given.
type Transport struct {
	Config
	// together is room for the lanes of a block that are due together.
	together [vm.BlockWords]uint64
}

// NewTransport returns a transport delay.
func NewTransport(c Config) *Transport { return &Transport{Config: c} }

// Hold queues the results.
func (d *Transport) Hold(r *Results) {
	d.note(r)
	for rest := r.Changed; rest != 0; {
		due, lanes := r.NextDue(rest)
		rest &^= lanes
		if due.Time != lookahead.Forever {
			d.Queue.AddBatch(due, r.Port, r.Batch, lanes, r.Fields)
		}
	}
}

// Release implements Delay.
func (d *Transport) Release(now lookahead.Instant) { d.Queue.Take(now) }

// Each implements Delay.
func (d *Transport) Each(visit func(Output)) {
	d.Queue.EachValue(func(due lookahead.Instant, port, index int, fields []float64) {
		visit(Output{Index: index, Port: port, Due: due.Time, Fields: fields})
	})
}

// Restore implements Delay.
func (d *Transport) Restore(now time.Duration, outputs []Output) {
	holdAgain(d, d.Kernels, now, outputs)
}

// Columns lends room for the results of a block, which HoldBlock may keep.
func (d *Transport) Columns() *plane.Columns { return d.Queue.Columns() }

// HoldBlock is Hold for a slot of some words of one block, in a space without tuples. The values
// lie in columns, each word's where the block has it, unless the slot is uniform and columns nil.
//
// If enough results are due together, it queues them and keeps the columns, with no copy.
// It reports whether it has, and whether it has left any results in the slot for Hold.
func (d *Transport) HoldBlock(now lookahead.Instant, slot *vm.BlockSlot, words []vm.Word, columns *plane.Columns) (kept, left bool) {
	changed := slot.Changed[:len(words)]
	sample, ok := middleWord(changed)
	if !ok {
		return false, false
	}
	lane := bits.TrailingZeros64(changed[sample]) & 63
	delay, together := slot.Delay, slot.Changed
	switch {
	case slot.Delays != nil:
		delay, together = d.matchLanes(slot, len(words), slot.Delays[sample][lane])
	case slot.StripDelays != nil:
		delay, together = d.matchStrips(slot, words, slot.StripDelays[(words[sample].Index*vm.Lanes+lane)/vm.StripCells])
	}
	cells := 0
	for _, lanes := range together[:len(words)] {
		cells += bits.OnesCount64(lanes)
	}
	due := now.After(delay)
	if cells < threshold.BlockCells || due.Time == lookahead.Forever {
		return false, true
	}

	var uniform float64
	if slot.Uniform {
		uniform = slot.Fields[0][sample][lane]
	}
	block := d.Queue.AddBlock(due, slot.Port, plane.BlockOf(words[0].Index), columns, uniform)
	block.Cells = cells
	if len(words) == vm.BlockWords {
		block.Lanes = *together
	} else {
		clear(block.Lanes[:])
		for k, w := range words {
			block.Lanes[uint(w.Index)%vm.BlockWords] = together[k%vm.BlockWords]
		}
	}
	if d.Horizons != nil {
		d.Horizons.NoteBlock(block, due.Time)
	}
	if together == slot.Changed {
		return true, false
	}
	var others uint64
	for k := range changed {
		changed[k] &^= together[k%vm.BlockWords]
		others |= changed[k]
	}
	return true, others != 0
}

// middleWord finds a word with a change, from the middle on, since that is likeliest to be typical.
func middleWord(changed []uint64) (k int, ok bool) {
	k = len(changed) / 2
	for range changed {
		if changed[k] != 0 {
			return k, true
		}
		k++
		if k == len(changed) {
			k = 0
		}
	}
	return 0, false
}

// matchLanes finds the changed lanes of each word that have a given delay.
func (d *Transport) matchLanes(slot *vm.BlockSlot, words int, milliseconds float64) (time.Duration, *[vm.BlockWords]uint64) {
	for k, lanes := range slot.Changed[:words] {
		if lanes != 0 {
			lanes &= d.Kernels.Same(slot.Delays[k], milliseconds)
		}
		d.together[k] = lanes
	}
	return vm.Duration(milliseconds), &d.together
}

// matchStrips is matchLanes for a slot with a delay for each strip.
func (d *Transport) matchStrips(slot *vm.BlockSlot, words []vm.Word, milliseconds float64) (time.Duration, *[vm.BlockWords]uint64) {
	const wordStrips = vm.Lanes / vm.StripCells
	strips := slot.StripDelays[plane.BlockOf(words[0].Index)*vm.BlockWords*wordStrips:]
	var same [vm.BlockWords * wordStrips / vm.Lanes]uint64
	for i := range same {
		same[i] = d.Kernels.Same((*vm.Column)(strips[i*vm.Lanes:]), milliseconds)
	}
	for k, w := range words {
		strip := uint(w.Index) % vm.BlockWords * wordStrips
		d.together[k%vm.BlockWords] = slot.Changed[k%vm.BlockWords] & lanesOfStrips[uint8(same[strip/64]>>(strip%64))]
	}
	return vm.Duration(milliseconds), &d.together
}

// lanesOfStrips has the lanes of each set of a word's strips.
var lanesOfStrips = func() (table [1 << 8]uint64) {
	for strips := 1; strips < len(table); strips++ {
		table[strips] = table[strips&(strips-1)] | 0xff<<(vm.StripCells*bits.TrailingZeros(uint(strips)))
	}
	return table
}()
