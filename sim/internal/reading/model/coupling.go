package model

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/celldevs/celldevs/rules"
)

// Limits on a flattened model. Fan-out multiplies, so a short file can describe any number of links.
const (
	MaxLinks = 1 << 22
	// MaxRoute bounds the ports that one link passes, and MaxHops those of all links together.
	MaxRoute = 10000
	MaxHops  = 1 << 24
)

// A Graph holds the ports of nested coupled models and the links between them, as they were written,
// and flattens them into direct links between components. Its zero value is empty.
type Graph struct {
	ports                 []port
	sources, destinations map[Endpoint]GraphPort
}

// A GraphPort belongs to the Graph that made it.
type GraphPort int32

type port struct {
	end         Endpoint
	hop         Hop
	destination bool
	links       []link

	visiting, measured bool
	onwards            routes
}

type link struct {
	to  GraphPort
	pos rules.Position
}

// routes sums up the ways from a port to the destinations.
type routes struct{ count, hops, longest int64 }

// Source returns the port from which a component, or the environment, sends.
func (g *Graph) Source(e Endpoint) GraphPort { return g.once(&g.sources, port{end: e}) }

// Destination returns the port on which a component, or the environment, receives.
func (g *Graph) Destination(e Endpoint) GraphPort {
	return g.once(&g.destinations, port{end: e, destination: true})
}

// Relay adds a port of a coupled model or of a space, which passes on whatever it gets.
func (g *Graph) Relay(hop Hop) GraphPort { return g.add(port{hop: hop}) }

// Link joins a source or a relay to a relay or a destination. Twice joined, they deliver twice.
func (g *Graph) Link(from, to GraphPort, pos rules.Position) {
	g.ports[from].links = append(g.ports[from].links, link{to, pos})
}

func (g *Graph) add(p port) GraphPort {
	g.ports = append(g.ports, p)
	return GraphPort(len(g.ports) - 1)
}

func (g *Graph) once(known *map[Endpoint]GraphPort, p port) GraphPort {
	id, ok := (*known)[p.end]
	if !ok {
		if *known == nil {
			*known = map[Endpoint]GraphPort{}
		}
		id = g.add(p)
		(*known)[p.end] = id
	}
	return id
}

// Flatten returns a link for each route from a source to a destination, by the rank of the source
// and then as linked. It ends the use of g. Its error is a rules.Diagnostic.
func (g *Graph) Flatten() ([]Link, error) {
	// All sources hang from one root, whose routes are then those of the whole model.
	root := g.add(port{})
	for _, source := range g.sources {
		if links := g.ports[source].links; len(links) > 0 {
			g.Link(root, source, links[0].pos)
		}
	}
	slices.SortFunc(g.ports[root].links, func(a, b link) int {
		return cmp.Compare(g.ports[a.to].end.Rank(), g.ports[b.to].end.Rank())
	})
	for p := root; p >= 0; p-- {
		if err := g.measure(p, 0); err != nil {
			return nil, err
		}
	}
	flat := make([]Link, 0, g.ports[root].onwards.count)
	var via []Hop
	var follow func(from Endpoint, p *port)
	follow = func(from Endpoint, p *port) {
		for _, l := range p.links {
			next := &g.ports[l.to]
			if next.destination {
				flat = append(flat, Link{From: from, To: next.end, Via: append([]Hop(nil), via...)})
				continue
			}
			via = append(via, next.hop)
			follow(from, next)
			via = via[:len(via)-1]
		}
	}
	for _, l := range g.ports[root].links {
		follow(g.ports[l.to].end, &g.ports[l.to])
	}
	return flat, nil
}

// measure counts the routes from a port without walking each, and drops the links that lead nowhere.
func (g *Graph) measure(id GraphPort, depth int) error {
	p := &g.ports[id]
	if p.measured {
		return nil
	}
	if p.destination {
		p.onwards.count = 1
	}
	p.visiting = true
	for _, l := range p.links {
		next := &g.ports[l.to]
		refuse := func(format string, args ...any) error {
			return rules.Diagnostic{Pos: l.pos, Message: fmt.Sprintf(format, args...)}
		}
		if next.visiting {
			return refuse("this link closes a loop through port %s of %s with no cell or atomic model in it, so a value would go round for ever", next.hop.Port, next.hop.Model)
		}
		if depth <= MaxRoute+1 {
			if err := g.measure(l.to, depth+1); err != nil {
				return err
			}
		}
		all, more := &p.onwards, next.onwards
		if next.hop != (Hop{}) {
			more.hops += more.count
			more.longest++
		}
		*all = routes{all.count + more.count, all.hops + more.hops, max(all.longest, more.longest)}
		switch {
		case !next.measured || all.longest > MaxRoute:
			return refuse("a value on this link passes more than %d ports (the limit on the length of a link)", MaxRoute)
		case all.count > MaxLinks:
			return refuse("the coupled models flatten to more than %d links (the limit on links)", MaxLinks)
		case all.hops > MaxHops:
			return refuse("the flattened links pass more than %d ports in all (the limit on links)", MaxHops)
		}
	}
	p.links = slices.DeleteFunc(p.links, func(l link) bool { return g.ports[l.to].onwards.count == 0 })
	p.visiting = false
	p.measured = true
	return nil
}
