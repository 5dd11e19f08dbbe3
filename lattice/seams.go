package lattice

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// seams carry what a tile's border cells send into the halos of other tiles, or its own.
type seams struct {
	in, out []seam
	// cells are those that some halo shows.
	cells bitmap.Bitmap
	// routes are sorted by strip; those of a word start at firstRoute[word].
	routes     []route
	firstRoute []int32
}

type seam struct {
	*geometry.Seam
	*lookahead.Channel[[]haloStrip]
	// message is the one being composed, or nil.
	message *[]haloStrip
}

// A route takes some lanes of a strip to a halo, where lane 0 would be at place.
type route struct {
	strip, place int32
	seam         int32
	lanes        uint8
}

// A haloStrip is part of the one message that crosses a seam in a round.
type haloStrip struct {
	values strip
	place  int32
	plane  uint16
	lanes  uint8
}

func (l *Lattice) connectSeams() {
	for i, to := range l.tiles {
		for _, shape := range l.tiling.Seams(i) {
			from := l.tiles[shape.From]
			terms := lookahead.Terms{Lookahead: from.lookahead, Capacity: seamCapacity(from == to)}
			s := seam{Seam: shape, Channel: lookahead.Connect[[]haloStrip](from.node, to.node, terms)}
			from.seams.out, to.seams.in = append(from.seams.out, s), append(to.seams.in, s)
		}
	}
	for _, t := range l.tiles {
		if t.links.inbox == nil { // A link could bring a value from one side to the other at once.
			t.insulateSeams()
		}
	}
}

// seamCapacity is small, so that the buffers in use stay in the cache.
func seamCapacity(toItself bool) int {
	if toItself {
		return 1
	}
	return 4
}

// insulateSeams lets lookahead grow with distance: what comes in on one side needs a delay
// for each neighbourhood radius that it has to cross before it can leave on another.
func (t *tile) insulateSeams() {
	if t.lookahead == 0 {
		return
	}
	for _, out := range t.seams.out {
		for _, in := range t.seams.in {
			if hops := time.Duration(t.tiling.Hops(in.Halo, out.Source)); hops > 1 && in.From != in.To && out.From != out.To {
				out.Insulate(in.Line, min(hops, lookahead.Forever/t.lookahead)*t.lookahead)
			}
		}
	}
}

func (t *tile) routeSeams() {
	s := &t.seams
	s.cells = bitmap.New(t.tiling.PlaneLength)
	for i, out := range s.out {
		for _, patch := range out.Patches {
			shift := t.tiling.Place(t.tiles[out.To].box, patch.SeenAt) - t.tiling.Place(t.box, patch.Source.Low)
			t.eachRow(patch.Source, func(place, cells int, _ []int) {
				s.cells.AddRange(place, place+cells)
				for first := place &^ 7; first < place+cells; first += rules.StripCells {
					lanes := uint8(0xff << max(place-first, 0) & (0xff >> max(first+8-place-cells, 0)))
					s.routes = append(s.routes, route{int32(first >> 3), int32(first + shift), int32(i), lanes})
				}
			})
		}
	}
	if s.routes == nil {
		return
	}
	slices.SortFunc(s.routes, func(a, b route) int { return cmp.Compare(a.strip, b.strip) })
	s.firstRoute = make([]int32, len(s.cells)+1)
	for _, r := range s.routes {
		s.firstRoute[r.strip>>3+1]++
	}
	for word := range s.cells {
		s.firstRoute[word+1] += s.firstRoute[word]
	}
}

func (t *tile) sendToSeams() {
	s := &t.seams
	if s.routes == nil {
		return
	}
	for i := range s.out {
		s.out[i].message = nil
	}
	for _, e := range t.sending {
		if int(e.Plane) >= len(t.visible) {
			continue
		}
		if !e.IsBlock {
			if s.cells.Has(int(e.Where)) {
				var values strip
				values[e.Where&7] = math.Float64frombits(e.Bits)
				s.send(e.Where>>3, e.Plane, 1<<(e.Where&7), &values)
			}
			continue
		}
		block := &t.pool.Blocks[e.Where]
		shown := e.Bits & block.In(s.cells)
		if shown != 0 && block.Word != pending.Scattered {
			for _, r := range s.routesOf(block.Word) {
				if lane := r.strip & 7 * 8; r.lanes&uint8(shown>>lane) != 0 {
					s.follow(r, e.Plane, uint8(shown>>lane), (*strip)(block.Values[lane:]))
				}
			}
			continue
		}
		for occupied := occupiedStrips(shown); occupied != 0; occupied &= occupied - 1 {
			lane := bits.TrailingZeros64(occupied) & 56
			s.send(block.Strips[lane>>3], e.Plane, uint8(shown>>lane), (*strip)(block.Values[lane:]))
		}
	}
}

func (s *seams) routesOf(word int32) []route {
	return s.routes[s.firstRoute[word]:s.firstRoute[word+1]]
}

func (s *seams) send(from int32, plane uint16, lanes uint8, values *strip) {
	for _, r := range s.routesOf(from >> 3) {
		if r.strip == from && r.lanes&lanes != 0 {
			s.follow(r, plane, lanes, values)
		}
	}
}

func (s *seams) follow(r route, plane uint16, lanes uint8, values *strip) {
	out := &s.out[r.seam]
	if out.message == nil {
		out.message, _ = out.Compose()
		*out.message = (*out.message)[:0]
	}
	n := len(*out.message)
	*out.message = slices.Grow(*out.message, 1)[:n+1]
	h := &(*out.message)[n]
	h.place, h.plane, h.lanes = r.place, plane, r.lanes&lanes
	copyStrip(&h.values, values)
}

type strip = [rules.StripCells]float64

// copyStrip is inlined as four moves, where an assignment would call memmove in case the two overlap.
func copyStrip(to, from *strip) {
	for i := 0; i < len(to); i += 2 {
		*(*[2]float64)(to[i:]) = *(*[2]float64)(from[i:])
	}
}

// receiveFromSeams merges this round's messages into the halo. No two seams reach the same
// place, so the result does not depend on the order of their arrival.
func (t *tile) receiveFromSeams() {
	for _, in := range t.seams.in {
		message := in.Received()
		if message == nil {
			continue
		}
		for i := range *message {
			h := &(*message)[i]
			halo := (*strip)(t.visible[h.plane][h.place:])
			if t.sent.AddStrip(int(h.place), h.lanes); h.lanes == 0xff && t.bags.planes == nil {
				copyStrip(halo, &h.values)
				continue
			}
			for lanes := h.lanes; lanes != 0; lanes &= lanes - 1 {
				lane := bits.TrailingZeros8(lanes) & 7
				if halo[lane] = h.values[lane]; t.bags.planes != nil && int(h.plane)%t.fields == 0 {
					t.bags.add(int(h.place)+lane, Port(int(h.plane)/t.fields), h.values[lane])
				}
			}
		}
	}
}
