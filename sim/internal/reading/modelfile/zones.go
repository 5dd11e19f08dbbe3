package modelfile

import (
	"slices"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// readZones reads section { item … }, any number of times over any number of keys.
func (c *spaceLoader) readZones() {
	var (
		name   source.Text
		opened bool
		zone   lattice.Zone
		// warned keeps a zone of many boxes from repeating itself.
		warned bool
	)
	end := func() {
		zone.Rules = c.use(name, localRules)
		if zone.Boxes != nil {
			c.Zones = append(c.Zones, zone)
		}
		name = source.Text{}
		opened = false
		zone = lattice.Zone{}
		warned = false
	}
	for _, entry := range c.keys.All("zone") {
		for rest := section.SkipRemarks(entry.Value); rest.Len() > 0; rest = section.SkipRemarks(rest) {
			switch s := rest.Written(); {
			case name.Len() == 0 && !strings.ContainsAny(s[:1], "{}("):
				length := section.ItemEnd(s, " \n{(")
				name, rest = rest.Slice(0, length), rest.From(length)
			case name.Len() > 0 && !opened && s[0] == '{':
				opened = true
				rest = rest.From(1)
			case opened && s[0] == '}':
				rest = rest.From(1)
				end()
			case opened && (s[0] == ',' || s[0] == ';'):
				rest = rest.From(1)
			case opened && s[0] == '(':
				written := rest
				var box lattice.Box
				var ok bool
				box, rest, ok = c.box(rest, true)
				if !ok {
					continue
				}
				zone.Boxes = append(zone.Boxes, box)
				if !warned && slices.Contains(box.Low, 0) {
					c.Correctedf(written.Pos(), "the zone applies to these cells with an index 0, though CD++ 4.1 skips them")
					warned = true
				}
			case name.Len() > 0 && !opened && s[0] != '(' && s[0] != '}':
				c.Warnf(name.Pos(), "%v is ignored: no cells in braces follow it", name)
				name = source.Text{}
			default:
				c.Fatalf(rest.Pos(), "got %v, want a zone such as section { (1,2) (3,3)..(5,9) }", rest)
				name = source.Text{}
				opened = false
				zone = lattice.Zone{}
				rest = source.Text{}
			}
		}
	}
	if opened {
		c.Warnf(name.Pos(), "this zone has no closing brace")
		end()
	} else if name.Len() > 0 {
		c.Fatalf(name.Pos(), "got %v alone, want its cells after it, such as { (1,2) (3,3)..(5,9) }", name)
	}
}

// cutGroup splits a text that opens with a bracket after the one that closes it, or at its end.
func cutGroup(t source.Text) (group, rest source.Text) {
	end := min(1+section.ItemEnd(t.Written()[1:], ")")+1, t.Len())
	return t.Slice(0, end), t.From(end).Trim()
}

// box reads the (cell) or (corner)..(corner) that opens t, and clips it to the space.
// It is not ok if it is faulty or holds no cell.
func (c *spaceLoader) box(t source.Text, inZone bool) (box lattice.Box, rest source.Text, ok bool) {
	first, rest := cutGroup(t)
	second := first
	if after := rest.From(rest.Len() - len(strings.TrimLeft(rest.Written(), ".…"))).Trim(); after.Len() < rest.Len() {
		if !strings.HasPrefix(after.Written(), "(") {
			c.Fatalf(rest.Pos(), "got %v after the dots, want the other corner of the box", after)
			return box, after, false
		}
		second, rest = cutGroup(after)
	}
	if c.Size == nil {
		return box, rest, false
	}
	low, lowOK := c.indices(first, len(c.Size), "an index", maxSize)
	high, highOK := c.indices(second, len(c.Size), "an index", maxSize)
	if !lowOK || !highOK {
		return box, rest, false
	}
	reversed, clipped, empty := false, false, false
	for axis, size := range c.Size {
		if low[axis] > high[axis] {
			low[axis], high[axis] = high[axis], low[axis]
			reversed = true
		}
		clipped = clipped || low[axis] < 0 || high[axis] >= size
		low[axis], high[axis] = max(low[axis], 0), min(high[axis], size-1)
		empty = empty || low[axis] > high[axis]
	}
	switch written := first.Through(second); {
	case clipped && inZone && c.Border == lattice.Wrapped:
		c.Fatalf(t.Pos(), "got %v, want cells inside the wrapped space, whose size is %s", written, spell(c.Size))
	case empty:
		c.Warnf(t.Pos(), "%v is ignored: it lies outside the space, whose size is %s", written, spell(c.Size))
	case reversed && inZone:
		c.Correctedf(t.Pos(), "these corners are put in order, though CD++ 4.1 shrinks the box to the second")
	}
	return lattice.Box{Low: low, High: high}, rest, !empty
}

// zonesMayCover reports whether the zones hold as many cells as the space does.
func (c *spaceLoader) zonesMayCover() bool {
	left := c.Cells()
	for _, zone := range c.Zones {
		for _, box := range zone.Boxes {
			cells := int64(1)
			for axis := range box.Low {
				cells *= int64(box.High[axis] - box.Low[axis] + 1)
			}
			left = max(left-cells, 0)
		}
	}
	return left == 0
}
