package delay

import (
	"math"
	"math/bits"
	"time"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/threshold"
	"github.com/celldevs/celldevs/lookahead"
)

// An Inertial delay has one timer for each cell, and sends the latest result of every port when it fires.
//
// Setting a timer queues an alarm, and leaves any earlier one. Until a cell is first preempted
// it has at most one, which is right. From then on the plane of timers says which alarm counts.
// Many models never preempt, and never touch that plane.
type Inertial struct {
	Config
	// running has the cells with an alarm, and all that have been preempted.
	running bitmap.Bitmap
	// preempted is nil until some cell is.
	preempted bitmap.Bitmap
	timers    []float64
	// The ticket of one cell's alarm is its index. That of a batch's is the complement of its number here.
	batches pending.Table[batchAlarm]
	// stale counts the preemptions since the alarms were pruned; seen is room for doing so.
	stale int
	seen  bitmap.Bitmap
}

type batchAlarm struct {
	bitmap.Batch
	lanes uint64
}

// InertialBytes is the memory that an inertial delay takes besides its timers and the queue.
func InertialBytes(planeLength int) int64 { return 3 * int64(planeLength/8) }

// NewInertial returns an inertial delay, which keeps its timers in a plane of zeros.
func NewInertial(c Config, timers []float64) *Inertial {
	return &Inertial{Config: c, timers: timers, running: bitmap.New(len(timers))}
}

// stopped is the timer that is not running.
const stopped = 0

// timerAt is the timer that fires at a time. It is a number only so that kernels can match it.
func timerAt(t time.Duration) float64 { return math.Float64frombits(uint64(t) + 1) }

// Hold restarts the timers of the cells that have changed.
func (d *Inertial) Hold(r *Results) {
	d.note(r)
	batch := r.Batch
	for rest := r.Changed; rest != 0; {
		due, lanes := r.NextDue(rest)
		rest &^= lanes
		switch {
		case due.Time == lookahead.Forever:
			d.preempt(batch, lanes&batch.In(d.running), stopped)
		case bits.OnesCount64(lanes) >= pending.LeastBatchLanes:
			d.setBatch(batch, lanes, due)
		default:
			for bucket := d.Queue.At(due); lanes != 0; lanes &= lanes - 1 {
				index := batch.Index(bits.TrailingZeros64(lanes))
				if d.running.Has(index) {
					d.preempt(batch, lanes&-lanes, timerAt(due.Time))
				} else {
					d.running.Flip(index)
				}
				bucket.AddTicket(pending.Ticket(index))
			}
		}
	}
}

func (d *Inertial) setBatch(batch *bitmap.Batch, lanes uint64, due lookahead.Instant) {
	d.preempt(batch, lanes&batch.In(d.running), timerAt(due.Time))
	batch.AddTo(&d.running, lanes)
	number := d.batches.Add()
	alarm := d.batches.At(number)
	if batch.Word == bitmap.Scattered {
		alarm.Batch = *batch
	} else {
		alarm.SetWord(int(batch.Word))
	}
	alarm.lanes = lanes
	d.Queue.At(due).AddTicket(pending.Ticket(^number))
}

// preempt sets the timers of some lanes that are running.
func (d *Inertial) preempt(batch *bitmap.Batch, lanes uint64, timer float64) {
	if lanes == 0 {
		return
	}
	if d.preempted == nil {
		d.preempted = bitmap.New(len(d.timers))
		d.seen = bitmap.New(len(d.timers))
	}
	d.stale += bits.OnesCount64(lanes)
	if lanes&(lanes-1) == 0 {
		index := batch.Index(bits.TrailingZeros64(lanes))
		d.preempted.AddWord(index>>6, 1<<(index&63))
		d.timers[index] = timer
		return
	}
	batch.AddTo(&d.preempted, lanes)
	d.Kernels.Fill(d.timers, &batch.Strips, lanes, timer)
}

