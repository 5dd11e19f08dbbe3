package lattice

import (
	"math/bits"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/pending"
)

// A parcel is the one message that crosses a seam in a round. Its entries give places in the
// receiver's planes, and the blocks among them take the columns in turn, unless they are repeats.
type parcel struct {
	entries []pending.Entry
	columns []vm.Column
	// copied is where the last column came from.
	copied *vm.Column
}

// repeat is the shape of a block in a parcel that has the column of the block before it.
const repeat = pending.WordGroup

// parcelOn returns this round's message on a route's seam, or nil if that leads back to the tile.
func (s *seams) parcelOn(r *route) *parcel {
	out := &s.out[r.seam]
	if out.composed == nil && out.Channel != nil {
		out.compose()
	}
	return out.composed
}

func (s *seam) compose() {
	p, _ := s.Compose()
	s.composed, p.entries, p.columns, p.copied = p, p.entries[:0], p.columns[:0], nil
}

func (t *tile) sendToSeams() {
	s := &t.seams
	if s.routes == nil {
		return
	}
	for i := range s.out {
		s.out[i].composed = nil
	}
	for i := range t.sending {
		switch e := &t.sending[i]; {
		case int(e.Plane) >= len(t.visible):
		case e.Shape == pending.WordGroup:
			t.sendSheaf(e)
		case e.Shape == pending.OneWord:
			routes := s.routesOf(e.Where)
			for i := range routes {
				t.sendWord(&routes[i], e.Plane, e.Bits, e.Values)
			}
		case e.IsBlock():
			t.sendScattered(e)
		case s.routed.Has(int(e.Where >> 6)):
			routes := s.routesOf(e.Where >> 6)
			for i := range routes {
				if r := &routes[i]; r.lanes>>(e.Where&63)&1 != 0 {
					t.sendCell(s.parcelOn(r), int(e.Where+r.shift), e.Plane, e.Value())
				}
			}
		}
	}
	t.finishMoves()
}

func (t *tile) sendCell(p *parcel, place int, plane uint16, x float64) {
	if p == nil {
		t.receiveCell(place, plane, x)
	} else {
		pending.AppendCell(&p.entries, place, int(plane), x)
	}
}

func (t *tile) sendScattered(e *pending.Entry) {
	s, block := &t.seams, t.pool.Batch(e)
	for i, strip := range &block.Strips {
		sent := uint8(e.Bits >> (i * vm.StripCells))
		if sent == 0 || !s.routed.Has(int(strip>>3)) {
			continue
		}
		routes := s.routesOf(strip >> 3)
		for k := range routes {
			r := &routes[k]
			for lanes := sent & uint8(r.lanes>>(strip&7*8)); lanes != 0; lanes &= lanes - 1 {
				cell := bits.TrailingZeros8(lanes) & 7
				t.sendCell(s.parcelOn(r), int(strip*vm.StripCells+r.shift)+cell, e.Plane, e.Values[i*vm.StripCells+cell])
			}
		}
	}
}

func (t *tile) sendSheaf(e *pending.Entry) {
	sheaf, routes := t.pool.Sheaf(e), t.seams.routesOfGroup(int(e.Where))
	for i := range routes {
		word := int(routes[i].word) % groupWords
		t.sendWord(&routes[i], e.Plane, sheaf.Lanes[word], sheaf.Column(e, word))
	}
}

// sendWord sends those of some lanes that a route takes.
func (t *tile) sendWord(r *route, plane uint16, lanes uint64, values *vm.Column) {
	if lanes &= r.lanes; lanes == 0 {
		return
	}
	p, first := t.seams.parcelOn(r), r.word*vm.Lanes+r.shift
	if p == nil {
		t.receiveBlock(int(first), plane, lanes, values)
		return
	}
	if bits.OnesCount64(lanes) < leastBlockLanes {
		for ; lanes != 0; lanes &= lanes - 1 {
			lane := bits.TrailingZeros64(lanes) & 63
			pending.AppendCell(&p.entries, int(first)+lane, int(plane), values[lane])
		}
		return
	}
	block := pending.Append(&p.entries)
	if block.Where, block.Plane, block.Shape, block.Bits = first, plane, repeat, lanes; values != p.copied {
		if len(p.columns) == cap(p.columns) {
			p.columns = append(make([]vm.Column, 0, len(p.columns)+t.seams.out[r.seam].words), p.columns...)
		}
		block.Shape, p.columns, p.copied = pending.OneWord, p.columns[:len(p.columns)+1], values
		t.kernels.Copy(&p.columns[len(p.columns)-1], values)
	}
}

// receiveFromSeams merges this round's messages into the halo. No two seams reach the same
// place, so the result does not depend on the order of their arrival.
func (t *tile) receiveFromSeams() {
	for i := range t.seams.in {
		if in := &t.seams.in[i]; in.Channel != nil && in.Received() != nil {
			t.unpack(in.Received())
		}
	}
	t.finishMoves()
}

func (t *tile) unpack(p *parcel) {
	var column *vm.Column
	columns := p.columns
	for i := range p.entries {
		e := &p.entries[i]
		if !e.IsBlock() {
			t.receiveCell(int(e.Where), e.Plane, e.Value())
			continue
		}
		if e.Shape != repeat {
			column, columns = &columns[0], columns[1:]
		}
		t.receiveBlock(int(e.Where), e.Plane, e.Bits, column)
	}
}

func (t *tile) isBagged(plane uint16) bool { return t.bags.planes != nil && int(plane)%t.fields == 0 }

// receiveCell shows a value in the halo.
func (t *tile) receiveCell(place int, plane uint16, x float64) {
	if len(t.moves) > 0 {
		t.finishMoves()
	}
	t.visible[plane].Set(place, x)
	if t.sent.Add(place); t.isBagged(plane) {
		t.bags.add(place, Port(int(plane)/t.fields), x)
	}
}

// receiveBlock shows some lanes of a column in the halo from a place on, by the time that finishMoves returns.
func (t *tile) receiveBlock(place int, plane uint16, lanes uint64, column *vm.Column) {
	if p := t.visible[plane]; bits.OnesCount64(lanes) >= 2*leastBlockLanes {
		t.move(p, place, lanes, column)
	} else {
		if len(t.moves) > 0 {
			t.finishMoves()
		}
		for rest := lanes; rest != 0; rest &= rest - 1 {
			lane := bits.TrailingZeros64(rest) & 63
			p.Set(place+lane, column[lane])
		}
	}
	t.sent.AddFrom(place, lanes)
	for bagged := t.isBagged(plane); bagged && lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) & 63
		t.bags.add(place+lane, Port(int(plane)/t.fields), column[lane])
	}
}
