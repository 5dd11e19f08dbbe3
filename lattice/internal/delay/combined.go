package delay

import (
	"math/bits"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/threshold"
	"github.com/celldevs/celldevs/lookahead"
)

// A Combined delay lets each rule choose, so a result may cancel any earlier one of its port.
// Each port of a cell therefore keeps a list of its pending outputs, and a ticket names one of them.
type Combined struct {
	Config
	choose func(lane int) vm.Choice
	// newest has a plane for each port, with the head of each cell's list.
	newest  [][]int32
	outputs pending.Table[listed]
	// values has the fields of each output.
	values []float64
	// inertial is the number of pending inertial outputs in the whole tile.
	inertial int
	// stale is the number of tickets whose outputs have been cancelled.
	stale int
	// room is for one list.
	room []int32
}

// A listed output is one in a list.
type listed struct {
	older, newer int32
	index        int32
	port         uint16
	inertial     bool
	state        state
}

type state uint8

const (
	queued state = iota
	// An endless output will never fall due, and so has no ticket.
	endless
	// A cancelled output has left its list, and waits for its ticket to leave the queue.
	cancelled
)

// none ends a list. It is the first of the outputs, which may be written to and is never read.
const none = 0

// CombinedBytes is the memory that a combined delay takes with no output pending.
func CombinedBytes(planeLength, ports int) int64 { return 4 * int64(planeLength) * int64(ports) }

// NewCombined returns a combined delay. Choose gives the rule's choice for a lane of the results
// that Hold is given.
func NewCombined(c Config, planeLength int, choose func(lane int) vm.Choice) *Combined {
	d := &Combined{Config: c, choose: choose}
	for range c.Planes.Ports {
		d.newest = append(d.newest, make([]int32, planeLength))
	}
	d.outputs.Add() // none
	return d
}

// Hold cancels what each result's choice says, and then queues the result, unless that is direct.
func (d *Combined) Hold(r *Results) {
	d.note(r)
	for lanes := r.Changed; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) & 63
		index, choice := r.Batch.Index(lane), d.choose(lane)
		if choice.Selects || d.inertial > 0 {
			d.cancel(r.Port, index, &choice)
		}
		if choice.Direct {
			for field, column := range r.Fields {
				d.Planes.Own[r.Port*len(r.Fields)+field].Set(index, column[lane])
			}
			continue
		}
		due, _ := r.NextDue(1 << lane)
		fields := d.add(r.Port, index, due, choice.Inertial)
		for field, column := range r.Fields {
			fields[field] = column[lane]
		}
	}
}

// list returns the pending outputs of a cell's port, newest first. It is valid until the next call.
func (d *Combined) list(port, index int) []int32 {
	d.room = d.room[:0]
	for i := d.newest[port][index]; i != none; i = d.outputs.At(i).older {
		d.room = append(d.room, i)
	}
	return d.room
}

// cancel takes out the outputs of a cell's port that a change with the given choice preempts.
func (d *Combined) cancel(port, index int, choice *vm.Choice) {
	list := d.list(port, index)
	isInertial := func(i int32) bool { return d.outputs.At(i).inertial }
	switch {
	case choice.Selects:
		if !choice.FromEnd {
			slices.Reverse(list)
		}
		last := min(choice.To, len(list))
		list = list[min(max(choice.From-1, 0), last):last]
	case !choice.Inertial || !slices.ContainsFunc(list, isInertial):
		list = slices.DeleteFunc(list, func(i int32) bool { return !isInertial(i) })
	}
	for _, i := range list {
		d.unlink(i)
		if out := d.outputs.At(i); out.state == endless {
			d.outputs.Remove(i)
		} else {
			out.state = cancelled
			d.stale++
		}
	}
}

// add makes an output the newest of its port, and returns its fields for the caller to fill.
func (d *Combined) add(port, index int, due lookahead.Instant, inertial bool) []float64 {
	i := d.outputs.Add()
	if missing := d.outputs.Size()*d.Planes.Fields - len(d.values); missing > 0 {
		pending.Grow(&d.values, missing)
		d.values = d.values[:len(d.values)+missing]
	}
	head := &d.newest[port][index]
	out := d.outputs.At(i)
	out.older, out.newer = *head, none
	out.index, out.port = int32(index), uint16(port)
	out.inertial = inertial
	d.outputs.At(*head).newer = i
	*head = i
	if inertial {
		d.inertial++
	}
	if due.Time == lookahead.Forever {
		out.state = endless
	} else {
		out.state = queued
		d.Queue.At(due).AddTicket(pending.Ticket(i))
	}
	return d.fields(i)
}

func (d *Combined) fields(i int32) []float64 {
	return d.values[int(i)*d.Planes.Fields:][:d.Planes.Fields]
}

func (d *Combined) unlink(i int32) {
	out := d.outputs.At(i)
	link := &d.newest[out.port][out.index]
	if out.newer != none {
		link = &d.outputs.At(out.newer).older
	}
	if invariant.Enabled {
		invariant.Assert(*link == i && out.state != cancelled, "output %d is not in the list of cell %d", i, out.index)
	}
	*link = out.older
	d.outputs.At(out.older).newer = out.newer
	if out.inertial {
		d.inertial--
	}
}

// Release sends the outputs that are due and have not been cancelled.
func (d *Combined) Release(now lookahead.Instant) {
	tickets := d.Queue.Take(now)
	d.Queue.Due.Expect(len(tickets) * d.Planes.Fields)
	for _, ticket := range tickets {
		i := int32(ticket)
		if d.dropIfCancelled(i) {
			continue
		}
		d.unlink(i)
		out := d.outputs.At(i)
		for field, x := range d.fields(i) {
			d.Queue.Due.AddCell(int(out.port)*d.Planes.Fields+field, int(out.index), x)
		}
		d.outputs.Remove(i)
	}
	if d.stale > threshold.StaleShare*max(d.outputs.Size(), len(d.newest[0]))/8 {
		d.Queue.Prune(func(_ lookahead.Instant, ticket pending.Ticket) bool { return !d.dropIfCancelled(int32(ticket)) })
		if invariant.Enabled {
			invariant.Assert(d.stale == 0, "%d cancelled outputs have no ticket", d.stale)
		}
	}
}

// dropIfCancelled frees an output whose ticket is leaving the queue, if it has been cancelled.
func (d *Combined) dropIfCancelled(i int32) (dropped bool) {
	if d.outputs.At(i).state != cancelled {
		return false
	}
	d.outputs.Remove(i)
	d.stale--
	return true
}

// Each visits the outputs of each port of each cell, oldest first.
func (d *Combined) Each(visit func(Output)) {
	times := slices.Repeat([]time.Duration{lookahead.Forever}, d.outputs.Size())
	d.Queue.EachTicket(func(due lookahead.Instant, ticket pending.Ticket) { times[ticket] = due.Time })
	for port, heads := range d.newest {
		for index := range heads {
			for _, i := range slices.Backward(d.list(port, index)) {
				visit(Output{Index: index, Port: port, Due: times[i], Inertial: d.outputs.At(i).inertial, Fields: d.fields(i)})
			}
		}
	}
}

// Restore implements Delay.
func (d *Combined) Restore(_ time.Duration, outputs []Output) {
	for _, o := range outputs {
		if d.Horizons != nil && o.Due != lookahead.Forever {
			d.Horizons.NoteAny(o.Due)
		}
		copy(d.add(o.Port, o.Index, lookahead.Instant{Time: o.Due}, o.Inertial), o.Fields)
	}
}
