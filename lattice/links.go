package lattice

import (
	"cmp"
	"slices"
	"time"

	"github.com/celldevs/celldevs/lattice/internal/link"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A terminal is a linked port, by its tile and the number that it has there.
type terminal struct{ tile, port int }

// addEntries hands each tile its linked inputs: by cell, and then by the name of the port.
func (l *Lattice) addEntries() {
	s := l.space
	sorted := make([]int, len(s.Entries))
	for i := range sorted {
		sorted[i] = i
	}
	slices.SortFunc(sorted, func(a, b int) int {
		return cmp.Or(cmp.Compare(s.Entries[a].Cell, s.Entries[b].Cell), cmp.Compare(s.Entries[a].Port, s.Entries[b].Port))
	})
	l.entries = make([]terminal, len(s.Entries))
	for _, i := range sorted {
		entry, program := &s.Entries[i], l.programs.entries[i]
		number, index := l.locate(entry.Cell)
		t := l.tiles[number]
		if t.entries == nil {
			t.entries = link.NewInputs(t.node, len(s.Inputs), l.layout.Fields)
		}
		l.entries[i] = terminal{number, t.entries.Add(&link.Input{
			Index: index, Name: slices.Index(s.Inputs, entry.Port), Program: program,
			SeesAll: s.Confluent != nil || l.programs.ReadsBags(program),
		})}
	}
}

// addExits hands each tile its linked outputs.
func (l *Lattice) addExits() {
	for _, exit := range l.space.Exits {
		number, index := l.locate(exit.Cell)
		t := l.tiles[number]
		if t.exits == nil {
			t.exits = link.NewOutputs(t.node, l.tiling.PlaneLength)
		}
		l.exits = append(l.exits, terminal{number, t.exits.Add(int(exit.Port), index)})
	}
}

// Inbox returns where to send the values for the element of Space.Entries with the given index.
func (l *Lattice) Inbox(entry int) (inbox *lookahead.Inbox[rules.Value], port int) {
	to := l.entries[entry]
	return l.tiles[to.tile].entries.Inbox, to.port
}

// Link sends the values of the element of Space.Exits with the given index to a port of an inbox.
func (l *Lattice) Link(exit int, rank int64, to *lookahead.Inbox[rules.Value], port int) {
	from := l.exits[exit]
	var delay time.Duration // A value from send has none.
	if int(l.space.Exits[exit].Port) < len(l.space.Ports) {
		delay = l.lookaheads[from.tile]
	}
	l.tiles[from.tile].exits.Outbox.Link(from.port, rank, to, port, delay)
}
