package observe

import (
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// A watch follows a quantity of some cells. After all rounds of each time, it has a look taken
// at those that may have changed: for a port the ones that sent, and for a variable all.
type watch struct {
	quantity int
	look     func(now time.Duration, values *plane.Plane, words []vm.Word)
	// cells are those that are followed, which a look may make fewer; all lists the ones that were at first.
	cells bitmap.Sparse
	all   []vm.Word
	// senders are the cells that have sent since the last look, and changed is room to list them.
	senders bitmap.Sparse
	changed []vm.Word
	// begun is set after the first look.
	begun bool
	// due is set if a look is needed, whatever the evaluations.
	due bool
	// evaluations is the tile's count at the last look.
	evaluations int64
}

// newWatch follows a box inside a tile.
func newWatch(tile *geometry.Tile, quantity int, box geometry.Box, look func(time.Duration, *plane.Plane, []vm.Word)) watch {
	w := watch{quantity: quantity, look: look, cells: bitmap.NewSparse(tile.PlaneLength), senders: bitmap.NewSparse(tile.PlaneLength), due: true}
	for row := range tile.Rows(box) {
		w.cells.AddRange(row.Index, row.End())
	}
	for word, lanes := range w.cells.Bits() {
		if lanes != 0 {
			w.all = append(w.all, vm.Word{Index: word, Lanes: lanes})
		}
	}
	return w
}

func (w *watch) isVariable(v *View) bool { return w.quantity >= v.Planes.Ports }

// Next implements Monitor.
func (w *watch) Next(v *View) lookahead.Instant {
	if w.due || w.isVariable(v) && w.evaluations != v.Evaluations {
		return afterAllRounds(v.Now.Time)
	}
	return lookahead.Never()
}

// Output implements Monitor.
func (w *watch) Output(v *View) {
	if v.Now != w.Next(v) {
		if p := w.quantity * v.Planes.Fields; !w.isVariable(v) {
			v.Due.Visit(&w.cells, p, p+1, (*senderNoter)(w))
		}
		return
	}
	w.changed = w.senders.Drain(w.changed[:0])
	words := w.changed
	if !w.begun || w.isVariable(v) {
		words = w.all
	}
	w.look(v.Now.Time, v.Planes.Shown(w.quantity), words)
	w.begun, w.due = true, false
	w.evaluations = v.Evaluations
}

// A senderNoter is a watch as a visitor of outputs.
type senderNoter watch

func (w *senderNoter) Cell(_, index int, _ float64) {
	w.senders.Add(index)
	w.due = true
}

func (w *senderNoter) Word(_, word int, lanes uint64, _ *vm.Column) {
	lanes &= w.cells.Bits()[word]
	if lanes != 0 {
		w.senders.AddWord(word, lanes)
		w.due = true
	}
}
