package halo

import (
	"math/bits"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/delay"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// Horizons keep, for each seam that leaves a tile, the times at which pending outputs will cross it.
// Most cross none, so the tile can promise past them, and its neighbours need not wait for it at
// every instant. They implement delay.Horizons.
type Horizons struct {
	routes *routes
	out    []*seam
}

// Horizons returns those of the exchange, or nil if they would allow no better promise.
func (x *Exchange) Horizons() *Horizons {
	if !slices.ContainsFunc(x.out, func(s *seam) bool { return s.crossings != nil }) {
		return nil
	}
	return &Horizons{&x.routes, x.out}
}

// Note takes the results of a batch.
func (h *Horizons) Note(r *delay.Results) {
	batch, routed := r.Batch, h.routes.cells.Summary()
	if word := int(batch.Word); word != bitmap.Scattered {
		if routed.Has(word) {
			for _, route := range h.routes.from(word) {
				h.out[route.seam].noteLanes(r, route.lanes)
			}
		}
		return
	}
	for occupied := bitmap.OccupiedStrips(r.Changed); occupied != 0; occupied &= occupied - 1 {
		i := bits.TrailingZeros64(occupied) >> 3 & 7
		if strip := batch.Strips[i]; routed.Has(int(strip >> 3)) {
			for _, route := range h.routes.from(int(strip >> 3)) {
				h.out[route.seam].noteLanes(r, route.lanes>>(strip&7*8)&0xff<<(8*i))
			}
		}
	}
}

func (s *seam) noteLanes(r *delay.Results, lanes uint64) {
	for lanes &= r.Changed; lanes != 0 && s.crossings != nil; {
		due, together := r.NextDue(lanes)
		s.crossings.add(due.Time)
		lanes &^= together
	}
}

// NoteBlock takes a block that has been queued.
func (h *Horizons) NoteBlock(b *plane.Block, due time.Duration) {
	routed := b.WordsIn(h.routes.cells.Summary())
	if routed == 0 {
		return
	}
	routes := h.routes.between(b.FirstWord(), b.FirstWord()+bits.Len64(routed))
	noted := int32(-1) // A block has many routes, but mostly over one seam.
	for i := range routes {
		r := &routes[i]
		if r.seam == noted || r.lanes&b.Lanes[uint32(r.word)%vm.BlockWords] == 0 {
			continue
		}
		noted = r.seam
		if crossings := h.out[r.seam].crossings; crossings != nil {
			crossings.add(due)
		}
	}
}

// NoteAny gives up on the outputs that are due until a time.
func (h *Horizons) NoteAny(until time.Duration) {
	for _, s := range h.out {
		if s.crossings != nil {
			s.crossings.addUpTo(until)
		}
	}
}

// Declare ends a step. It tells the protocol when each seam is next crossed, which is no later than limit.
func (h *Horizons) Declare(now, limit time.Duration) {
	for _, s := range h.out {
		if s.crossings != nil {
			s.channel.SetHorizon(lookahead.Instant{Time: min(s.crossings.after(now), limit)})
		}
	}
}
