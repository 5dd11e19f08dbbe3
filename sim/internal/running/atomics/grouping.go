package atomics

import (
	"fmt"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// groupsPerCPU lets Go's scheduler even out groups whose work differs.
const groupsPerCPU = 2

// A partition is a union-find forest in which the least element of each set is its root.
type partition []int32

func newPartition(n int) partition {
	p := make(partition, n)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

func (p partition) root(i int32) int32 {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

func (p partition) join(i, j int32) {
	i, j = p.root(i), p.root(j)
	p[max(i, j)] = min(i, j)
}

// sizes returns the size of each set, at the index of its root.
func (p partition) sizes() []int32 {
	sizes := make([]int32, len(p))
	for i := range p {
		sizes[p.root(int32(i))]++
	}
	return sizes
}

// formContests gives one contest to all managed actors that a chain of links joins,
// whatever lies on that chain.
func (ms *Models) formContests() {
	linked := newPartition(len(ms.model.Components))
	for _, link := range ms.model.Links {
		if link.From.Component != model.Environment && link.To.Component != model.Environment {
			linked.join(int32(link.From.Component), int32(link.To.Component))
		}
	}
	contests := map[int32]*contest{}
	for i := range ms.actors {
		if a := &ms.actors[i]; a.atomic.Definition.ManageConflicts {
			root := linked.root(int32(a.component))
			if contests[root] == nil {
				contests[root] = &contest{first: a.id, key: ms.seed.With(uint64(a.component)).With(contestStream)}
			}
			a.contest = contests[root]
		}
	}
}

// inseparable returns the sets of actors that belong in one group: those of a contest, those
// joined without lookahead, which would wait for each other at every step, and linked sets
// too small to repay the cost of channels.
func (ms *Models) inseparable(grain int) partition {
	linked := newPartition(len(ms.actors))
	ms.eachRoute(func(from *actor, r *route) { linked.join(int32(from.id), int32(r.actor)) })
	sizes := linked.sizes()
	units := newPartition(len(ms.actors))
	ms.eachRoute(func(from *actor, r *route) {
		if from.promise() == 0 || int(sizes[linked.root(int32(from.id))]) < grain {
			units.join(int32(from.id), int32(r.actor))
		}
	})
	for i := range ms.actors {
		if c := ms.actors[i].contest; c != nil {
			units.join(int32(i), int32(c.first))
		}
	}
	return units
}

// formGroups cuts the actors into groups of like size in the order declared, which tends to keep neighbours together.
func (ms *Models) formGroups(net *lookahead.Network, cpus, grain int) {
	units := ms.inseparable(grain)
	sizes := units.sizes()
	wanted := int64(1)
	if cpus > 1 {
		wanted = int64(cpus) * groupsPerCPU
	}
	var grouped int64
	share := int64(-1)
	for i := range ms.actors {
		a := &ms.actors[i]
		if root := units.root(int32(i)); int(root) != i {
			a.group = ms.actors[root].group
			continue
		}
		if next := grouped * wanted / int64(len(ms.actors)); next != share {
			share = next
			g := &group{caller: caller{models: ms}, index: len(ms.groups), agenda: agenda{actors: ms.actors}}
			g.node = net.Add(fmt.Sprintf("atomic models from %s", ms.name(a)), g)
			ms.groups = append(ms.groups, g)
		}
		a.group = ms.groups[len(ms.groups)-1]
		grouped += int64(sizes[i])
		a.group.size += int(sizes[i])
	}
	for _, g := range ms.groups {
		g.outgoing = make([]*lookahead.Channel[batch], len(ms.groups))
	}
}
