package atomics

import "github.com/celldevs/celldevs/lookahead"

// The slots of actors that are not in the agenda.
const (
	unscheduled = -1
	contesting  = -2
)

// An agenda is a four-way heap of actors, by the instant when they are due and then by number.
type agenda struct {
	actors []actor
	heap   []appointment
}

// An appointment repeats the actor's instant, so that sifting reads only the heap.
type appointment struct {
	due   lookahead.Instant
	actor actorID
}

const heapWidth = 4

func (a *appointment) before(b *appointment) bool {
	if a.due != b.due {
		return a.due.Before(b.due)
	}
	return a.actor < b.actor
}

func (g *agenda) next() lookahead.Instant {
	if len(g.heap) == 0 {
		return lookahead.Never()
	}
	return g.heap[0].due
}

// set adds, moves or removes an actor, as its clock says.
func (g *agenda) set(a *actor) {
	switch {
	case a.Due.Time == lookahead.Forever:
		g.remove(a)
	case a.slot == unscheduled:
		g.heap = append(g.heap, appointment{})
		g.settle(len(g.heap)-1, appointment{a.Due, a.id})
	case g.heap[a.slot].due != a.Due:
		g.settle(int(a.slot), appointment{a.Due, a.id})
	}
}

func (g *agenda) pop() *actor {
	a := &g.actors[g.heap[0].actor]
	g.remove(a)
	return a
}

func (g *agenda) remove(a *actor) {
	if a.slot == unscheduled {
		return
	}
	hole, last := int(a.slot), len(g.heap)-1
	moved := g.heap[last]
	g.heap = g.heap[:last]
	a.slot = unscheduled
	if hole != last {
		g.settle(hole, moved)
	}
}

// settle fills a hole with e, moving the hole up or down until e fits.
func (g *agenda) settle(hole int, e appointment) {
	for hole > 0 {
		parent := (hole - 1) / heapWidth
		if !e.before(&g.heap[parent]) {
			break
		}
		g.put(hole, g.heap[parent])
		hole = parent
	}
	for first := hole*heapWidth + 1; first < len(g.heap); first = hole*heapWidth + 1 {
		least := first
		for child := first + 1; child < min(first+heapWidth, len(g.heap)); child++ {
			if g.heap[child].before(&g.heap[least]) {
				least = child
			}
		}
		if !g.heap[least].before(&e) {
			break
		}
		g.put(hole, g.heap[least])
		hole = least
	}
	g.put(hole, e)
}

func (g *agenda) put(slot int, e appointment) {
	g.heap[slot] = e
	g.actors[e.actor].slot = int32(slot)
}
