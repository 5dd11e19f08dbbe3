package atomics

import (
	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// A layout numbers the atomic models of a run, members of assemblies included, and holds the
// links between them as flat tables.
type layout struct {
	model  *model.Model
	actors []actor
	// firstActor gives each component's first actor.
	firstActor []actorID
	outlets    []outlet
	routes     []route
}

type actorID int32

// A route is a port of an actor: the destination of a link, unless the context says otherwise.
type route struct {
	actor actorID
	port  int32
}

// An outlet is an output port of an actor.
type outlet struct {
	rank order.BagRank
	// Its links to other actors are routes[from:to].
	from, to int32
	// exit is its port in the group's outbox, or -1.
	exit        int32
	reachesCell bool
}

func layOut(m *model.Model) layout {
	l := layout{model: m, firstActor: make([]actorID, len(m.Components))}
	l.actors = make([]actor, 0, len(m.Components))
	l.outlets = make([]outlet, 0, len(m.Components))
	for i, c := range m.Components {
		l.firstActor[i] = actorID(len(l.actors))
		if c.Atomic != nil {
			l.addComponent(model.ComponentID(i), c.Atomic)
		}
	}
	// A counting sort keeps each outlet's routes together, in the order linked.
	l.eachLink(func(from, _ route) { l.outlet(from).to++ })
	var total int32
	for i := range l.outlets {
		out := &l.outlets[i]
		count := out.to
		out.from, out.to = total, total
		total += count
	}
	l.routes = make([]route, total)
	l.eachLink(func(from, to route) {
		out := l.outlet(from)
		l.routes[out.to] = to
		out.to++
	})
	for _, link := range m.Links {
		if m.AtomicAt(link.From) != nil && link.To.Component != model.Environment && m.AtomicAt(link.To) == nil {
			l.outlet(l.output(link.From)).reachesCell = true
		}
	}
	return l
}

func (l *layout) addComponent(c model.ComponentID, atomic *model.Atomic) {
	source := model.Endpoint{Component: c}
	add := func(member int, atomic *model.Atomic) {
		l.actors = append(l.actors, actor{
			id: actorID(len(l.actors)), component: c, member: int32(member),
			atomic: atomic, firstOutlet: int32(len(l.outlets)), slot: unscheduled,
		})
		for range atomic.Outputs {
			l.outlets = append(l.outlets, outlet{rank: order.FromPort(int(c), source.Port), exit: -1})
			source.Port++
		}
	}
	if atomic.Assembly == nil {
		add(0, atomic)
		return
	}
	source.Port = len(atomic.Outputs) // inner ports rank after those of the whole
	for i, member := range atomic.Assembly.Members {
		add(i, member.Atomic)
	}
	for port := range atomic.Outputs {
		exit := model.Endpoint{Component: c, Port: port}
		l.outlet(l.output(exit)).rank = order.FromPort(int(c), port)
	}
}

// eachLink visits the links from actor to actor.
func (l *layout) eachLink(visit func(from, to route)) {
	for i, c := range l.model.Components {
		if c.Atomic != nil && c.Atomic.Assembly != nil {
			for _, link := range c.Atomic.Assembly.Links {
				visit(l.member(model.ComponentID(i), link.From), l.member(model.ComponentID(i), link.To))
			}
		}
	}
	for _, link := range l.model.Links {
		if l.model.AtomicAt(link.From) != nil && l.model.AtomicAt(link.To) != nil {
			visit(l.output(link.From), l.input(link.To))
		}
	}
}

func (l *layout) eachRoute(visit func(from *actor, r *route)) {
	for i := range l.actors {
		a := &l.actors[i]
		for _, out := range l.outlets[a.firstOutlet:][:len(a.atomic.Outputs)] {
			for r := out.from; r < out.to; r++ {
				visit(a, &l.routes[r])
			}
		}
	}
}

func (l *layout) member(c model.ComponentID, inner model.Endpoint) route {
	return route{l.firstActor[c] + actorID(inner.Component), int32(inner.Port)}
}

func (l *layout) input(e model.Endpoint) route {
	if assembly := l.model.AtomicAt(e).Assembly; assembly != nil {
		return l.member(e.Component, assembly.Entries[e.Port])
	}
	return route{l.firstActor[e.Component], int32(e.Port)}
}

func (l *layout) output(e model.Endpoint) route {
	if assembly := l.model.AtomicAt(e).Assembly; assembly != nil {
		return l.member(e.Component, assembly.Exits[e.Port])
	}
	return route{l.firstActor[e.Component], int32(e.Port)}
}

func (l *layout) outlet(output route) *outlet {
	return &l.outlets[l.actors[output.actor].firstOutlet+output.port]
}

func (l *layout) name(a *actor) string {
	c := l.model.Components[a.component]
	if c.Atomic.Assembly != nil {
		return c.Atomic.Assembly.Members[a.member].Name + " of " + c.Name
	}
	return c.Name
}
