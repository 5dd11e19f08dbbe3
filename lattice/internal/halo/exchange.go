// Package halo is the halo exchange. A tile's planes have a rim, the halo, that shows the cells
// of other tiles that its own cells list as neighbours. In each round, what those cells send goes
// over a seam as one message. A tile that is its own neighbour writes its own halo.
package halo

import (
	"time"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/store"
	"github.com/celldevs/celldevs/lookahead"
)

// An End is a tile as the exchange knows it.
type End struct {
	Tile *geometry.Tile
	Node *lookahead.Node
	// Lookahead is the least delay of the tile's rules.
	Lookahead time.Duration
	// HasInputs is set if a link can bring a value into the tile, and so across it at once.
	HasInputs bool
}

// An Exchange is one tile's side of its seams.
type Exchange struct {
	tile    *geometry.Tile
	in, out []*seam
	routes  routes
	planes  *plane.Set
	writer  *store.Writer
	kernels vm.Kernels
}

// A seam carries what one tile shows on one side of another.
type seam struct {
	*geometry.Seam
	from, to *Exchange
	// channel is nil on a seam from a tile to itself.
	channel *lookahead.Channel[message]
	// The rest is the sender's. composed is the message of this round, or nil.
	composed *message
	// crossings are the times at which pending outputs will cross, or nil where that would allow no better promise.
	crossings *times
	// words counts the routes that can carry a column, so that a message grows by a plane at a time.
	words int
}

// messagesInFlight is small, so that the buffers in use stay in the cache.
const messagesInFlight = 4

// Connect joins all the tiles of a tiling, and returns the exchange of each.
func Connect(ends []End, k vm.Kernels) []*Exchange {
	exchanges := make([]*Exchange, len(ends))
	for i, end := range ends {
		exchanges[i] = &Exchange{tile: end.Tile, kernels: k}
	}
	for i, to := range ends {
		for _, shape := range to.Tile.Seams(i) {
			s := &seam{Seam: shape, from: exchanges[shape.From], to: exchanges[i]}
			if from := ends[shape.From]; shape.From != i {
				s.channel = lookahead.Connect[message](from.Node, to.Node, lookahead.Terms{Lookahead: from.Lookahead, Capacity: messagesInFlight})
				if from.Lookahead > 0 {
					s.crossings = new(times)
				}
			}
			s.from.out = append(s.from.out, s)
			s.to.in = append(s.to.in, s)
		}
	}
	for i, end := range ends {
		if end.Lookahead > 0 && !end.HasInputs {
			exchanges[i].insulate(end.Lookahead)
		}
	}
	return exchanges
}

// mostInsulated bounds the pairs of a tile's seams that get a lookahead of their own. A tile with
// more, in four dimensions or over, would spend longer on its promises than they could save.
const mostInsulated = 32 * 32

// insulate lets lookahead grow with distance: what comes in on one side needs a delay for each
// neighbourhood radius that it has to cross before it can leave on another.
func (x *Exchange) insulate(delay time.Duration) {
	if len(x.in)*len(x.out) > mostInsulated {
		return
	}
	for _, out := range x.out {
		for _, in := range x.in {
			if in.channel == nil || out.channel == nil {
				continue
			}
			if hops := time.Duration(x.tile.Hops(in.Halo, out.Source)); hops > 1 {
				out.channel.Insulate(in.channel.Line, min(hops, lookahead.Forever/delay)*delay)
			}
		}
	}
}

// Bytes estimates the memory that the exchanges of a tiling take, with so many visible planes.
func Bytes(t *geometry.Tiling, s geometry.Survey, planes int) int64 {
	const seamBytes = 1024 + 8*mostListed              // a channel and its crossings
	const cellBytes = 2 * int64(unsafe.Sizeof(item{})) // in a list that has grown
	const senderBytes = int64(unsafe.Sizeof(vm.Word{}))
	patchBytes := 2*int64(unsafe.Sizeof(geometry.Patch{})) + 3*8*int64(len(t.Size))
	bytes := s.Seams*seamBytes + s.Patches*patchBytes + s.Words*int64(unsafe.Sizeof(route{}))
	// The initial values are sent as a column for each word with a route, go into messages, and wake cells.
	columns := min(s.Words, t.MostWords(geometry.Box{Low: make([]int, len(t.Size)), High: t.Size}), t.Length()/vm.Lanes)
	bytes += int64(planes) * (columns*int64(unsafe.Sizeof(vm.Column{})) + s.Cells*cellBytes + s.Words*senderBytes)
	if s.Patches > 0 {
		bytes += t.Length() / vm.Lanes * (8 + 4) // routes.cells and routes.first
	}
	return bytes
}

// Start gives the exchange its tile's planes, and the writer through which values reach them.
func (x *Exchange) Start(planes *plane.Set, w *store.Writer) {
	x.planes = planes
	x.writer = w
	x.routes = findRoutes(x.tile, x.out)
}

// Shows reports whether some halo shows a cell of a word.
func (x *Exchange) Shows(word int) bool {
	return x.routes.list != nil && x.routes.cells.Summary().Has(word)
}

// Refill copies into the halo what the neighbouring tiles show, and wakes no cell. It is for
// planes that have been restored, while no tile runs.
func (x *Exchange) Refill() {
	for _, in := range x.in {
		for _, patch := range in.Patches {
			shift := in.shift(patch)
			for row := range in.from.tile.Rows(patch.Source) {
				for p, to := range x.planes.Visible {
					to.Copy(row.Index+shift, in.from.planes.Visible[p], row.Index, row.Cells)
				}
			}
		}
	}
}

// shift is what takes the index of a patch's cell in the sender to its index in the receiver.
func (s *seam) shift(patch geometry.Patch) int {
	return s.to.tile.Index(patch.SeenAt) - s.from.tile.Index(patch.Source.Low)
}
