package reference

import (
	"slices"
	"time"
)

// A port is the sending side of one of a cell's values.
type port struct {
	latest, lastSent, sentBefore Value
	// pending holds the outputs of a combined delay, in the order in which they were made.
	pending   []pendingOutput
	quantizer Quantizer
}

type pendingOutput struct {
	*event
	inertial bool
}

// result tests a result for a change, and delays it.
func (v *evaluation) result(index int, x Value, delay Delay, length, fall time.Duration) {
	c := v.cell
	p := &c.ports[index]
	old := choose(c.space.Delay == Transport, c.view[c.self][index], p.latest)
	if !c.changes(index, old, x) {
		return
	}
	if delay.Kind == RiseFall && !(x.Number > old.Number) {
		length = fall
	}
	if length < 0 {
		v.fail("the delay is negative")
		return
	}
	if length == 0 && delay.Kind != Direct {
		v.limitRounds()
	}
	p.latest = x
	due := v.at.after(length)
	switch c.space.Delay {
	case Transport:
		c.run.schedule(due, func() { c.fallDue(index, x) })
	case Inertial:
		if c.timer != nil {
			c.timer.over = true
		}
		c.timer = c.run.schedule(due, func() {
			for i := range c.ports {
				c.fallDue(i, c.ports[i].latest)
			}
		})
	case Combined:
		p.preempt(delay)
		output := c.run.schedule(due, func() {
			if delay.Kind == Direct {
				c.view[c.self][index] = x
			} else {
				c.fallDue(index, x)
			}
		})
		p.pending = append(p.pending, pendingOutput{output, delay.Kind == Inertial})
	}
}

// preempt cancels the outputs that a change with this delay cancels.
func (p *port) preempt(delay Delay) {
	p.pending = slices.DeleteFunc(p.pending, func(o pendingOutput) bool { return o.over })
	all := delay.Kind == Inertial && slices.ContainsFunc(p.pending, func(o pendingOutput) bool { return o.inertial })
	for i, o := range p.pending {
		if delay.Selection.Name != "" {
			o.over = delay.Selection.picks(i+1, len(p.pending))
		} else {
			o.over = o.inertial || all
		}
	}
}

// fallDue gives the cell its result and, if the quantizer lets it pass, sends it.
func (c *cell) fallDue(index int, x Value) {
	c.view[c.self][index] = x
	c.wake()
	if c.ports[index].passes(x) {
		c.send(index, x)
	}
}

func (c *cell) send(index int, x Value) {
	p, name := &c.ports[index], c.space.Ports[index]
	p.sentBefore = p.lastSent
	p.lastSent = x
	c.run.outcome.Outputs++
	c.emit(name, x)
	for _, l := range c.listeners {
		l.receive(source{l.offset, name}, x)
	}
}
