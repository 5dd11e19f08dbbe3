// Package atomics runs atomic models as processes of the conservative protocol.
// Many models share a process, called a group; no result depends on how they are grouped.
package atomics

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"time"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/rules/random"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/step"
)

// Options are those of a run that concern atomic models.
type Options struct {
	Seed uint64
	// CPUs is the number of cores to spread over; 0 means all.
	CPUs int
	// MaxRounds limits the rounds of one time, and the firings of conflicting models in it; 0 means a default.
	MaxRounds int64
	// Grain is the size from which a set of linked models may be split; 0 means a default.
	Grain int
}

const (
	defaultGrain = 4096
	// The default limit on rounds grows with the model, since a value may pass through all of it at once.
	baseRounds, roundsPerActor = 1_000_000, 16
)

// Models are the atomic models of one run.
type Models struct {
	layout
	groups    []*group
	seed      random.Key
	maxRounds int64
}

// Start starts the atomic models of m, adds them to net, and wires the links between them.
func Start(net *lookahead.Network, m *model.Model, o Options) (*Models, error) {
	for _, link := range m.Links {
		if err := m.CheckLink(link); err != nil {
			return nil, err
		}
	}
	ms := &Models{layout: layOut(m), seed: random.Seed(o.Seed)}
	ms.maxRounds = min(cmp.Or(o.MaxRounds, baseRounds+roundsPerActor*int64(len(ms.actors))), order.MostRounds)
	if err := ms.startActors(); err != nil {
		ms.Close() // the first error says more than any from closing
		return nil, err
	}
	ms.formContests()
	ms.formGroups(net, cmp.Or(o.CPUs, runtime.GOMAXPROCS(0)), cmp.Or(o.Grain, defaultGrain))
	ms.connectGroups()
	for _, g := range ms.groups {
		g.fillAgenda()
	}
	return ms, nil
}

// startActors gives every actor its initial state and clock.
func (ms *Models) startActors() error {
	c := caller{models: ms}
	for i := range ms.actors {
		c.start(&ms.actors[i])
		if c.failure != nil {
			return c.failure
		}
	}
	return nil
}

// connectGroups makes one channel for each pair of groups that a route joins.
func (ms *Models) connectGroups() {
	type pair struct{ from, to *group }
	var pairs []pair
	least := map[pair]time.Duration{}
	ms.eachRoute(func(from *actor, r *route) {
		if key := (pair{from.group, ms.actors[r.actor].group}); key.from != key.to {
			if _, ok := least[key]; !ok {
				pairs = append(pairs, key)
				least[key] = lookahead.Forever
			}
			least[key] = min(least[key], from.promise())
		}
	})
	for _, key := range pairs {
		channel := lookahead.Connect[batch](key.from.node, key.to.node, lookahead.Terms{Lookahead: least[key]})
		key.from.outgoing[key.to.index] = channel
		key.to.incoming = append(key.to.incoming, channel)
	}
}

// Inbox returns the box and port to which a space or the environment sends values for an input.
func (ms *Models) Inbox(to model.Endpoint) (*lookahead.Inbox[rules.Value], int) {
	entry := ms.input(to)
	g := ms.actors[entry.actor].group
	if g.inbox == nil {
		g.inbox = lookahead.NewInbox[rules.Value](g.node)
	}
	g.entries = append(g.entries, entry)
	return g.inbox, len(g.entries) - 1
}

// Link copies the values of an output to a port of a space or an observer.
// It ignores an output that carries neither numbers nor tuples.
func (ms *Models) Link(from model.Endpoint, to *lookahead.Inbox[rules.Value], port int) {
	source := ms.output(from)
	a := &ms.actors[source.actor]
	if !step.Numeric(a.atomic.Ports.Outputs.Types[source.port]) {
		return
	}
	g, out := a.group, ms.outlet(source)
	if g.outbox == nil {
		g.outbox = lookahead.NewOutbox[rules.Value](g.node)
	}
	if out.exit < 0 {
		out.exit = g.exits
		g.exits++
	}
	g.outbox.Link(int(out.exit), from.Rank(), to, port, a.promise())
}

// State returns the state of a component, or of one member if it is an assembly.
func (ms *Models) State(c model.ComponentID, member int) devs.Model {
	return ms.actors[int(ms.firstActor[c])+member].state
}

// End returns the time of the last transition.
func (ms *Models) End() time.Duration {
	var end time.Duration
	for _, g := range ms.groups {
		end = max(end, g.end)
	}
	return end
}

// Transitions returns the number of transitions so far; a confluent one counts once.
func (ms *Models) Transitions() int64 {
	var n int64
	for _, g := range ms.groups {
		n += g.transitions
	}
	return n
}

// TupleWidth returns the length of the longest tuple that any model makes.
func (ms *Models) TupleWidth() int {
	width := 0
	for i := range ms.actors {
		width = max(width, ms.actors[i].atomic.Definition.TupleWidth)
	}
	return width
}

// Close closes the models that ask for it, once, and returns the first error.
func (ms *Models) Close() error {
	var first error
	for i := range ms.actors {
		a := &ms.actors[i]
		if closer, ok := a.state.(io.Closer); ok && !a.closed {
			a.closed = true
			if err := guard.Call(closer.Close); err != nil && first == nil {
				first = fmt.Errorf("closing %s: %w", ms.name(a), err)
			}
		}
	}
	return first
}
