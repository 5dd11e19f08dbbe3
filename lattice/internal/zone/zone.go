// Package zone says which rules each cell of a tile has.
package zone

import (
	"slices"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
)

// A Zone numbers a set of rules. Cells outside every box have zone 0.
type Zone int32

// A Plan lists the boxes that give a tile's cells a zone, later over earlier.
type Plan struct {
	tile *geometry.Tile
	// base is the zone of the cells outside the boxes.
	base  Zone
	boxes []zonedBox
}

type zonedBox struct {
	geometry.Box
	zone Zone
}

// NewPlan returns one in which all cells of a tile have zone 0.
func NewPlan(tile *geometry.Tile) *Plan { return &Plan{tile: tile} }

// Add gives a zone to those cells of a box that lie in the tile.
func (p *Plan) Add(box geometry.Box, zone Zone) {
	switch part, ok := p.tile.Box.Intersect(box); {
	case !ok:
	case part.Cells() == p.tile.Box.Cells():
		p.base, p.boxes = zone, nil
	default:
		p.boxes = append(p.boxes, zonedBox{part, zone})
	}
}

// Zones returns those that cells of the tile may have; some may come twice.
func (p *Plan) Zones() []Zone {
	zones := []Zone{p.base}
	for _, box := range p.boxes {
		zones = append(zones, box.zone)
	}
	return zones
}

// A Map has the zone of each cell.
type Map struct {
	sole Zone
	// ofWord is nil if all cells are in the sole zone. Otherwise it has the zone of all cells of a word,
	// or the complement of an index into mixed.
	ofWord []Zone
	mixed  [][]zonedLanes
}

type zonedLanes struct {
	zone  Zone
	lanes uint64
}

// Bytes estimates the memory of a Map for planes of a given length.
func Bytes(planeLength int) int64 { return int64(planeLength/vm.Lanes) * int64(unsafe.Sizeof(Zone(0))) }

// Map carries out the plan, given the cells inside the tile.
func (p *Plan) Map(inside bitmap.Bitmap) Map {
	m := Map{sole: p.base}
	if p.boxes == nil {
		return m
	}
	m.ofWord = slices.Repeat([]Zone{p.base}, len(inside))
	for _, box := range p.boxes {
		for row := range p.tile.Rows(box.Box) {
			for word, lanes := range bitmap.Range(row.Index, row.End()) {
				m.assign(word, lanes, inside[word], box.zone)
			}
		}
	}
	return m
}

// assign gives some lanes of a word to a zone.
func (m *Map) assign(word int, lanes, inside uint64, zone Zone) {
	old := m.ofWord[word]
	if old == zone || lanes == inside {
		m.ofWord[word] = zone
		return
	}
	if old >= 0 {
		m.ofWord[word] = ^Zone(len(m.mixed))
		m.mixed = append(m.mixed, []zonedLanes{{old, inside}})
	}
	parts := &m.mixed[^m.ofWord[word]]
	for _, part := range *parts {
		if part.zone == zone {
			lanes |= part.lanes
		}
	}
	kept := (*parts)[:0]
	for _, part := range *parts {
		part.lanes &^= lanes
		if part.lanes != 0 {
			kept = append(kept, part)
		}
	}
	*parts = append(kept, zonedLanes{zone, lanes})
}

// Sole returns the zone of all cells, if no box divides the tile.
func (m *Map) Sole() (zone Zone, ok bool) { return m.sole, m.ofWord == nil }

// First returns a zone of some lanes of a word, which lie inside the tile, and those of them that are in it.
func (m *Map) First(word int, lanes uint64) (Zone, uint64) {
	if m.ofWord == nil {
		return m.sole, lanes
	}
	zone := m.ofWord[word]
	if zone >= 0 {
		return zone, lanes
	}
	parts := m.mixed[^zone]
	for parts[0].lanes&lanes == 0 {
		parts = parts[1:]
	}
	return parts[0].zone, parts[0].lanes & lanes
}
