package compose

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// A space is the model's own copy of a cell space, to which links add entries and exits.
type space struct {
	*lattice.Space
	id      model.ComponentID
	entries map[entryName]int
	exits   map[lattice.Exit]int
}

type entryName struct {
	cell lattice.Cell
	port string
}

// newSpace gives the component a copy of its space.
func newSpace(id model.ComponentID, c *model.Component) *space {
	own := *c.Space
	own.Name = c.Name
	own.Entries, own.Exits = slices.Clone(own.Entries), slices.Clone(own.Exits)
	own.Inputs, own.Sends = slices.Clone(own.Inputs), slices.Clone(own.Sends)
	c.Space = &own
	s := &space{&own, id, map[entryName]int{}, map[lattice.Exit]int{}}
	for i, entry := range s.Entries {
		s.entries[entryName{entry.Cell, entry.Port}] = i
	}
	for i, exit := range s.Exits {
		s.exits[exit] = i
	}
	return s
}

func (b *builder) cellPort(part *boundary, e End, isSource bool) (model.GraphPort, error) {
	s, err := part.space(strings.ToLower(e.Cell.Space))
	if err != nil {
		return 0, err
	}
	inside := len(e.Cell.Coordinates) == len(s.Size)
	for axis, i := range e.Cell.Coordinates {
		inside = inside && 0 <= i && i < s.Size[axis]
	}
	if !inside {
		return 0, fmt.Errorf("got the cell %v, want one inside a space of size %v", e.Cell.Coordinates, s.Size)
	}
	cell, name := s.CellAt(e.Cell.Coordinates), strings.ToLower(e.Name)
	if !isSource {
		return b.graph.Destination(model.Endpoint{Component: s.id, Port: s.entry(cell, name)}), nil
	}
	exit, err := s.exit(cell, name)
	return b.graph.Source(model.Endpoint{Component: s.id, Port: exit}), err
}

// space finds the one space of a part that has the name, or the end of that path; any, if the name is empty.
func (b *boundary) space(name string) (*space, error) {
	var found []*space
	var names []string
	for _, s := range b.spaces {
		names = append(names, s.Name)
		if name == "" || strings.HasSuffix("."+s.Name, "."+name) {
			found = append(found, s)
		}
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(names) == 0:
		return nil, errors.New("got a cell, but the part has no cell space")
	}
	return nil, fmt.Errorf("got the space %q, want one of %s, chosen with Part.Space", name, strings.Join(names, ", "))
}

func (s *space) entry(cell lattice.Cell, port string) int {
	i, ok := s.entries[entryName{cell, port}]
	if !ok {
		i = len(s.Entries)
		s.entries[entryName{cell, port}] = i
		s.Entries = append(s.Entries, lattice.Entry{Cell: cell, Port: port})
		s.Inputs = append(s.Inputs, port)
	}
	return i
}

func (s *space) exit(cell lattice.Cell, name string) (int, error) {
	if !slices.Contains(s.Ports, name) && !slices.Contains(s.Sends, name) && s.rulesSend(name) {
		s.Sends = append(s.Sends, name)
	}
	ports := slices.Concat(s.Ports, s.Sends)
	port := slices.Index(ports, name)
	if port < 0 {
		port = slices.Index(s.Ports, strings.TrimPrefix(name, "out_")) // the spelling of model files
	}
	if port < 0 {
		return 0, fmt.Errorf("got %q, want a port on which cells send: %s", name, strings.Join(ports, ", "))
	}
	exit := lattice.Exit{Cell: cell, Port: lattice.Port(port)}
	i, ok := s.exits[exit]
	if !ok {
		i = len(s.Exits)
		s.exits[exit] = i
		s.Exits = append(s.Exits, exit)
	}
	return i, nil
}

// rulesSend reports whether any rule of the space names the port in a send.
func (s *space) rulesSend(port string) bool {
	sends := func(r *rules.Section) bool { return r != nil && slices.Contains(r.Sends(), port) }
	return sends(s.Local) ||
		slices.ContainsFunc(s.Zones, func(z lattice.Zone) bool { return sends(z.Rules) }) ||
		slices.ContainsFunc(s.Entries, func(e lattice.Entry) bool { return sends(e.Rules) })
}

// finishSpaces sorts the entries and exits, as a run needs them, and renumbers the links to match.
func (b *builder) finishSpaces() error {
	type indices struct{ entries, exits []int }
	moved, named := map[model.ComponentID]indices{}, map[string]bool{}
	for _, s := range b.spaces {
		if named[s.Name] {
			return fmt.Errorf("two spaces are named %s, once letter case is ignored", s.Name)
		}
		named[s.Name] = true
		slices.Sort(s.Inputs)
		s.Inputs = slices.Compact(s.Inputs)
		slices.SortFunc(s.Entries, func(x, y lattice.Entry) int { return cmp.Or(cmp.Compare(x.Cell, y.Cell), cmp.Compare(x.Port, y.Port)) })
		slices.SortFunc(s.Exits, func(x, y lattice.Exit) int { return cmp.Or(cmp.Compare(x.Cell, y.Cell), cmp.Compare(x.Port, y.Port)) })
		p := indices{make([]int, len(s.Entries)), make([]int, len(s.Exits))}
		for i, entry := range s.Entries {
			p.entries[s.entries[entryName{entry.Cell, entry.Port}]] = i
		}
		for i, exit := range s.Exits {
			p.exits[s.exits[exit]] = i
		}
		moved[s.id] = p
	}
	for i := range b.model.Links {
		link := &b.model.Links[i]
		if p, ok := moved[link.From.Component]; ok {
			link.From.Port = p.exits[link.From.Port]
		}
		if p, ok := moved[link.To.Component]; ok {
			link.To.Port = p.entries[link.To.Port]
		}
	}
	return nil
}
