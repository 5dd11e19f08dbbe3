package modelfile

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// A cellPort is port@space(cell).
type cellPort struct {
	cell lattice.Cell
	name string
}

// A spaceLinkEnd is a port of a cell or, if that has no name, of the space.
type spaceLinkEnd struct {
	cellPort
	own model.GraphPort
}

// readLinks lists the entries and exits, and then links them: a link refers to their index in the sorted lists.
func (c *spaceLoader) readLinks(id model.ComponentID, own *boundary) {
	type link struct {
		from, to spaceLinkEnd
		pos      rules.Position
	}
	var links []link
	entries, exits := map[cellPort]*rules.Section{}, map[cellPort]bool{}
	for _, pair := range c.pairs(c.keys, "link", "a destination") {
		from, fromOK := c.linkEnd(pair[0], own, true)
		to, toOK := c.linkEnd(pair[1], own, false)
		if fromOK && from.name == "" {
			own.linked[from.own] = true
		}
		if from.name != "" {
			exits[from.cellPort] = true
		}
		if to.name != "" {
			entries[to.cellPort] = nil
		}
		if fromOK && toOK {
			links = append(links, link{from, to, pair[0].Pos()})
		}
	}
	ruled := map[cellPort]bool{} // even by faulty rules
	for _, pair := range c.pairs(c.keys, "portInTransition", "a rule section") {
		port, ok := c.cellPort(pair[0])
		section := c.use(pair[1], portRules)
		if !ok {
			continue
		}
		if earlier, linked := entries[port]; !linked {
			c.Warnf(pair[0].Pos(), "no link leads to %v, so these rules never run", pair[0])
		} else if earlier != nil && earlier != section {
			c.Warnf(pair[0].Pos(), "%v already has rules; the last portInTransition counts", pair[0])
		}
		entries[port] = section
		ruled[port] = true
	}
	entryAt, exitAt := c.listEntries(entries), c.listExits(exits)
	c.checkReads(entryAt)
	for _, l := range links {
		if l.from.name != "" {
			exit := model.Endpoint{Component: id, Port: exitAt[l.from.cellPort]}
			l.from.own = c.graph.Source(exit)
			if int(c.Exits[exit.Port].Port) >= len(c.Ports) {
				c.sends[exit] = l.pos
			}
		}
		if l.to.name != "" {
			l.to.own = c.graph.Destination(model.Endpoint{Component: id, Port: entryAt[l.to.cellPort]})
			c.bareEntries = c.bareEntries || !ruled[l.to.cellPort]
			if c.Delay == rules.Inertial && !ruled[l.to.cellPort] {
				c.Correctedf(l.pos, "this inertial cell has no portInTransition and takes the input as its result, though CD++ 4.1 loses it")
			}
		}
		c.graph.Link(l.from.own, l.to.own, l.pos)
	}
}

func (c *spaceLoader) listEntries(entries map[cellPort]*rules.Section) map[cellPort]int {
	at := make(map[cellPort]int, len(entries))
	for i, port := range slices.SortedFunc(maps.Keys(entries), func(a, b cellPort) int {
		return cmp.Or(cmp.Compare(a.cell, b.cell), cmp.Compare(a.name, b.name))
	}) {
		at[port] = i
		c.Entries = append(c.Entries, lattice.Entry{Cell: port.cell, Port: port.name, Rules: entries[port]})
		c.Inputs = append(c.Inputs, port.name)
	}
	slices.Sort(c.Inputs)
	c.Inputs = slices.Compact(c.Inputs)
	return at
}

// listExits tells neighbour ports, which are out and out_name, from the ports for send.
func (c *spaceLoader) listExits(exits map[cellPort]bool) map[cellPort]int {
	index := map[string]lattice.Port{rules.MainPort: 0}
	for i, name := range c.Ports[1:] {
		index["out_"+name] = lattice.Port(1 + i)
	}
	for port := range exits {
		if _, isNeighbourPort := index[port.name]; !isNeighbourPort {
			c.Sends = append(c.Sends, port.name)
		}
	}
	slices.Sort(c.Sends)
	c.Sends = slices.Compact(c.Sends)
	for i, name := range c.Sends {
		index[name] = lattice.Port(len(c.Ports) + i)
	}
	at := make(map[cellPort]int, len(exits))
	for i, port := range slices.SortedFunc(maps.Keys(exits), func(a, b cellPort) int {
		return cmp.Or(cmp.Compare(a.cell, b.cell), cmp.Compare(index[a.name], index[b.name]))
	}) {
		at[port] = i
		c.Exits = append(c.Exits, lattice.Exit{Cell: port.cell, Port: index[port.name]})
	}
	return at
}

func (c *spaceLoader) linkEnd(written source.Text, own *boundary, isSource bool) (end spaceLinkEnd, ok bool) {
	if name, owner, ofCell := written.Cut("@"); !ofCell || owner.Lower() == c.Name {
		end.own, ok = c.port(own, name, isSource)
	} else {
		end.cellPort, ok = c.cellPort(written)
	}
	return end, ok
}

func (c *spaceLoader) cellPort(written source.Text) (cellPort, bool) {
	name, cell, _ := written.Cut("@")
	open := strings.IndexByte(cell.Written(), '(')
	if open < 0 || name.Len() == 0 {
		c.Fatalf(written.Pos(), "got %v, want a port of a cell, such as in@%s(0,0)", written, c.Name)
		return cellPort{}, false
	}
	if space := cell.Slice(0, open).Trim(); space.Len() > 0 && space.Lower() != c.Name {
		if other := c.file.Section(space.Lower()); other != nil && isSpace(other) {
			c.Fatalf(space.Pos(), "got a cell of %s, want one of %s: links between spaces go through their in and out ports", other.Name, c.Name)
			return cellPort{}, false
		}
		c.Warnf(space.Pos(), "%v is taken as %s, the space of this section", space, c.Name)
	}
	if c.Size == nil {
		return cellPort{}, false
	}
	indices, ok := c.indices(cell.From(open), len(c.Size), "an index", maxSize)
	for axis, index := range indices {
		if ok && (index < 0 || index >= c.Size[axis]) {
			c.Fatalf(cell.From(open).Pos(), "got %s, want a cell inside the space, whose size is %s", spell(indices), spell(c.Size))
			ok = false
		}
	}
	if !ok {
		return cellPort{}, false
	}
	return cellPort{c.CellAt(indices), name.Lower()}, true
}
