package reference

import (
	"maps"
	"math"
	"slices"
	"time"
)

// A cell is an atomic model, with its own copy of all that it reads.
type cell struct {
	sender
	space    *Space
	position []int
	// scales are the space's, or nil if the tolerance is absolute.
	scales *scales
	// self is the index of the zero offset in the neighbourhood.
	self int
	// view holds the last value from each offset on each port, and inputs that on each linked port.
	view      [][]Value
	inputs    map[string]Value
	bag       []input
	variables []Value
	ports     []port
	listeners []listener
	// timer is the one timer of an inertial cell.
	timer *event
	// bands is CD++'s quantum, which the ports share.
	bands Quantizer
	woken bool
	// lost is set once the cell has lost a number.
	lost bool
}

// A listener is a cell that has another at an offset.
type listener struct {
	*cell
	offset int
}

// A source is a port of the neighbour at an offset, or a linked port.
type source struct {
	offset int
	port   string
}

const linked = -1

type input struct {
	from  source
	value Value
}

func (c *cell) wake() {
	if !c.woken {
		c.woken = true
		c.run.woken = append(c.run.woken, c)
	}
}

func (c *cell) receive(from source, x Value) {
	c.bag = append(c.bag, input{from, x})
	if from.offset == linked {
		c.inputs[from.port] = x
	} else {
		c.view[from.offset][slices.Index(c.space.Ports, from.port)] = x
	}
	c.wake()
}

// received returns the values of this round from one source.
func (c *cell) received(from source) []Value {
	var values []Value
	for _, in := range c.bag {
		if in.from == from {
			values = append(values, in.value)
		}
	}
	return values
}

// collides reports whether the cell's own output met another input, or one source gave several.
func (c *cell) collides() bool {
	own, other := false, false
	for _, in := range c.bag {
		if len(c.received(in.from)) > 1 {
			return true
		}
		own = own || in.from.offset == c.self
		other = other || in.from.offset != c.self
	}
	return own && other
}

// transition evaluates the cell and empties its bag. It returns the cause of a fault, if any.
func (c *cell) transition() string {
	v := evaluation{cell: c, at: c.run.now, view: c.view, inputs: c.inputs}
	var first Value
	for _, in := range c.bag {
		if in.from.offset == linked && (v.fired == "" || in.from.port < v.fired) {
			v.fired, first = in.from.port, in.value
		}
	}
	if c.space.Confluent != nil && c.collides() {
		if chosen, ok := v.confluent()[v.fired]; ok {
			first = chosen
		}
	}
	switch section := c.rules(v.fired); {
	case section != nil:
		if c.run.CheckRules {
			v.checkAgreement(section, v.fired != "")
		}
		rule, excused := v.firstTrue(section, 0, v.fired != "")
		if rule != nil {
			v.fire(rule)
		} else if !excused {
			v.fail("no rule is true")
		}
	case v.fired != "":
		v.result(0, first, Delay{}, time.Duration(c.space.DefaultDelay)*time.Millisecond, 0)
	default:
		v.fail("the cell has no rules")
	}
	c.bag = c.bag[:0]
	c.woken = false
	return v.fault
}

// rules returns those for an input on a port or, with no port, the local ones.
func (c *cell) rules(port string) *Section {
	if port != "" {
		for _, p := range c.space.PortRules {
			if p.Port == port && slices.Equal(p.Cell, c.position) {
				return p.Rules
			}
		}
		return nil
	}
	for _, zone := range slices.Backward(c.space.Zones) {
		if zone.Box.holds(c.position) {
			return zone.Rules
		}
	}
	return c.space.Local
}

// firstTrue returns the first true rule. If there is none, an undefined or a random
// condition excuses that.
func (v *evaluation) firstTrue(section *Section, firstDraw uint64, followElse bool) (rule *Rule, excused bool) {
	v.draws = v.run.drawsOf(section, firstDraw)
	for ; section != nil; section = choose(followElse, section.Else, nil) {
		for _, rule := range section.Rules {
			truth := v.condition(rule.Condition)
			if truth == yes {
				return rule, false
			}
			excused = excused || truth == unknown || rule.Condition.Contains(Draw)
		}
	}
	return nil, excused
}

// confluent replaces inputs for this evaluation, and returns those that it chose on linked ports.
func (v *evaluation) confluent() map[string]Value {
	rule, _ := v.firstTrue(v.space.Confluent, 1<<32, false)
	if rule == nil {
		return nil
	}
	view, inputs, chosen := slices.Clone(v.view), maps.Clone(v.inputs), map[string]Value{}
	for _, a := range rule.Results {
		x := v.value(a.Value).copy()
		if a.Input.Kind == PortValue {
			if _, ok := inputs[a.Input.Name]; ok {
				inputs[a.Input.Name] = x
				chosen[a.Input.Name] = x
			}
		} else if offset, port, ok := v.space.neighbour(a.Input); ok {
			view[offset] = slices.Clone(view[offset])
			view[offset][port] = x
		} else {
			v.fail("the cell has no %v", a.Input)
		}
	}
	v.view = view
	v.inputs = inputs
	return chosen
}

// fire evaluates the delay, then the variables, then the results.
func (v *evaluation) fire(rule *Rule) {
	length, fall := v.duration(rule.Delay.Length), v.duration(rule.Delay.Fall)
	before := slices.Clone(v.variables)
	v.assign(rule)
	for i, name := range v.space.Variables {
		v.guard(name, before[i], v.variables[i])
	}
	for _, a := range rule.Results {
		x := v.value(a.Value)
		if i := slices.Index(v.space.Ports, a.Target); i >= 0 {
			v.guard(a.Target, v.cell.view[v.self][i], x)
			v.result(i, x.copy(), rule.Delay, length, fall)
		} else if a.Target != "" {
			v.fail("the cell has no port %s", a.Target)
		}
	}
	for i, x := range v.variables {
		v.variables[i] = x.copy()
	}
}

func (v *evaluation) assign(rule *Rule) {
	for _, a := range rule.Assignments {
		x := v.value(a.Value)
		if i := slices.Index(v.space.Variables, a.Target[1:]); i >= 0 {
			v.variables[i] = x
		} else {
			v.fail("the cell has no %s", a.Target)
		}
	}
}

// duration evaluates a delay; every negative one becomes -1.
func (v *evaluation) duration(e *Expr) time.Duration {
	if e == nil {
		return 0
	}
	ms := v.number(e)
	ns := choose(v.run.Exact, math.Round(ms*1e6), math.Trunc(ms)*1e6)
	switch {
	case math.IsNaN(ms):
		v.fail("the delay is undefined")
		return 0
	case ns < 0:
		return -1
	case ns >= float64(Forever):
		return Forever
	case v.run.Exact:
		return time.Duration(ns)
	}
	return time.Duration(ms) * time.Millisecond
}
