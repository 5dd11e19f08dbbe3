// Package delay holds back the results of a tile's cells until they are due, in each of the three
// ways that Cell-DEVS knows: transport, inertial, and combined, where each rule chooses.
package delay

import (
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// A Delay stands between the local function of a tile's cells and their outputs.
type Delay interface {
	// Hold takes results that are changes.
	Hold(r *Results)
	// Release puts the values that are due in the queue's Due.
	Release(now lookahead.Instant)
	// Each visits what is pending, in the order in which Restore must get it. It is called between two times.
	Each(visit func(Output))
	// Restore takes back some outputs that Each gave, after all rounds of a time.
	Restore(now time.Duration, outputs []Output)
}

// An Output is a pending output between two times, when all fall due in a first round.
// Under inertial delays it stands for the cell's timer, and has no fields.
type Output struct {
	Index, Port int
	Due         time.Duration
	// Inertial is the rule's choice, under combined delays.
	Inertial bool
	Fields   []float64
}

// Horizons are told when cells will send, so that the tile can promise its neighbours more.
type Horizons interface {
	Note(r *Results)
	NoteBlock(b *plane.Block, due time.Duration)
	// NoteAny says that any cell may send at any time until the given one.
	NoteAny(until time.Duration)
}

// A Config is what every kind of delay works with.
type Config struct {
	Queue   *pending.Queue
	Planes  *plane.Set
	Kernels vm.Kernels
	// Horizons may be nil.
	Horizons Horizons
}

func (c *Config) note(r *Results) {
	if c.Horizons != nil {
		c.Horizons.Note(r)
	}
}

// holdAgain restores outputs as results of a delay. It joins those that follow one another in a
// word, so that they take no more room than they did.
func holdAgain(d Delay, k vm.Kernels, now time.Duration, outputs []Output) {
	r := &Results{Now: lookahead.Instant{Time: now}, Batch: new(bitmap.Batch), Slot: new(vm.Slot), Kernels: k}
	for len(outputs) > 0 {
		first := outputs[0]
		for len(r.Fields) < len(first.Fields) {
			r.Fields = append(r.Fields, new(vm.Column))
		}
		r.Batch.SetWord(first.Index >> 6)
		r.Port, r.Delay, r.Changed = first.Port, first.Due-now, 0
		for ; len(outputs) > 0; outputs = outputs[1:] {
			o := &outputs[0]
			lane := o.Index & 63
			if o.Index>>6 != first.Index>>6 || o.Port != first.Port || o.Due != first.Due || r.Changed>>lane&1 != 0 {
				break
			}
			r.Changed |= 1 << lane
			for field, x := range o.Fields {
				r.Fields[field][lane] = x
			}
		}
		d.Hold(r)
	}
}
