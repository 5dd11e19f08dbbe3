package lattice

import (
	"math/bits"

	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// A watch is a tap that follows a quantity of some cells. After all rounds of each time, it looks
// at those that may have changed: for a port the ones that sent, and for a variable all.
type watch struct {
	tile     *tile
	quantity Quantity
	// look gets the plane, and places in it. It may take places out of cells.
	look func(values *plane.Plane, places []bitmap.Word)
	// cells are those that are followed; all lists the ones that were at first.
	cells        bitmap.Bitmap
	all, touched []bitmap.Word
	senders      bitmap.Sparse
	begun, due   bool
	// evaluations is the tile's count at the last look.
	evaluations int64
}

func (t *tile) addWatch(q Quantity, box geometry.Box, look func(*plane.Plane, []bitmap.Word)) *watch {
	length := t.tiling.PlaneLength
	w := &watch{tile: t, quantity: q, look: look, cells: bitmap.New(length), senders: bitmap.NewSparse(length), due: true}
	t.eachRow(box, func(place, cells int, _ []int) { w.cells.AddRange(place, place+cells) })
	for index, places := range w.cells {
		if places != 0 {
			w.all = append(w.all, bitmap.Word{Index: index, Lanes: places})
		}
	}
	t.taps = append(t.taps, w)
	return w
}

func (w *watch) isVariable() bool { return int(w.quantity) >= len(w.tile.space.Ports) }

func (w *watch) next() lookahead.Instant {
	if w.due || w.isVariable() && w.evaluations != w.tile.evaluations {
		return lookahead.Instant{Time: w.tile.now.Time, Round: afterAllRounds}
	}
	return lookahead.Never()
}

func (w *watch) output() {
	t := w.tile
	if t.now != w.next() {
		w.noteSenders()
		return
	}
	w.touched = w.senders.Drain(w.touched[:0])
	if w.begun && !w.isVariable() {
		w.look(t.plane(w.quantity), w.touched)
	} else {
		w.look(t.plane(w.quantity), w.all)
	}
	w.begun, w.due, w.evaluations = true, false, t.evaluations
}

func (w *watch) noteSenders() {
	if w.isVariable() {
		return
	}
	t := w.tile
	for _, e := range t.sending {
		switch {
		case int(e.Plane) != int(w.quantity)*t.fields:
		case e.Shape == pending.WordGroup:
			for i, lanes := range &t.pool.Sheaf(&e).Lanes {
				if word := int(e.Where)*groupWords + i; lanes != 0 && lanes&w.cells[word] != 0 {
					w.senders.AddWord(word, lanes&w.cells[word])
					w.due = true
				}
			}
		case e.IsBlock():
			block := t.pool.Batch(&e)
			if lanes := e.Bits & block.In(w.cells); lanes != 0 {
				block.AddTo(&w.senders, lanes)
				w.due = true
			}
		case w.cells.Has(int(e.Where)):
			w.senders.Add(int(e.Where))
			w.due = true
		}
	}
}

// firstPlace returns the first of some places of a word.
func firstPlace(word int, places uint64) int { return word<<6 + bits.TrailingZeros64(places) }
