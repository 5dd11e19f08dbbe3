package reference

import (
	"cmp"
	"slices"
	"sort"
	"time"
)

// A run is the state of a simulation.
type run struct {
	*Model
	now Instant
	// events is the one event list, by instant and then as scheduled.
	events     []*event
	cells      [][]*cell
	generators []*generator
	draws      map[*Section]drawIndices
	answers    map[question]float64
	// posted and woken are the values and the cells of this round.
	posted  []posted
	woken   []*cell
	outcome Outcome
	// initialFault is the first in a formula. It ends the run once the initial values have been sent.
	initialFault *Fault
}

type event struct {
	at     Instant
	happen func()
	// late events follow the others of their round.
	late bool
	// over events have happened or been cancelled. One that is never due stays pending.
	over bool
}

// A sender is a cell, a generator or the top model, with the receivers of each port.
type sender struct {
	run              *run
	component, index int
	// portOrder ranks its ports; any other comes later, by name.
	portOrder []string
	links     map[string][]func(Value)
}

type posted struct {
	from  *sender
	port  string
	value Value
}

// Run simulates the model up to its stop time or its first fault.
func (m *Model) Run() *Outcome {
	r := start(m)
	for r.next() <= m.Until && r.next() != Forever && r.outcome.Fault == nil {
		r.round()
	}
	return r.finish()
}

// Fit is Run, but brings the stop time forward so that about budget cells are evaluated.
// A chain of zero delays that is too long is met with a limit on rounds, or with a stop just before it.
func (m *Model) Fit(budget int64) *Outcome {
	r := start(m)
	for rounds := int64(0); r.next() <= m.Until && r.next() != Forever && r.outcome.Fault == nil; rounds++ {
		// A round costs the engine about as much as several evaluations cost here.
		work := r.outcome.Evaluations + 4*rounds
		if work > budget && r.next() > r.now.Time {
			// Stop on the last time in some models, and just short of the next in others.
			m.Until = choose(m.Seed%2 == 0, r.now.Time, r.next()-1)
			break
		}
		if work > 2*budget || r.now.Round > 500 {
			m.Until = r.now.Time
			if m.Until > 0 && m.Seed%4 > 0 {
				m.Until--
			} else if m.MaxRounds == 0 || m.MaxRounds > r.now.Round+2 {
				m.MaxRounds = r.now.Round + 2
			}
			return m.Run()
		}
		r.round()
	}
	return r.finish()
}

func (r *run) schedule(at Instant, happen func()) *event {
	e := &event{at: at, happen: happen}
	if at.Time != Forever {
		i := sort.Search(len(r.events), func(i int) bool { return r.events[i].at.Compare(at) > 0 })
		r.events = slices.Insert(r.events, i, e)
	}
	return e
}

// next returns the time of the next round.
func (r *run) next() time.Duration {
	for len(r.events) > 0 && r.events[0].over {
		r.events = r.events[1:]
	}
	if len(r.events) == 0 {
		return Forever
	}
	return r.events[0].at.Time
}

// round sends all that is due, and then evaluates every cell that received anything.
func (r *run) round() {
	r.now = r.events[0].at
	r.outcome.End = r.now.Time
	n := sort.Search(len(r.events), func(i int) bool { return r.events[i].at != r.now })
	due := r.events[:n]
	r.events = r.events[n:]
	for _, late := range []bool{false, true} {
		for _, e := range due {
			if e.late == late && !e.over {
				e.over = true
				e.happen()
			}
		}
	}
	r.deliver()
	if r.initialFault != nil {
		r.outcome.Fault = r.initialFault
		return
	}

	slices.SortFunc(r.woken, func(a, b *cell) int { return a.compare(&b.sender) })
	for _, c := range r.woken {
		r.outcome.Evaluations++
		if cause := c.transition(); cause != "" {
			r.outcome.Fault = &Fault{r.Components[c.component].Name, c.position, r.now, cause}
			return
		}
	}
	r.woken = r.woken[:0]
}

func (s *sender) emit(port string, x Value) {
	s.run.posted = append(s.run.posted, posted{s, port, x})
}

func (s *sender) compare(t *sender) int {
	return cmp.Or(s.component-t.component, s.index-t.index)
}

// deliver carries the round's values along the links, in the order of their sources.
func (r *run) deliver() {
	slices.SortStableFunc(r.posted, func(a, b posted) int {
		if a.from != b.from || a.from.component == Top {
			return a.from.compare(b.from)
		}
		rank := func(port string) uint { return uint(slices.Index(a.from.portOrder, port)) }
		return cmp.Or(cmp.Compare(rank(a.port), rank(b.port)), cmp.Compare(a.port, b.port))
	})
	for _, p := range r.posted {
		r.outcome.Trace = append(r.outcome.Trace, Sent{r.now, p.from.component, p.from.index, p.port, p.value})
		for _, receive := range p.from.links[p.port] {
			receive(p.value)
		}
	}
	r.posted = r.posted[:0]
}

func (r *run) finish() *Outcome {
	final := map[string][]float64{}
	for id, component := range r.Components {
		record := func(name string, read func(*cell) Value) {
			values := make([]float64, len(r.cells[id]))
			for i, c := range r.cells[id] {
				values[i] = read(c).Number
			}
			final[component.Name+" "+name] = values
		}
		if s := component.Space; s != nil {
			for i, name := range s.Ports {
				record(name, func(c *cell) Value { return c.ports[i].lastSent })
			}
			for i, name := range s.Variables {
				record("$"+name, func(c *cell) Value { return c.variables[i] })
			}
		}
	}
	r.outcome.Final = final
	return &r.outcome
}

// literal rounds a number as the model's arithmetic reads it.
func (r *run) literal(x float64) float64 { return choose(r.Exact, x, float64(float32(x))) }

// drawsOf numbers the draws of a section and of those that it falls back on.
func (r *run) drawsOf(section *Section, first uint64) drawIndices {
	if r.draws[section] == nil {
		r.draws[section] = drawIndices{}
		for s := section; s != nil; s = s.Else {
			for _, e := range s.Expressions() {
				r.draws[section].number(*e, first)
			}
		}
	}
	return r.draws[section]
}
