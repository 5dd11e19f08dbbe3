package lattice

import (
	"math"
	"math/bits"
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
)

// A combined delay lets each rule choose, so a result may cancel any earlier one of its port.
// Each port of a cell therefore keeps a list of its pending outputs, and an entry names one of them.
type combined struct {
	*tile
	// newest has a plane for each port, whose bits index outputs. Index 0 is none.
	newest  []float64
	outputs []heldOutput
	// values has the fields of each output.
	values []float64
	free   []int32
	due    []pending.Entry
	chain  []int32
	// inertialCount is the number of pending inertial outputs in the whole tile.
	inertialCount int
	// stale is the number of entries whose outputs have been cancelled.
	stale int
}

type heldOutput struct {
	older, newer int32
	inertial     bool
	cancelled    bool
	// endless is set if the output will never fall due, and so has no entry.
	endless bool
}

func (d *combined) head(port, place int) *float64 { return &d.newest[port*d.tiling.PlaneLength+place] }

func indexIn(head *float64) int32 { return int32(math.Float64bits(*head)) }

func (d *combined) hold(slot *vm.Slot) {
	for lanes := slot.Changed; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) & 63
		place, choice := d.batch.Index(lane), d.machine.Choice(lane)
		for field, column := range slot.Fields {
			d.fieldRoom[field] = column[lane]
		}
		d.preempt(d.head(slot.Port, place), &choice)
		if choice.Direct {
			for field, x := range d.fieldRoom {
				d.own[slot.Port*d.fields+field].Set(place, x)
			}
			continue
		}
		due, _ := d.nextDue(slot, 1<<lane)
		d.add(place, slot.Port, due, choice.Inertial, d.fieldRoom)
	}
}

// preempt cancels what a change with the given choice of delay does.
func (d *combined) preempt(head *float64, choice *vm.Choice) {
	if !choice.Selects && d.inertialCount == 0 {
		return
	}
	d.chain = d.chain[:0]
	for i := indexIn(head); i != 0; i = d.outputs[i].older {
		d.chain = append(d.chain, i)
	}
	cancelled := d.chain
	isTransport := func(i int32) bool { return !d.outputs[i].inertial }
	switch {
	case choice.Selects:
		if !choice.FromEnd {
			slices.Reverse(cancelled)
		}
		last := min(choice.To, len(cancelled))
		cancelled = cancelled[min(max(choice.From-1, 0), last):last]
	case !choice.Inertial || !slices.ContainsFunc(cancelled, func(i int32) bool { return d.outputs[i].inertial }):
		cancelled = slices.DeleteFunc(cancelled, isTransport)
	}
	for _, i := range cancelled {
		d.unlink(head, i)
		if d.outputs[i].cancelled = true; d.outputs[i].endless {
			d.free = append(d.free, i)
		} else {
			d.stale++
		}
	}
}

func (d *combined) add(place, port int, due lookahead.Instant, inertial bool, fields []float64) {
	if len(d.free) == 0 {
		d.free, d.outputs = append(d.free, int32(len(d.outputs))), append(d.outputs, heldOutput{})
		d.values = append(d.values, make([]float64, len(d.outputs)*d.fields-len(d.values))...)
	}
	i, head := d.free[len(d.free)-1], d.head(port, place)
	d.free = d.free[:len(d.free)-1]
	out := &d.outputs[i]
	out.older, out.newer, out.inertial, out.cancelled, out.endless = indexIn(head), 0, inertial, false, due.Time == lookahead.Forever
	d.outputs[indexIn(head)].newer, *head = i, math.Float64frombits(uint64(i))
	for field, x := range fields {
		d.values[int(i)*d.fields+field] = x
	}
	if inertial {
		d.inertialCount++
	}
	if !out.endless {
		e := pending.Append(&d.queue.At(due).Entries)
		e.Where, e.Plane, e.Bits = int32(place), uint16(port*d.fields), uint64(i)
	}
}

func (d *combined) unlink(head *float64, i int32) {
	out := &d.outputs[i]
	if d.outputs[out.older].newer = out.newer; out.newer == 0 {
		*head = math.Float64frombits(uint64(out.older))
	} else {
		d.outputs[out.newer].older = out.older
	}
	if out.inertial {
		d.inertialCount--
	}
}

func (d *combined) release() {
	d.due = d.queue.Take(d.due[:0], d.now)
	for k := range d.due {
		e := &d.due[k]
		if int(e.Plane) >= len(d.visible) {
			d.sending = append(d.sending, *e)
			continue
		}
		i := int32(e.Bits)
		if d.dropsCancelled(e) {
			continue
		}
		d.free = append(d.free, i)
		d.unlink(d.head(int(e.Plane)/d.fields, int(e.Where)), i)
		for field, x := range d.values[int(i)*d.fields:][:d.fields] {
			pending.AppendCell(&d.sending, int(e.Where), int(e.Plane)+field, x)
		}
	}
	if d.stale > staleShare*max(len(d.outputs), d.tiling.PlaneLength)/8 {
		d.queue.Prune(func(_ lookahead.Instant, e *pending.Entry) bool {
			return int(e.Plane) >= len(d.visible) || !d.dropsCancelled(e)
		})
	}
}

// dropsCancelled frees the output of an entry that is leaving the queue, if it has been cancelled.
func (d *combined) dropsCancelled(e *pending.Entry) bool {
	cancelled := d.outputs[e.Bits].cancelled
	if cancelled {
		d.free, d.stale = append(d.free, int32(e.Bits)), d.stale-1
	}
	return cancelled
}
