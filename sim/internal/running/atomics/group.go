package atomics

import (
	"cmp"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/running/step"
)

// A group is a process that runs some of the actors.
type group struct {
	caller
	index int
	size  int
	node  *lookahead.Node
	// outgoing is indexed by the receiving group.
	outgoing, incoming []*lookahead.Channel[batch]
	// inbox and outbox join it to spaces and observers. The ports of inbox index entries.
	inbox   *lookahead.Inbox[rules.Value]
	entries []route
	outbox  *lookahead.Outbox[rules.Value]
	exits   int32

	now    lookahead.Instant
	agenda agenda
	// contests are those that may have actors waiting for the next turn.
	contests []*contest
	// The next round brings the output of the hurried actors, whose time advance is zero, the
	// values that actors posted to themselves, and those that confluent transitions decided to send.
	hurried         []*actor
	posted, decided []envelope

	// active lists the actors with a transition in this round, and deliveries holds their bags.
	active     []*actor
	deliveries []delivery

	transitions int64
	end         time.Duration
}

// An envelope is a message with the actor whose port it names.
type envelope struct {
	actor   actorID
	message step.Message
}

// A batch holds all that one group sends to another in one round.
type batch []envelope

type delivery struct {
	message step.Message
	next    int32
}

// fillAgenda schedules the group's actors from their clocks alone.
func (g *group) fillAgenda() {
	g.agenda.heap = make([]appointment, 0, g.size)
	for i := range g.models.actors {
		if a := &g.models.actors[i]; a.group == g {
			a.slot = unscheduled
			g.agenda.set(a)
		}
	}
}

// Next implements lookahead.Process.
func (g *group) Next() lookahead.Instant {
	if len(g.hurried)+len(g.posted)+len(g.decided) > 0 {
		return g.now.After(0)
	}
	for _, c := range g.contests {
		if c.waiting > 0 {
			return lookahead.Earlier(nextTurn(g.now), g.agenda.next())
		}
	}
	return g.agenda.next()
}

// Output implements lookahead.Process. It leaves its failures for Transition to report:
// all of the round's transitions then happen, and may fail, however the actors are grouped.
func (g *group) Output(at lookahead.Instant) error {
	g.now = at
	for _, e := range g.posted {
		g.deliver(e)
	}
	for _, e := range g.decided {
		g.send(&g.models.actors[e.actor], e.message)
	}
	for _, a := range g.hurried {
		g.fire(a)
	}
	g.hurried = g.hurried[:0]
	g.posted = g.posted[:0]
	g.decided = g.decided[:0]
	for g.agenda.next() == at {
		a := g.agenda.pop()
		if a.contest == nil {
			g.fire(a)
			continue
		}
		a.contest.enter(a)
		if !a.contest.open {
			a.contest.open = true
			g.contests = append(g.contests, a.contest)
		}
	}
	if roundInTurn(at) == 0 {
		g.holdContests()
	}
	return nil
}

// holdContests fires one actor of every contest.
func (g *group) holdContests() {
	open := g.contests[:0]
	for _, c := range g.contests {
		if c.waiting > 0 {
			a := c.draw(g.now)
			if turnOf(g.now) > g.models.maxRounds-watchedTurns {
				c.noteFiring(a, g.now.Time)
			}
			g.fire(a)
		}
		c.open = c.waiting > 0
		if c.open {
			open = append(open, c)
		}
	}
	g.contests = open
}

func (g *group) fire(a *actor) {
	g.activate(a)
	a.fired = true
	g.output(a, g.now)
	sent := g.handle.Call().Sent
	if g.checkSent(a, g.now, sent) {
		for _, m := range sent {
			g.send(a, m)
		}
	}
}

func (g *group) activate(a *actor) {
	if !a.fired && a.firstInput == 0 {
		g.active = append(g.active, a)
	}
}

