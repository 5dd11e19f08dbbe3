package lookahead

import (
	"cmp"
	"slices"
	"time"
)

// An Event is a value that has arrived on a port.
type Event[V any] struct {
	Port  int
	Rank  int64 // of the link that it came over
	Value V
}

// An Inbox collects the events that reach a process over any number of links.
type Inbox[V any] struct {
	node     *Node
	channels []*Channel[[]Event[V]]
	bag      []Event[V]
}

// NewInbox returns an inbox of the process.
func NewInbox[V any](n *Node) *Inbox[V] { return &Inbox[V]{node: n} }

// Bag returns this instant's events by rank, then in the order sent; one value that came over
// several links, in the order linked. It is for Transition, and valid until that returns.
func (in *Inbox[V]) Bag() []Event[V] {
	in.bag = in.bag[:0]
	for _, c := range in.channels {
		if events := c.Received(); events != nil {
			in.bag = append(in.bag, *events...)
		}
	}
	if len(in.bag) > 1 {
		slices.SortStableFunc(in.bag, func(a, b Event[V]) int { return cmp.Compare(a.Rank, b.Rank) })
	}
	return in.bag
}

// An Outbox sends values from a process's ports to the inboxes that are linked to them.
type Outbox[V any] struct {
	node     *Node
	channels map[*Inbox[V]]*Channel[[]Event[V]]
	links    map[int][]link[V]
}

type link[V any] struct {
	channel *Channel[[]Event[V]]
	port    int
	rank    int64
}

// NewOutbox returns an outbox of the process.
func NewOutbox[V any](n *Node) *Outbox[V] {
	return &Outbox[V]{node: n, channels: map[*Inbox[V]]*Channel[[]Event[V]]{}, links: map[int][]link[V]{}}
}

// Link makes what is sent on port arrive on toPort of an inbox, with the given rank.
// All links between two boxes share one channel, which has the least of their lookaheads.
func (out *Outbox[V]) Link(port int, rank int64, to *Inbox[V], toPort int, lookahead time.Duration) {
	checkTerms(out.node, to.node, Terms{Lookahead: lookahead})
	c := out.channels[to]
	if c == nil {
		c = Connect[[]Event[V]](out.node, to.node, Terms{Lookahead: lookahead})
		out.channels[to] = c
		to.channels = append(to.channels, c)
	}
	c.terms.Lookahead = min(c.terms.Lookahead, lookahead)
	out.links[port] = append(out.links[port], link[V]{c, toPort, rank})
}

// Send sends a value over every link of the port. It is for Output.
func (out *Outbox[V]) Send(port int, v V) {
	for _, l := range out.links[port] {
		events, fresh := l.channel.Compose()
		if fresh {
			*events = (*events)[:0]
		}
		*events = append(*events, Event[V]{l.port, l.rank, v})
	}
}
