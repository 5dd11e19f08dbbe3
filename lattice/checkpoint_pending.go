package lattice

import (
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A savedOutput is a pending output as a checkpoint has it. Between two times, all fall due in a first round.
// Under inertial delays it stands for the cell's timer, and has no fields.
type savedOutput struct {
	place    int
	port     Port
	due      time.Duration
	inertial bool
	fields   []float64
}

// savePending writes the outputs of each cell's port in the order that matters to its kind of delay.
// Cells and times are written as differences, which are mostly the same.
func (l *Lattice) savePending(w codec.Writer) {
	var lastCell Cell
	var lastDue time.Duration
	for _, t := range l.tiles {
		t.eachPending(func(o savedOutput) {
			cell := t.cellAt(o.place)
			w.Int(int64(o.port))
			w.Int(int64(cell - lastCell))
			w.Int(int64(o.due - lastDue))
			w.Bool(o.inertial)
			w.Floats(o.fields)
			lastCell, lastDue = cell, o.due
		})
	}
	w.Int(noMorePorts)
}

const noMorePorts = -1

func (t *tile) eachPending(visit func(savedOutput)) {
	switch d := t.delay.(type) {
	case *inertial:
		d.eachTimer(func(place int, due time.Duration) { visit(savedOutput{place: place, due: due}) })
	case *combined:
		d.eachHeld(visit)
	default:
		for at, bucket := range t.queue.All() {
			t.eachSent(bucket.Entries, nil, func(place int, port Port, fields []float64) { visit(savedOutput{place, port, at.Time, false, fields}) })
		}
	}
}

func (t *tile) eachPlace(visit func(place int)) {
	t.eachRow(t.box, func(place, cells int, _ []int) {
		for i := range cells {
			visit(place + i)
		}
	})
}

// eachHeld visits the outputs of each port of each cell, oldest first.
func (d *combined) eachHeld(visit func(savedOutput)) {
	due := slices.Repeat([]time.Duration{lookahead.Forever}, len(d.outputs))
	for at, bucket := range d.queue.All() {
		for _, e := range bucket.Entries {
			due[e.Bits] = at.Time
		}
	}
	var chain []int32
	for port := range d.space.Ports {
		d.eachPlace(func(place int) {
			chain = chain[:0]
			for i := indexIn(d.head(port, place)); i != 0; i = d.outputs[i].older {
				chain = append(chain, i)
			}
			for _, i := range slices.Backward(chain) {
				visit(savedOutput{place, Port(port), due[i], d.outputs[i].inertial, d.values[int(i)*d.fields:][:d.fields]})
			}
		})
	}
}

func (l *Lattice) restorePending(r *codec.Reader, at time.Duration) {
	var o savedOutput
	var cell int64
	var together restoredOutputs
	if l.space.Delay != rules.Inertial {
		o.fields = make([]float64, l.fields)
	}
	for range o.fields {
		together.slot.Fields = append(together.slot.Fields, new(vm.Column))
	}
	for {
		if o.port = Port(r.Int("the port", noMorePorts, int64(len(l.space.Ports))-1)); o.port == noMorePorts {
			break
		}
		cell += r.Int("a step between cells of", -cell, l.space.Cells()-1-cell)
		o.due += time.Duration(r.Int("a step between times of", int64(at+1-o.due), int64(lookahead.Forever-o.due)))
		if o.inertial = r.Bool(); o.fields != nil {
			l.readValue(r, o.fields)
		}
		var t *tile
		t, o.place = l.locate(Cell(cell))
		if d, ok := t.delay.(*combined); ok {
			t.seams.foreseeNothing(o.due)
			d.add(o.place, int(o.port), lookahead.Instant{Time: o.due}, o.inertial, o.fields)
		} else {
			together.add(t, o)
		}
	}
	together.hold()
}

// restoredOutputs joins consecutive outputs into one result of a batch, so that they take no more room than they did.
type restoredOutputs struct {
	tile *tile
	word int
	slot vm.Slot
}

func (b *restoredOutputs) add(t *tile, o savedOutput) {
	lane, delay := o.place&63, o.due-t.now.Time
	if t != b.tile || o.place>>6 != b.word || int(o.port) != b.slot.Port || delay != b.slot.Delay || b.slot.Changed>>lane&1 != 0 {
		b.hold()
		b.tile, b.word, b.slot.Port, b.slot.Delay = t, o.place>>6, int(o.port), delay
	}
	b.slot.Changed |= 1 << lane
	for field, x := range o.fields {
		b.slot.Fields[field][lane] = x
	}
}

func (b *restoredOutputs) hold() {
	if b.slot.Changed != 0 {
		b.tile.batch, _ = b.tile.alone(b.word << 6)
		b.tile.hold(&b.slot)
		b.slot.Changed = 0
	}
}