// send passes a value along every link of its port.
func (g *group) send(from *actor, m step.Message) {
	ms := g.models
	out := &ms.outlets[from.firstOutlet+m.Port]
	if out.exit >= 0 {
		g.outbox.Send(int(out.exit), m.Number)
	}
	m.Rank = out.rank
	for _, r := range ms.routes[out.from:out.to] {
		m.Port = r.port
		to := ms.actors[r.actor].group
		if to == g {
			g.deliver(envelope{r.actor, m})
			continue
		}
		b, fresh := g.outgoing[to.index].Compose()
		if fresh {
			*b = (*b)[:0]
		}
		*b = append(*b, envelope{r.actor, m})
	}
}

// deliver puts a value in the bag of an actor of this group.
func (g *group) deliver(e envelope) {
	a := &g.models.actors[e.actor]
	g.activate(a)
	g.deliveries = append(g.deliveries, delivery{message: e.message})
	n := int32(len(g.deliveries))
	if a.firstInput == 0 {
		a.firstInput = n
	} else {
		g.deliveries[a.lastInput-1].next = n
	}
	a.lastInput = n
}

// Transition implements lookahead.Process.
func (g *group) Transition(at lookahead.Instant) error {
	g.now = at
	g.receive()
	if len(g.active) > 0 {
		g.transitions += int64(len(g.active))
		g.end = at.Time
	}
	for _, a := range g.active {
		g.advance(a)
	}
	g.active = g.active[:0]
	g.deliveries = g.deliveries[:0]
	if g.failure != nil {
		return g.failure
	}
	return nil
}

func (g *group) receive() {
	for _, channel := range g.incoming {
		if b := channel.Received(); b != nil {
			for _, e := range *b {
				g.deliver(e)
			}
		}
	}
	if g.inbox != nil {
		for _, e := range g.inbox.Bag() {
			to := g.entries[e.Port]
			g.deliver(envelope{to.actor, step.Message{Port: to.port, Rank: order.BagRank(e.Rank), Number: e.Value}})
		}
	}
}

// advance makes an actor's transition, and schedules what follows from it.
func (g *group) advance(a *actor) {
	_, f := g.enter(a, g.now, step.Transition)
	g.fillBag(a, f)
	timeAdvance, restarts := g.transition(a)
	for _, m := range f.Posted {
		m.Rank = order.FromSelf(int(a.component))
		g.posted = append(g.posted, envelope{a.id, m})
	}
	if g.checkSent(a, g.now, f.Sent) {
		for _, m := range f.Sent {
			g.decided = append(g.decided, envelope{a.id, m})
		}
	}
	if a.fired || len(f.Posted)+len(f.Sent) > 0 {
		g.checkLimit(a)
	}
	if restarts {
		g.restart(a, timeAdvance)
	}
	a.fired = false
}

func (g *group) fillBag(a *actor, f *step.Call) {
	for n := a.firstInput; n != 0; n = g.deliveries[n-1].next {
		m := &g.deliveries[n-1].message
		a.Widest = max(a.Widest, int32(m.Number.Len()))
		f.Bag = append(f.Bag, *m)
	}
	a.firstInput = 0
	if len(f.Bag) > 1 {
		slices.SortStableFunc(f.Bag, func(x, y step.Message) int { return cmp.Compare(x.Rank, y.Rank) })
	}
}

// restart begins a new time advance.
func (g *group) restart(a *actor, advance time.Duration) {
	promised := g.now.After(a.atomic.Definition.Lookahead).Time
	if a.fired {
		a.Silent = promised
	} else {
		a.Silent = min(promised, max(a.Silent, a.Due.Time))
	}
	a.Since = g.now.Time
	a.Due = g.now.After(advance)
	switch {
	case a.contest != nil:
		if a.slot == contesting {
			a.contest.withdraw(a)
		}
		a.Due = nextTurn(a.Due)
		g.agenda.set(a)
	case advance == 0:
		g.agenda.remove(a)
		g.hurried = append(g.hurried, a)
	default:
		g.agenda.set(a)
	}
}
