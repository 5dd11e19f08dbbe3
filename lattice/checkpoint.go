package lattice

import (
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lookahead"
)

// Save writes the state of the cells, in terms that refer to no tile. The network must have
// stopped after all rounds of a time, so that no message is in flight and every bag is empty.
func (l *Lattice) Save(to io.Writer) error {
	w := codec.NewWriter(to)
	stats := l.Stats()
	w.Int(stats.Evaluations)
	w.Int(stats.Outputs)
	w.Int(int64(stats.End))
	l.savePlanes(w)
	l.savePending(w)
	for _, e := range l.entries {
		w.Floats(l.lastInput(e))
	}
	l.saveWarnings(w)
	return w.Flush()
}

// Restore takes the state that Save wrote after all rounds of a time, and not the initial values.
// It comes before the network's first run, and may read past the end of that state.
//
// The caller makes sure that the space is the same, and so are the options that affect results:
// the compiled rules rely on what the planes can hold.
func (l *Lattice) Restore(from io.Reader, at time.Duration) error {
	for _, t := range l.tiles {
		l.closeBorder(&t.planes, t.assemble())
		t.setup = nil
		t.now = lookahead.Instant{Time: at}
		t.stimuli.SkipTo(at + 1)
	}
	r := codec.NewReader(from)
	first := l.tiles[0]
	first.evaluator.Count = r.Int("the count", 0, math.MaxInt64)
	first.outputs = r.Int("the count", 0, math.MaxInt64)
	first.end = time.Duration(r.Int("the last event at", 0, int64(at)))
	l.restorePlanes(r)
	l.restorePending(r, at)
	for _, e := range l.entries {
		l.readValue(r, l.lastInput(e))
	}
	l.restoreWarnings(r)
	if r.Err() != nil {
		return fmt.Errorf("cell space %s: %w", l.space.Name, r.Err())
	}
	for _, t := range l.tiles {
		t.halo.Refill()
	}
	return nil
}

// lastInput returns the fields of the last value on a linked input.
func (l *Lattice) lastInput(e terminal) []float64 {
	return l.tiles[e.tile].entries.Ports()[e.port].Last
}

// readValue reads the fields of one value.
func (l *Lattice) readValue(r *codec.Reader, fields []float64) {
	r.Floats(fields)
	l.checkLengths(r, fields[len(fields)-1:])
}

// checkLengths takes the last fields of some values, which in a space with tuples are their lengths.
func (l *Lattice) checkLengths(r *codec.Reader, lengths []float64) {
	width := l.layout.Fields - 1
	for i := 0; width > 0 && i < len(lengths); i++ {
		if lengths[i] >= float64(width+1) || lengths[i] < 1 {
			r.Fail(fmt.Errorf("got a tuple of length %g, want 1 to %d", lengths[i], width))
		}
	}
}

// savedRoles are those of the planes that can hold something between two times, in the order of the file.
// It has a flag for each of their planes, which says whether the rules have a use for it.
var savedRoles = []vm.Role{vm.Visible, vm.Own, vm.Latest, vm.Variable, vm.Quantum, vm.Heading}

// inStretches visits all cells in order, with room for the values of those from a given one on.
func (l *Lattice) inStretches(visit func(from Cell, values []float64)) {
	const stretch = 1 << 12
	values := make([]float64, stretch)
	cells := l.space.Cells()
	for from := int64(0); from < cells; from += stretch {
		visit(Cell(from), values[:min(cells-from, stretch)])
	}
}

// inEachTile returns one plane of every tile.
func (l *Lattice) inEachTile(role vm.Role, number int) []*plane.Plane {
	planes := make([]*plane.Plane, len(l.tiles))
	for i, t := range l.tiles {
		planes[i] = t.planes.Role(role)[number]
	}
	return planes
}

func (l *Lattice) savePlanes(w codec.Writer) {
	for _, role := range savedRoles {
		for number := range l.layout.Count(role) {
			planes := l.inEachTile(role, number)
			w.Bool(planes[0] != nil)
			if planes[0] == nil {
				continue
			}
			l.inStretches(func(from Cell, values []float64) {
				l.eachStretch(from, values, func(tile, index, step int, row []float64) { planes[tile].Read(row, index, step) })
				w.Floats(values)
			})
		}
	}
}

func (l *Lattice) restorePlanes(r *codec.Reader) {
	for _, role := range savedRoles {
		for number := range l.layout.Count(role) {
			planes := l.inEachTile(role, number)
			if r.Bool() != (planes[0] != nil) {
				r.Fail(errors.New("its cells keep other values than were saved"))
			}
			if planes[0] == nil || r.Err() != nil {
				continue
			}
			holdsLengths := role.HoldsValues() && (number+1)%l.layout.Fields == 0
			l.inStretches(func(from Cell, values []float64) {
				r.Floats(values)
				if holdsLengths {
					l.checkLengths(r, values)
				}
				l.eachStretch(from, values, func(tile, index, step int, row []float64) { planes[tile].Write(row, index, step) })
			})
		}
	}
}
