package halo

import (
	"math"
	"math/bits"

	"github.com/celldevs/celldevs/internal/invariant"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/pending"
)

// A message is all that crosses a seam in one round, in the order in which it was sent.
type message struct {
	items   []item
	columns []vm.Column
	// copied is where the last column came from.
	copied *vm.Column
}

// An item is the values for one plane of the receiver, from an index on.
type item struct {
	index int32
	plane uint16
	kind  itemKind
	// bits are the value of one cell, or else the lanes.
	bits uint64
}

type itemKind uint8

const (
	oneCell itemKind = iota
	// nextColumn takes its values from the next of the columns.
	nextColumn
	// sameColumn takes them from the one that was used last.
	sameColumn
)

func (m *message) add(p, index int, kind itemKind, bits uint64) {
	pending.Grow(&m.items, 1)
	m.items = m.items[:len(m.items)+1]
	it := &m.items[len(m.items)-1]
	it.index, it.plane, it.kind, it.bits = int32(index), uint16(p), kind, bits
}

// message returns that of this round, or nil if the seam leads back to its tile.
func (s *seam) message() *message {
	if s.composed == nil && s.channel != nil {
		s.compose()
	}
	return s.composed
}

func (s *seam) compose() {
	m, _ := s.channel.Compose()
	m.items, m.columns, m.copied = m.items[:0], m.columns[:0], nil
	s.composed = m
}

// Send passes on what the tile's cells send to the halos that show them. It is for Output.
func (x *Exchange) Send(due *pending.Outputs) {
	if len(x.out) == 0 {
		return
	}
	for _, s := range x.out {
		s.composed = nil
	}
	due.Visit(&x.routes.cells, 0, len(x.planes.Visible), (*sender)(x))
}

// A sender is an Exchange as a visitor of outputs.
type sender Exchange

func (x *sender) Cell(p, index int, value float64) {
	routes := x.routes.from(index >> 6)
	for i := range routes {
		r := &routes[i]
		if r.lanes>>(index&63)&1 == 0 {
			continue
		}
		if m := x.out[r.seam].message(); m != nil {
			m.add(p, index+int(r.shift), oneCell, math.Float64bits(value))
		} else {
			x.writer.Cell(p, index+int(r.shift), value)
		}
	}
}

func (x *sender) Word(p, word int, sent uint64, values *vm.Column) {
	routes := x.routes.from(word)
	for i := range routes {
		r := &routes[i]
		lanes := sent & r.lanes
		if lanes == 0 {
			continue
		}
		s := x.out[r.seam]
		first := word*vm.Lanes + int(r.shift)
		switch m := s.message(); {
		case m == nil:
			x.writer.Span(p, first, lanes, values)
		case bits.OnesCount64(lanes) < pending.LeastBatchLanes:
			for ; lanes != 0; lanes &= lanes - 1 {
				lane := bits.TrailingZeros64(lanes) & 63
				m.add(p, first+lane, oneCell, math.Float64bits(values[lane]))
			}
		case values == m.copied:
			m.add(p, first, sameColumn, lanes)
		default:
			m.add(p, first, nextColumn, lanes)
			x.kernels.Copy(m.addColumn(s.words), values)
			m.copied = values
		}
	}
}

// addColumn returns a new last column. If there is no room, it makes room for so many more at least.
func (m *message) addColumn(more int) *vm.Column {
	if len(m.columns) == cap(m.columns) {
		pending.Grow(&m.columns, more)
	}
	m.columns = m.columns[:len(m.columns)+1]
	return &m.columns[len(m.columns)-1]
}

// Receive hands this round's messages to the writer. It is for Transition. No two seams reach the
// same cell of the halo, so the order of their arrival leaves no trace.
func (x *Exchange) Receive() {
	for _, in := range x.in {
		if in.channel == nil {
			continue
		}
		if m := in.channel.Received(); m != nil {
			x.unpack(m)
		}
	}
}

func (x *Exchange) unpack(m *message) {
	column := -1
	for i := range m.items {
		it := &m.items[i]
		if invariant.Enabled {
			x.checkInHalo(it)
		}
		if it.kind == oneCell {
			x.writer.Cell(int(it.plane), int(it.index), math.Float64frombits(it.bits))
			continue
		}
		if it.kind == nextColumn {
			column++
		}
		x.writer.Span(int(it.plane), int(it.index), it.bits, &m.columns[column])
	}
}

// checkInHalo asserts that an item does not overwrite a cell of the tile.
func (x *Exchange) checkInHalo(it *item) {
	lanes := it.bits
	if it.kind == oneCell {
		lanes = 1
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		index := int(it.index) + bits.TrailingZeros64(lanes)
		invariant.Assert(!x.tile.Holds(index), "a message has a value for index %d, which is inside the tile", index)
	}
}