func (d *Inertial) isPreempted(index int) bool { return d.preempted != nil && d.preempted.Has(index) }

// counts reports whether a cell's alarm for a time still stands.
func (d *Inertial) counts(index int, due time.Duration) bool {
	return !d.isPreempted(index) || math.Float64bits(d.timers[index]) == math.Float64bits(timerAt(due))
}

// Release fires the timers that are due.
func (d *Inertial) Release(now lookahead.Instant) {
	tickets := d.Queue.Take(now)
	due, latest := &d.Queue.Due, d.Planes.Latest
	due.Expect(len(tickets) * len(latest))
	for _, ticket := range tickets {
		if ticket < 0 {
			d.fireBatch(int32(^ticket), now.Time)
			continue
		}
		index := int(ticket)
		if invariant.Enabled {
			invariant.Assert(d.running.Has(index), "cell %d has an alarm and no timer", index)
		}
		switch {
		case !d.isPreempted(index):
			d.running.Flip(index)
		case d.counts(index, now.Time):
			d.timers[index] = stopped
		default:
			continue
		}
		for p, from := range latest {
			due.AddCell(p, index, from.At(index))
		}
	}
	if d.stale > threshold.StaleShare*len(d.timers)/2 {
		d.prune()
	}
}

func (d *Inertial) fireBatch(number int32, now time.Duration) {
	alarm := d.batches.At(number)
	batch, lanes := &alarm.Batch, alarm.lanes
	if invariant.Enabled {
		invariant.Assert(lanes&^batch.In(d.running) == 0, "cells of the strips %v have an alarm and no timer", batch.Strips)
	}
	var timed uint64
	if d.preempted != nil {
		timed = lanes & batch.In(d.preempted)
	}
	batch.RemoveFrom(d.running, lanes&^timed)
	if timed != 0 {
		lanes &^= timed &^ d.Kernels.Match(d.timers, &batch.Strips, timerAt(now))
		d.Kernels.Fill(d.timers, &batch.Strips, lanes&timed, stopped)
	}
	if lanes != 0 {
		d.Queue.Due.AddPlanes(d.Planes.Latest, batch, lanes)
	}
	d.batches.Remove(number)
}

// prune leaves one alarm for each running timer, so that long delays that keep being preempted do not pile up.
func (d *Inertial) prune() {
	d.Queue.Prune(func(due lookahead.Instant, ticket pending.Ticket) bool {
		if index := int(ticket); index >= 0 {
			stands := !d.seen.Has(index) && d.counts(index, due.Time)
			if stands {
				d.seen.Flip(index)
			}
			return stands
		}
		alarm := d.batches.At(int32(^ticket))
		overruled := alarm.In(d.preempted) &^ d.Kernels.Match(d.timers, &alarm.Strips, timerAt(due.Time))
		alarm.lanes &^= overruled | alarm.In(d.seen)
		alarm.AddTo(&d.seen, alarm.lanes)
		if alarm.lanes == 0 {
			d.batches.Remove(int32(^ticket))
		}
		return alarm.lanes != 0
	})
	clear(d.seen)
	d.stale = 0
}

// Each visits the timers that are running; one may come twice.
func (d *Inertial) Each(visit func(Output)) {
	d.Queue.EachTicket(func(due lookahead.Instant, ticket pending.Ticket) {
		offer := func(index int) {
			if d.counts(index, due.Time) {
				visit(Output{Index: index, Due: due.Time})
			}
		}
		if ticket >= 0 {
			offer(int(ticket))
			return
		}
		alarm := d.batches.At(int32(^ticket))
		for lanes := alarm.lanes; lanes != 0; lanes &= lanes - 1 {
			offer(alarm.Index(bits.TrailingZeros64(lanes)))
		}
	})
}

// Restore implements Delay.
func (d *Inertial) Restore(now time.Duration, outputs []Output) {
	holdAgain(d, d.Kernels, now, outputs)
}
