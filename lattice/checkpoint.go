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
	w, stats := codec.NewWriter(to), l.Stats()
	w.Int(stats.Evaluations)
	w.Int(stats.Outputs)
	w.Int(int64(stats.End))
	l.savePlanes(w)
	l.savePending(w)
	fields := make([]float64, l.fields)
	for _, e := range l.entries {
		vm.Split(fields, e.tile.links.entries[e.port].last)
		w.Floats(fields)
	}
	l.saveWarnings(w)
	return w.Flush()
}

// Restore takes the state that Save wrote after all rounds of a time, in place of the initial values.
// It comes before the network's first run, and may read past the end of that state.
//
// The caller makes sure that the space is the same, and so are the options that affect results:
// the compiled rules rely on what the planes can hold.
func (l *Lattice) Restore(from io.Reader, at time.Duration) error {
	for _, t := range l.tiles {
		t.allocate()
		t.closeBorder()
		t.now, t.listed = lookahead.Instant{Time: at}, nil
		t.stimuli.planFrom(at + 1)
	}
	r, first := codec.NewReader(from), l.tiles[0]
	first.evaluations, first.outputs = r.Int("the count", 0, math.MaxInt64), r.Int("the count", 0, math.MaxInt64)
	first.end = time.Duration(r.Int("the last event at", 0, int64(at)))
	l.restorePlanes(r)
	l.restorePending(r, at)
	for _, e := range l.entries {
		if l.readValue(r, first.fieldRoom); r.Err() == nil {
			e.tile.links.entries[e.port].last = joinFields(first.fieldRoom)
		}
	}
	l.restoreWarnings(r)
	if r.Err() != nil {
		return fmt.Errorf("cell space %s: %w", l.space.Name, r.Err())
	}
	for _, t := range l.tiles {
		t.refillHalo()
	}
	return nil
}

// readValue reads the fields of one value.
func (l *Lattice) readValue(r *codec.Reader, fields []float64) {
	r.Floats(fields)
	l.checkLengths(r, fields[l.fields-1:])
}

// checkLengths takes the last fields of some values, which in a space with tuples are their lengths.
func (l *Lattice) checkLengths(r *codec.Reader, lengths []float64) {
	for i := 0; l.fields > 1 && i < len(lengths); i++ {
		if lengths[i] >= float64(l.fields) || lengths[i] < 1 {
			r.Fail(fmt.Errorf("got a tuple of length %g, want 1 to %d", lengths[i], l.fields-1))
		}
	}
}

// A keptPlane is one that can hold something between two times.
type keptPlane struct {
	role  vm.Role
	index int
	// holdsLengths is set for the last field of a value.
	holdsLengths bool
}

func (p keptPlane) in(t *tile) *plane.Plane { return t.planeOf(p.role, p.index) }

// keptPlanes lists them in the order of the file, whether or not the rules have a use for them.
func (l *Lattice) keptPlanes() []keptPlane {
	var planes []keptPlane
	add := func(role vm.Role, count int, hasFields bool) {
		for index := range count {
			planes = append(planes, keptPlane{role, index, hasFields && (index+1)%l.fields == 0})
		}
	}
	ports := len(l.space.Ports)
	for _, role := range []vm.Role{vm.Visible, vm.Own, vm.Latest} {
		add(role, ports*l.fields, true)
	}
	add(vm.Variable, len(l.space.Variables)*l.fields, true)
	add(vm.Quantum, ports+1, false)
	add(vm.Heading, ports+1, false)
	return planes
}

// inStretches visits all cells in order, with room for the values of those from a given one on.
func (l *Lattice) inStretches(visit func(from Cell, values []float64)) {
	const stretch = 1 << 12
	values := make([]float64, stretch)
	for from, cells := int64(0), l.space.Cells(); from < cells; from += stretch {
		visit(Cell(from), values[:min(cells-from, stretch)])
	}
}

func (l *Lattice) savePlanes(w codec.Writer) {
	for _, p := range l.keptPlanes() {
		used := p.in(l.tiles[0]) != nil
		if w.Bool(used); used {
			l.inStretches(func(from Cell, values []float64) {
				l.eachStretch(from, values, func(t *tile, place, step int, row []float64) { p.in(t).Read(row, place, step) })
				w.Floats(values)
			})
		}
	}
}

func (l *Lattice) restorePlanes(r *codec.Reader) {
	for _, p := range l.keptPlanes() {
		used := p.in(l.tiles[0]) != nil
		if r.Bool() != used {
			r.Fail(errors.New("its cells keep other values than were saved"))
		}
		if used && r.Err() == nil {
			l.inStretches(func(from Cell, values []float64) {
				if r.Floats(values); p.holdsLengths {
					l.checkLengths(r, values)
				}
				l.eachStretch(from, values, func(t *tile, place, step int, row []float64) { p.in(t).Write(row, place, step) })
			})
		}
	}
}

// refillHalo copies what the neighbouring tiles have sent, and wakes nobody.
func (t *tile) refillHalo() {
	for _, in := range t.seams.in {
		from := t.tiles[in.From]
		for _, patch := range in.Patches {
			shift := t.cells.Index(patch.SeenAt) - from.cells.Index(patch.Source.Low)
			from.eachRow(patch.Source, func(place, cells int, _ []int) {
				for i, p := range t.visible {
					p.Copy(place+shift, from.visible[i], place, cells)
				}
			})
		}
	}
}
