package lattice

import (
	"fmt"
	"math"
	"math/bits"
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/fault"
	"github.com/celldevs/celldevs/lookahead"
)

// Warnings returns the first case of each kind of warning up to an instant, in the order of their
// instants and cells. Last comes the first number that arithmetic made undefined, or made overflow.
func (l *Lattice) Warnings(until lookahead.Instant) []*Fault {
	var warnings []*Fault
	for _, cause := range l.programs.doubts {
		warnings = append(warnings, &Fault{Space: l.space.Name, Pos: l.space.Pos, Cause: cause})
	}
	for _, c := range fault.Warnings(l.logs(), until) {
		warnings = append(warnings, l.newFault(c))
	}
	first := fault.FirstLoss(l.logs())
	if first == nil || until.Before(first.At) {
		return warnings
	}
	loss := l.newFault(first)
	// After a fault some tiles have run ahead, so a count would depend on the tiling.
	if until == lookahead.Never() {
		loss.Cause = describeLosses(l.lostCells(), first.Cause)
	}
	return append(warnings, loss)
}

func (l *Lattice) lostCells() bitmap.Bitmap { return fault.LostCells(l.logs(), l.space.Cells()) }

func describeLosses(lost bitmap.Bitmap, firstCause string) string {
	count := 0
	for _, word := range lost {
		count += bits.OnesCount64(word)
	}
	cells := fmt.Sprintf("%d cells, first in this one", count)
	if count == 1 {
		cells = "1 cell"
	}
	return fmt.Sprintf("arithmetic made numbers undefined or overflow in %s: %s; -stop-on-undefined stops at the first, and shows its neighbourhood",
		cells, firstCause)
}

// The last part of a lattice's checkpoint is a list of records, each after one of these. Version 1 has only the first two.
const (
	noMoreRecords = iota
	warningRecord
	retractionRecord
	lossRecord
)

func (l *Lattice) saveWarnings(w codec.Writer) {
	for _, c := range fault.Warnings(l.logs(), lookahead.Never()) {
		w.Int(warningRecord)
		writeCase(w, c)
	}
	for _, cause := range fault.Retracted(l.logs(), lookahead.Never()) {
		w.Int(retractionRecord)
		w.Text(cause)
	}
	if first := fault.FirstLoss(l.logs()); first != nil {
		w.Int(lossRecord)
		writeCase(w, first)
		for _, word := range l.lostCells() {
			w.Int(int64(word))
		}
	}
	w.Int(noMoreRecords)
}

func (l *Lattice) restoreWarnings(r *codec.Reader) {
	log := l.logs()[0]
	for {
		switch r.Int("the kind of warning", noMoreRecords, lossRecord) {
		case noMoreRecords:
			return
		case warningRecord:
			log.Restore(l.readCase(r))
		case retractionRecord:
			log.Retract(lookahead.Instant{}, r.Text())
		case lossRecord:
			first := l.readCase(r)
			lost := bitmap.New(int(l.space.Cells()))
			for i := range lost {
				lost[i] = uint64(r.Int("the cells", math.MinInt64, math.MaxInt64))
			}
			log.RestoreLosses(first, lost)
		}
	}
}

func writeCase(w codec.Writer, c *fault.Case) {
	for _, n := range []int64{c.Cell, int64(c.At.Time), c.At.Round, int64(c.Pos.Line), int64(c.Pos.Column)} {
		w.Int(n)
	}
	w.Text(c.Pos.File)
	w.Text(c.Cause)
}

func (l *Lattice) readCase(r *codec.Reader) *fault.Case {
	var c fault.Case
	c.Cell = r.Int("the cell", 0, l.space.Cells()-1)
	c.At.Time = time.Duration(r.Int("the time", 0, math.MaxInt64))
	c.At.Round = r.Int("the round", 0, math.MaxInt64)
	c.Pos.Line = int(r.Int("the line", 0, math.MaxInt32))
	c.Pos.Column = int(r.Int("the column", 0, math.MaxInt32))
	c.Pos.File = r.Text()
	c.Cause = r.Text()
	return &c
}
