package lattice

import (
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lookahead"
)

// zones says which rules each cell of a tile has, as an index into programs.zoned.
type zones struct {
	// painted lists the parts of zones that lie in the tile, later over earlier.
	painted []paintedBox
	// sole is the zone of every cell if ofWord is nil.
	sole int32
	// ofWord has the zone of all cells of a word, or else the complement of an index into mixed.
	ofWord []int32
	mixed  [][]zonedLanes

	gatherings []gathering
	started    []*gathering
}

type paintedBox struct {
	geometry.Box
	zone int32
}

type zonedLanes struct {
	zone  int32
	lanes uint64
}

// findZones finds the zones that reach into the tile, and from their rules its lookahead.
func (t *tile) findZones() {
	z := &t.zones
	for i, zone := range t.space.Zones {
		for _, box := range zone.Boxes {
			part, ok := t.clip(box)
			switch index := int32(t.programs.zoneOf[i]); {
			case ok && part.Cells() == t.box.Cells():
				z.sole, z.painted = index, nil
			case ok:
				z.painted = append(z.painted, paintedBox{part, index})
			}
		}
	}
	t.lookahead = lookahead.Forever
	t.mayRun(t.programs.zoned[z.sole])
	for _, box := range z.painted {
		t.mayRun(t.programs.zoned[box.zone])
	}
}

func (t *tile) paintZones() {
	z := &t.zones
	z.gatherings = make([]gathering, len(t.programs.zoned))
	for zone, program := range t.programs.zoned {
		z.gatherings[zone] = gathering{Batch: bitmap.Batch{Word: bitmap.Scattered}, program: program}
	}
	if z.painted == nil {
		return
	}
	z.ofWord = make([]int32, len(t.interior))
	for word := range z.ofWord {
		z.ofWord[word] = z.sole
	}
	for _, box := range z.painted {
		t.eachRow(box.Box, func(place, cells int, _ []int) {
			for word, lanes := range bitmap.Range(place, place+cells) {
				z.paint(word, lanes, t.interior[word], box.zone)
			}
		})
	}
	z.painted = nil
}

// paint gives some lanes of a word to a zone.
func (z *zones) paint(word int, lanes, interior uint64, zone int32) {
	old := z.ofWord[word]
	if old == zone || lanes == interior {
		z.ofWord[word] = zone
		return
	}
	if old >= 0 {
		z.ofWord[word], z.mixed = ^int32(len(z.mixed)), append(z.mixed, []zonedLanes{{old, interior}})
	}
	parts := &z.mixed[^z.ofWord[word]]
	kept := (*parts)[:0]
	for _, part := range *parts {
		if part.zone == zone {
			lanes |= part.lanes
		}
	}
	for _, part := range *parts {
		if part.lanes &^= lanes; part.lanes != 0 {
			kept = append(kept, part)
		}
	}
	*parts = append(kept, zonedLanes{zone, lanes})
}

// start notes that a gathering has cells in this round.
func (z *zones) start(g *gathering) {
	if !g.listed {
		g.listed, z.started = true, append(z.started, g)
	}
}

// first returns a zone of some lanes of a word, and those of them that are in it.
func (z *zones) first(word int, lanes uint64) (int32, uint64) {
	zone := z.ofWord[word]
	if zone >= 0 {
		return zone, lanes
	}
	parts := z.mixed[^zone]
	for parts[0].lanes&lanes == 0 {
		parts = parts[1:]
	}
	return parts[0].zone, parts[0].lanes & lanes
}

// mayRun lowers the tile's lookahead to that of a program.
func (t *tile) mayRun(p vm.Program) {
	delay, known := t.programs.lookaheads[p]
	if !known {
		delay, _ = t.programs.Lookahead(p)
		t.programs.lookaheads[p] = delay
	}
	t.lookahead = min(t.lookahead, delay)
}
