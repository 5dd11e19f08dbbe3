package lattice

import (
	"math"
	"math/bits"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
)

// An inertial delay has one timer for each cell, and sends the latest result of every port when it fires.
//
// Setting a timer queues an alarm, and leaves any earlier one. Until a cell is first preempted
// it has at most one, which is right. From then on the plane of timers says which alarm counts.
// Many models never preempt, and never touch that plane.
type inertial struct {
	*tile
	// running has the cells with an alarm, and all that are preempted.
	running bitmap.Bitmap
	// preempted is nil until some cell is.
	preempted bitmap.Bitmap
	timers    []float64
	due       []pending.Entry
	// stale counts the preemptions since the alarms were pruned; seen is room for doing so.
	stale int
	seen  bitmap.Bitmap
}

// alarm is the plane of the alarm of a block; that of one cell is just its place. Values from send share the queue, on the planes past the ports.
const alarm = 0

// timerAt is the bits of a timer that fires at a time. A timer that is not running is 0.
func timerAt(t time.Duration) float64 { return math.Float64frombits(uint64(t) + 1) }

func (d *inertial) hold(slot *vm.Slot) {
	for rest := slot.Changed; rest != 0; {
		due, lanes := d.nextDue(slot, rest)
		rest &^= lanes
		switch {
		case due.Time == lookahead.Forever:
			d.preempt(lanes&d.batch.In(d.running), 0)
		case bits.OnesCount64(lanes) >= leastBlockLanes:
			d.preempt(lanes&d.batch.In(d.running), timerAt(due.Time))
			d.batch.AddTo(&d.running, lanes)
			d.pool.AppendBlock(&d.queue.At(due).Entries, d.batch, alarm, lanes)
		default:
			for bucket := d.queue.At(due); lanes != 0; lanes &= lanes - 1 {
				place := d.batch.Index(bits.TrailingZeros64(lanes))
				if d.running.Has(place) {
					d.preempt(lanes&-lanes, timerAt(due.Time))
				} else {
					d.running.Flip(place)
				}
				bucket.Places = append(bucket.Places, int32(place))
			}
		}
	}
}

// preempt sets the timers of some lanes of the batch that are running.
func (d *inertial) preempt(lanes uint64, timer float64) {
	if lanes == 0 {
		return
	}
	if d.preempted == nil {
		d.preempted, d.seen = bitmap.New(len(d.timers)), bitmap.New(len(d.timers))
	}
	d.stale += bits.OnesCount64(lanes)
	if lanes&(lanes-1) == 0 {
		place := d.batch.Index(bits.TrailingZeros64(lanes))
		d.preempted.AddWord(place>>6, 1<<(place&63))
		d.timers[place] = timer
		return
	}
	d.batch.AddTo(&d.preempted, lanes)
	d.kernels.Fill(d.timers, &d.batch.Strips, lanes, timer)
}

func (d *inertial) isPreempted(place int) bool { return d.preempted != nil && d.preempted.Has(place) }

// counts reports whether a cell's alarm for a time still stands.
func (d *inertial) counts(place int, due time.Duration) bool {
	return !d.isPreempted(place) || math.Float64bits(d.timers[place]) == math.Float64bits(timerAt(due))
}

func (d *inertial) release() {
	d.due = d.queue.Take(d.due[:0], d.now)
	for i := range d.due {
		if e := &d.due[i]; e.Plane == alarm {
			d.fireBlock(e)
		} else {
			d.sending = append(d.sending, *e)
		}
	}
	for _, place := range d.queue.Places {
		if d.counts(int(place), d.now.Time) {
			d.fire(int(place))
		}
	}
	if d.stale > staleShare*len(d.timers)/2 {
		d.prune()
	}
}

// prune leaves one alarm for each running timer, so that long delays that keep being preempted do not pile up.
func (d *inertial) prune() {
	d.queue.Prune(func(at lookahead.Instant, e *pending.Entry) bool {
		if e.Plane != alarm {
			return true
		}
		batch, lanes := d.alarmed(e)
		lanes &^= batch.In(d.seen) | batch.In(d.preempted)&^d.kernels.Match(d.timers, &batch.Strips, timerAt(at.Time))
		if batch.AddTo(&d.seen, lanes); e.IsBlock() {
			e.Bits = lanes
		}
		if lanes == 0 {
			d.pool.Return(e)
		}
		return lanes != 0
	})
	clear(d.seen)
	d.stale = 0
}

// alarmed returns the cells of an alarm.
func (d *inertial) alarmed(e *pending.Entry) (*bitmap.Batch, uint64) {
	if e.IsBlock() {
		return d.pool.Batch(e), e.Bits
	}
	return d.alone(int(e.Where))
}

func (d *inertial) fire(place int) {
	if d.isPreempted(place) {
		d.timers[place] = 0
	} else {
		d.running.Flip(place)
	}
	for plane, latest := range d.latest {
		pending.AppendCell(&d.sending, place, plane, latest.At(place))
	}
}

func (d *inertial) fireBlock(e *pending.Entry) {
	batch, lanes, timed := d.pool.Batch(e), e.Bits, uint64(0)
	if d.preempted != nil {
		timed = lanes & batch.In(d.preempted)
	}
	if batch.RemoveFrom(d.running, lanes&^timed); timed != 0 {
		lanes &^= timed &^ d.kernels.Match(d.timers, &batch.Strips, timerAt(d.now.Time))
		d.kernels.Fill(d.timers, &batch.Strips, lanes&timed, 0)
	}
	if lanes != 0 {
		d.sendPorts(d.latest, batch, lanes)
	}
	d.pool.Return(e)
}

// eachTimer visits the timers that are running; one may come twice.
func (d *inertial) eachTimer(visit func(place int, due time.Duration)) {
	for at, bucket := range d.queue.All() {
		offer := func(place int) {
			if d.counts(place, at.Time) {
				visit(place, at.Time)
			}
		}
		for _, place := range bucket.Places {
			offer(int(place))
		}
		for i := range bucket.Entries {
			for batch, lanes := d.alarmed(&bucket.Entries[i]); lanes != 0; lanes &= lanes - 1 {
				offer(batch.Index(bits.TrailingZeros64(lanes)))
			}
		}
	}
}
