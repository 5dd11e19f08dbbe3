package lattice

import (
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/lattice/internal/delay"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// noMorePorts ends the pending outputs of a checkpoint.
const noMorePorts = -1

// savePending writes the outputs of each cell's port in the order that matters to its kind of delay.
// Cells and times are written as differences, which are mostly the same.
func (l *Lattice) savePending(w codec.Writer) {
	var lastCell int64
	var lastDue time.Duration
	for _, t := range l.tiles {
		t.delay.Each(func(o delay.Output) {
			cell := t.cells.Cell(o.Index)
			w.Int(int64(o.Port))
			w.Int(cell - lastCell)
			w.Int(int64(o.Due - lastDue))
			w.Bool(o.Inertial)
			w.Floats(o.Fields)
			lastCell, lastDue = cell, o.Due
		})
	}
	w.Int(noMorePorts)
}

// restorePending hands each delay its outputs, some at a time.
func (l *Lattice) restorePending(r *codec.Reader, at time.Duration) {
	defer pending.Recover(r.Fail)
	const mostTogether = 1024
	fields := l.layout.Fields
	if l.space.Delay == rules.Inertial {
		fields = 0
	}
	values := make([]float64, mostTogether*fields)
	var (
		together []delay.Output
		tile     int
		cell     int64
		due      time.Duration
	)
	for {
		port := r.Int("the port", noMorePorts, int64(l.layout.Ports)-1)
		if port == noMorePorts {
			break
		}
		cell += r.Int("a step between cells of", -cell, l.space.Cells()-1-cell)
		due += time.Duration(r.Int("a step between times of", int64(at+1-due), int64(lookahead.Forever-due)))
		number, index := l.locate(Cell(cell))
		if number != tile || len(together) == mostTogether {
			l.tiles[tile].delay.Restore(at, together)
			together = together[:0]
			tile = number
		}
		o := delay.Output{Index: index, Port: int(port), Due: due, Inertial: r.Bool(), Fields: values[len(together)*fields:][:fields]}
		if fields > 0 {
			l.readValue(r, o.Fields)
		}
		together = append(together, o)
	}
	l.tiles[tile].delay.Restore(at, together)
}
