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
func (p *Placement) formContests() {
	linked := newPartition(len(p.model.Components))
	for _, link := range p.model.Links {
		if link.From.Component != model.Environment && link.To.Component != model.Environment {
			linked.join(int32(link.From.Component), int32(link.To.Component))
		}
	}
	contests := map[int32]*contest{}
	for i := range p.actors {
		if a := &p.actors[i]; a.atomic.Definition.ManageConflicts {
			root := linked.root(int32(a.component))
			if contests[root] == nil {
				contests[root] = &contest{first: a.id, key: p.seed.With(uint64(a.component)).With(contestStream)}
			}
			a.contest = contests[root]
		}
	}
}

// inseparable returns the sets of actors that belong in one group: those of a contest, those
// joined without lookahead, which would wait for each other at every step, and linked sets
// too small to repay the cost of channels.
func (p *Placement) inseparable(grain int) partition {
	linked := newPartition(len(p.actors))
	p.eachRoute(func(from *actor, r *route) { linked.join(int32(from.id), int32(r.actor)) })
	sizes := linked.sizes()
	units := newPartition(len(p.actors))
	p.eachRoute(func(from *actor, r *route) {
		if from.promise() == 0 || int(sizes[linked.root(int32(from.id))]) < grain {
			units.join(int32(from.id), int32(r.actor))
		}
	})
	for i := range p.actors {
		if c := p.actors[i].contest; c != nil {
			units.join(int32(i), int32(c.first))
		}
	}
	return units
}

// formGroups cuts the actors into groups of like size in the order declared, which tends to keep neighbours together.
func (p *Placement) formGroups(net *lookahead.Network, cpus, grain int) {
	units := p.inseparable(grain)
	sizes := units.sizes()
	wanted := int64(1)
	if cpus > 1 {
		wanted = int64(cpus) * groupsPerCPU
	}
	var placed int64
	share := int64(-1)
	for i := range p.actors {
		a := &p.actors[i]
		if root := units.root(int32(i)); int(root) != i {
			a.group = p.actors[root].group
			continue
		}
		if next := placed * wanted / int64(len(p.actors)); next != share {
			share = next
			g := &group{caller: caller{placement: p}, index: len(p.groups), agenda: agenda{actors: p.actors}}
			g.node = net.Add(fmt.Sprintf("atomic models from %s", p.name(a)), g)
			p.groups = append(p.groups, g)
		}
		a.group = p.groups[len(p.groups)-1]
		placed += int64(sizes[i])
		a.group.size += int(sizes[i])
	}
	for _, g := range p.groups {
		g.outgoing = make([]*lookahead.Channel[batch], len(p.groups))
	}
}
