package lattice

import (
	"cmp"
	"math/bits"
	"slices"
	"time"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
)

// seams carry what a tile's border cells send into the halos of other tiles, or its own.
type seams struct {
	in, out []seam
	// cells are those that some halo shows.
	cells bitmap.Bitmap
	// routed has a bit for each word with a route, and is small enough to stay in the cache.
	routed bitmap.Bitmap
	// foresees is set if any seam has crossings.
	foresees bool
	// routes are sorted by word; those of a word start at firstRoute[word].
	routes     []route
	firstRoute []int32
}

type seam struct {
	*geometry.Seam
	// Channel is nil on a seam from a tile to itself, which writes its own halo.
	*lookahead.Channel[parcel]
	// composed is the message of this round, or nil.
	composed *parcel
	// crossings are the times at which pending outputs will cross, or nil where that would allow no better promise.
	crossings *pending.Times
	// words counts the routes that can carry a block, so that a parcel grows by a port at a time.
	words int
}

// A route takes some cells of a word to a halo, where they lie shift places further on.
type route struct {
	word, shift, seam int32
	lanes             uint64
}

func (l *Lattice) connectSeams() {
	for i, to := range l.tiles {
		for _, shape := range l.tiling.Seams(i) {
			from := l.tiles[shape.From]
			s := seam{Seam: shape}
			if from != to {
				s.Channel = lookahead.Connect[parcel](from.node, to.node, lookahead.Terms{Lookahead: from.lookahead, Capacity: seamCapacity})
			}
			if from != to && from.lookahead > 0 {
				s.crossings = new(pending.Times)
			}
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
const seamCapacity = 4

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
			shift := t.tiles[out.To].cells.Index(patch.SeenAt) - t.cells.Index(patch.Source.Low)
			t.eachRow(patch.Source, func(place, cells int, _ []int) {
				s.cells.AddRange(place, place+cells)
				for word, lanes := range bitmap.Range(place, place+cells) {
					s.routes = append(s.routes, route{int32(word), int32(shift), int32(i), lanes})
				}
			})
		}
	}
	if s.routes == nil {
		return
	}
	s.mergeRoutes()
	s.firstRoute = make([]int32, len(s.cells)+1)
	s.routed = bitmap.New(len(s.cells))
	for _, r := range s.routes {
		s.firstRoute[r.word+1]++
		if bits.OnesCount64(r.lanes) >= leastBlockLanes {
			s.out[r.seam].words++
		}
		s.routed.AddRange(int(r.word), int(r.word)+1)
		s.foresees = s.foresees || s.out[r.seam].crossings != nil
	}
	for word := range s.cells {
		s.firstRoute[word+1] += s.firstRoute[word]
	}
}

// mergeRoutes sorts the routes, and joins those that short rows have in one word.
func (s *seams) mergeRoutes() {
	order := func(a, b route) int {
		return cmp.Or(cmp.Compare(a.word, b.word), cmp.Compare(a.seam, b.seam), cmp.Compare(a.shift, b.shift))
	}
	slices.SortFunc(s.routes, order)
	merged := s.routes[:1]
	for _, r := range s.routes[1:] {
		if last := &merged[len(merged)-1]; order(*last, r) == 0 {
			last.lanes |= r.lanes
		} else {
			merged = append(merged, r)
		}
	}
	s.routes = merged
}

func (s *seams) routesOf(word int32) []route {
	return s.routes[s.firstRoute[word]:s.firstRoute[word+1]]
}

func (s *seams) routesOfGroup(group int) []route {
	return s.routes[s.firstRoute[group*groupWords]:s.firstRoute[min((group+1)*groupWords, len(s.cells))]]
}
