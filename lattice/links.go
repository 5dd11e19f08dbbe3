package lattice

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

// A terminal is a linked port, as its tile numbers it.
type terminal struct {
	tile *tile
	port int
}

// links are the linked ports of a tile's cells.
type links struct {
	inbox *lookahead.Inbox[rules.Value]
	// entries are sorted by cell, and then by the name of the port.
	entries []entry
	arrived []lookahead.Event[rules.Value]

	outbox    *lookahead.Outbox[rules.Value]
	exits     map[exit]int
	exitCells bitmap.Bitmap
}

type entry struct {
	// index is the entry's place in Space.Entries; port, that of its name in Scope.Inputs.
	index, port, place int
	last               rules.Value
}

type exit struct {
	place int
	port  Port
}

func (l *Lattice) placeTerminals() {
	entries := l.space.Entries
	order := make([]int, len(entries))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(entries[a].Cell, entries[b].Cell), cmp.Compare(entries[a].Port, entries[b].Port))
	})
	l.entries = make([]terminal, len(entries))
	for _, i := range order {
		t, place := l.locate(entries[i].Cell)
		if t.links.inbox == nil {
			t.links.inbox = lookahead.NewInbox[rules.Value](t.node)
		}
		l.entries[i] = terminal{t, len(t.links.entries)}
		t.links.entries = append(t.links.entries, entry{i, slices.Index(l.space.Inputs, entries[i].Port), place, rules.Number(math.NaN())})
		t.mayRun(l.programs.entries[i])
	}
	for _, e := range l.space.Exits {
		t, place := l.locate(e.Cell)
		if t.links.outbox == nil {
			t.links.outbox, t.links.exits = lookahead.NewOutbox[rules.Value](t.node), map[exit]int{}
			t.links.exitCells = bitmap.New(l.tiling.PlaneLength)
		}
		l.exits = append(l.exits, terminal{t, len(t.links.exits)})
		t.links.exits[exit{place, e.Port}] = len(t.links.exits)
		t.links.exitCells.AddRange(place, place+1)
	}
}

// Inbox returns where to send the values for the element of Space.Entries with the given index.
func (l *Lattice) Inbox(entry int) (inbox *lookahead.Inbox[rules.Value], port int) {
	return l.entries[entry].tile.links.inbox, l.entries[entry].port
}

// Link sends the values of the element of Space.Exits with the given index to a port of an inbox.
func (l *Lattice) Link(exit int, rank int64, to *lookahead.Inbox[rules.Value], port int) {
	from := l.exits[exit]
	var delay time.Duration // A value from send has none.
	if int(l.space.Exits[exit].Port) < len(l.space.Ports) {
		delay = from.tile.lookahead
	}
	from.tile.links.outbox.Link(from.port, rank, to, port, delay)
}

func (t *tile) sendToExits() {
	if t.links.outbox == nil {
		return
	}
	t.eachSent(t.sending, t.links.exitCells, func(place int, port Port, fields []float64) {
		if linked, ok := t.links.exits[exit{place, port}]; ok {
			t.links.outbox.Send(linked, joinFields(fields))
		}
	})
}

// takeInputs runs the port rules of the cells that have a linked input, in place of their local rules.
func (t *tile) takeInputs() {
	k := &t.links
	if k.inbox == nil {
		return
	}
	k.arrived = append(k.arrived[:0], k.inbox.Bag()...)
	slices.SortStableFunc(k.arrived, func(a, b lookahead.Event[rules.Value]) int { return cmp.Compare(a.Port, b.Port) })
	for rest := k.arrived; len(rest) > 0; {
		n := 1
		for n < len(rest) && k.entries[rest[n].Port].place == k.entries[rest[0].Port].place {
			n++
		}
		t.takeBag(rest[:n])
		rest = rest[n:]
	}
}

// takeBag stores all inputs of one cell, and acts on the first.
func (t *tile) takeBag(inputs []lookahead.Event[rules.Value]) {
	entries, fired := t.links.entries, inputs[0].Port
	place, index := entries[fired].place, entries[fired].index
	vm.Split(t.fieldRoom, rules.Value{})
	for port := range t.space.Inputs {
		t.machine.SetInput(port, false, t.fieldRoom, vm.Bag(rules.EmptyBag()))
	}
	i := fired
	for i > 0 && entries[i-1].place == place {
		i--
	}
	for rest := inputs; i < len(entries) && entries[i].place == place; i++ {
		bag := rules.EmptyBag()
		for ; len(rest) > 0 && rest[0].Port == i; rest = rest[1:] {
			entries[i].last, bag = rest[0].Value, bag.With(rest[0].Value.Float())
		}
		vm.Split(t.fieldRoom, entries[i].last)
		t.machine.SetInput(entries[i].port, true, t.fieldRoom, vm.Bag(bag))
	}
	vm.Split(t.fieldRoom, inputs[0].Value)
	t.machine.SetFirstInput(entries[fired].port, t.fieldRoom)
	if len(inputs) > 1 && t.space.Confluent == nil && !t.programs.ReadsBags(t.programs.entries[index]) {
		t.faults.Warn(t.now, place, t.space.Pos, "several inputs arrived in one round; only the first on the alphabetically first port is acted on")
	}
	bitmap.Remove(t.words, place)
	t.showAll()
	batch, lane := t.alone(place)
	t.evaluate(t.programs.entries[index], batch, lane)
}

// Send queues a value for the next round.
func (h *host) Send(lane, send int, fields []float64, pos rules.Position) {
	t := (*tile)(h)
	place, port := t.batch.Index(lane), len(t.space.Ports)+send
	if _, linked := t.links.exits[exit{place, Port(port)}]; !linked {
		t.faults.Fail(t.now, place, pos, "send on port "+t.space.Sends[send]+", which is not a linked output of the cell")
		return
	}
	if t.inLastRound() {
		t.faults.Fail(t.now, place, pos, vm.EndlessRounds)
		return
	}
	bucket := t.queue.At(t.now.After(0))
	for field, x := range fields {
		pending.AppendCell(&bucket.Entries, place, port*t.fields+field, x)
	}
}
