package lattice

import (
	"math"
	"math/bits"
	"time"

	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A delay holds back the results of a tile's cells until they are due.
type delay interface {
	// hold takes results of the batch being evaluated.
	hold(slot *rules.Slot)
	// release appends the values that are due now.
	release(list []pending.Entry) []pending.Entry
}

// newDelay returns the space's kind of delay, with the planes that delayPlanes counts.
func (t *tile) newDelay(planes []float64) delay {
	switch t.space.Delay {
	case rules.Inertial:
		return &inertial{tile: t, timers: planes}
	case rules.Combined:
		return &combined{tile: t, newest: planes, outputs: make([]heldOutput, 1)}
	}
	return transport{t}
}

// nextDue splits off the lanes that are due together with the first of them.
func (t *tile) nextDue(slot *rules.Slot, lanes uint64) (due lookahead.Instant, together uint64) {
	if slot.Delays == nil {
		return t.now.After(slot.Delay), lanes
	}
	first, rest := bits.TrailingZeros64(lanes)&63, lanes&(lanes-1)
	milliseconds := slot.Delays[first]
	// Where delays differ from cell to cell, looking for equal ones would cost more than it finds.
	if together = lanes &^ rest; rest != 0 && slot.Delays[bits.TrailingZeros64(rest)&63] == milliseconds {
		together = lanes & t.kernels.Same(slot.Delays, milliseconds)
	}
	return t.now.After(rules.Duration(milliseconds)), together
}

// A transport delay sends every result that it is given.
type transport struct{ *tile }

func (d transport) hold(slot *rules.Slot) {
	first := slot.Port * d.fields
	for rest := slot.Changed; rest != 0; {
		due, lanes := d.nextDue(slot, rest)
		if rest &^= lanes; due.Time == lookahead.Forever {
			continue
		}
		bucket := d.queue.At(due)
		if bits.OnesCount64(lanes) >= leastBlockLanes {
			for field, column := range slot.Fields {
				entry, values := d.blockEntry(d.batch, first+field, lanes)
				d.kernels.Copy(values, column)
				bucket.Entries = append(bucket.Entries, entry)
			}
			continue
		}
		for ; lanes != 0; lanes &= lanes - 1 {
			lane := bits.TrailingZeros64(lanes) & 63
			for field, column := range slot.Fields {
				bucket.Entries = append(bucket.Entries, cellEntry(d.batch.Place(lane), first+field, column[lane]))
			}
		}
	}
}

func (d transport) release(list []pending.Entry) []pending.Entry { return d.queue.Take(list, d.now) }

// An inertial delay has one timer for each cell, and sends the latest result of every port when
// it fires. Its entries only say which timers to look at; one that has been set again since is passed over.
type inertial struct {
	*tile
	timers []float64
	due    []pending.Entry
}

// alarm is the entry plane of a timer. Values from send share the queue, on the planes past the ports.
const alarm = 0

// timerAt is the bits of a timer that fires at a time. A timer that is not running is 0.
func timerAt(t time.Duration) float64 { return math.Float64frombits(uint64(t) + 1) }

func (d *inertial) hold(slot *rules.Slot) {
	for rest := slot.Changed; rest != 0; {
		due, lanes := d.nextDue(slot, rest)
		timer := timerAt(due.Time)
		if rest &^= lanes; due.Time == lookahead.Forever {
			d.kernels.Fill(d.timers, &d.batch.Strips, lanes, 0)
			continue
		}
		bucket := d.queue.At(due)
		if bits.OnesCount64(lanes) >= leastBlockLanes {
			d.kernels.Fill(d.timers, &d.batch.Strips, lanes, timer)
			entry, _ := d.blockEntry(d.batch, alarm, lanes)
			bucket.Entries = append(bucket.Entries, entry)
			continue
		}
		for ; lanes != 0; lanes &= lanes - 1 {
			place := d.batch.Place(bits.TrailingZeros64(lanes))
			d.timers[place] = timer
			bucket.Entries = append(bucket.Entries, pending.Entry{Where: int32(place), Plane: alarm})
		}
	}
}

func (d *inertial) release(list []pending.Entry) []pending.Entry {
	d.due = d.queue.Take(d.due[:0], d.now)
	timer := timerAt(d.now.Time)
	for i, e := range d.due {
		switch {
		case e.Plane != alarm:
			list = append(list, e)
		case e.IsBlock:
			batch := d.pool.Blocks[e.Where].Batch
			d.pool.Return(d.due[i : i+1])
			if lanes := e.Bits & d.kernels.Match(d.timers, &batch.Strips, timer); lanes != 0 {
				d.kernels.Fill(d.timers, &batch.Strips, lanes, 0)
				list = d.appendPorts(list, d.latest, &batch, lanes)
			}
		case math.Float64bits(d.timers[e.Where]) == math.Float64bits(timer):
			d.timers[e.Where] = 0
			for plane, latest := range d.latest {
				list = append(list, cellEntry(int(e.Where), plane, latest[e.Where]))
			}
		}
	}
	return list
}
