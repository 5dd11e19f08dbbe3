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
	"github.com/celldevs/celldevs/rules"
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

// A parcel is the one message that crosses a seam in a round. Its entries give places in the
// receiver's planes, and the blocks among them take the columns in turn, unless they are repeats.
type parcel struct {
	entries []pending.Entry
	columns []rules.Column
	// copied is where the last column came from.
	copied *rules.Column
}

// repeat is the shape of a block in a parcel that has the column of the block before it.
const repeat = pending.WordGroup

func (l *Lattice) connectSeams() {
	for i, to := range l.tiles {
		for _, shape := range l.tiling.Seams(i) {
			from := l.tiles[shape.From]
			terms := lookahead.Terms{Lookahead: from.lookahead, Capacity: seamCapacity(from == to)}
			s := seam{Seam: shape, Channel: lookahead.Connect[parcel](from.node, to.node, terms)}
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

func (s *seams) parcelOn(r *route) *parcel {
	out := &s.out[r.seam]
	if out.composed == nil {
		p, _ := out.Compose()
		out.composed, p.entries, p.columns, p.copied = p, p.entries[:0], p.columns[:0], nil
	}
	return out.composed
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
			for _, r := range s.routesOf(e.Where) {
				t.sendWord(&r, e.Plane, e.Bits, e.Values)
			}
		case e.IsBlock():
			t.sendScattered(e)
		case s.routed.Has(int(e.Where >> 6)):
			s.sendCell(int(e.Where), e.Plane, e.Value())
		}
	}
}

func (s *seams) sendCell(place int, plane uint16, x float64) {
	routes := s.routesOf(int32(place >> 6))
	for i := range routes {
		if r := &routes[i]; r.lanes>>(place&63)&1 != 0 {
			p := s.parcelOn(r)
			pending.AppendCell(&p.entries, place+int(r.shift), int(plane), x)
		}
	}
}

func (t *tile) sendScattered(e *pending.Entry) {
	block := t.pool.Batch(e)
	for lanes := e.Bits & block.In(t.seams.cells); lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) & 63
		t.seams.sendCell(block.Place(lane), e.Plane, e.Values[lane])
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
func (t *tile) sendWord(r *route, plane uint16, lanes uint64, values *rules.Column) {
	if lanes &= r.lanes; lanes == 0 {
		return
	}
	p, first := t.seams.parcelOn(r), r.word*rules.Lanes+r.shift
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
			p.columns = append(make([]rules.Column, 0, len(p.columns)+t.seams.out[r.seam].words), p.columns...)
		}
		block.Shape, p.columns, p.copied = pending.OneWord, p.columns[:len(p.columns)+1], values
		t.kernels.Copy(&p.columns[len(p.columns)-1], values)
	}
}

// receiveFromSeams merges this round's messages into the halo. No two seams reach the same
// place, so the result does not depend on the order of their arrival.
func (t *tile) receiveFromSeams() {
	for i := range t.seams.in {
		if p := t.seams.in[i].Received(); p != nil {
			t.unpack(p)
		}
	}
	t.finishMoves()
}

func (t *tile) unpack(p *parcel) {
	var column *rules.Column
	columns := p.columns
	for i := range p.entries {
		e := &p.entries[i]
		place, bagged := int(e.Where), t.bags.planes != nil && int(e.Plane)%t.fields == 0
		if !e.IsBlock() {
			if len(t.moves) > 0 {
				t.finishMoves()
			}
			t.visible[e.Plane].Set(place, e.Value())
			if t.sent.Add(place); bagged {
				t.bags.add(place, Port(int(e.Plane)/t.fields), e.Value())
			}
			continue
		}
		if e.Shape != repeat {
			column, columns = &columns[0], columns[1:]
		}
		t.move(t.visible[e.Plane], place, e.Bits, column)
		t.sent.AddFrom(place, e.Bits)
		for lanes := e.Bits; bagged && lanes != 0; lanes &= lanes - 1 {
			lane := bits.TrailingZeros64(lanes) & 63
			t.bags.add(place+lane, Port(int(e.Plane)/t.fields), column[lane])
		}
	}
}
