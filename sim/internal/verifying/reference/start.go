package reference

import (
	"math"
	"slices"
	"time"
)

// start builds the cells and the links, and schedules what is known before the first round.
func start(m *Model) *run {
	n := len(m.Components)
	r := &run{
		Model: m, cells: make([][]*cell, n), generators: make([]*generator, n),
		draws: map[*Section]drawIndices{}, answers: map[question]float64{},
	}
	r.outcome.Losses = map[string]Loss{}
	for id, c := range m.Components {
		if c.Space != nil {
			r.buildCells(id, c.Space)
			r.initialise(r.cells[id], c.Space)
			if scales := r.cells[id][0].scales; scales != nil {
				scales.measure(c, r.cells[id])
				scales.infer(c)
			}
			r.stimulate(r.cells[id], c.Space)
		} else {
			r.generators[id] = &generator{sender: sender{run: r, component: id}, Generator: c.Generator}
			r.generators[id].plan(Instant{}, c.Generator.Initial)
		}
	}
	top := &sender{run: r, component: Top}
	for _, e := range m.Events {
		r.schedule(Instant{Time: e.Time}, func() { top.emit(e.Port, e.Value) })
	}
	for _, link := range m.Links {
		from := top
		if c, g := r.find(link.From); c != nil {
			from = &c.sender
		} else if g != nil {
			from = &g.sender
		}
		if from.links == nil {
			from.links = map[string][]func(Value){}
		}
		from.links[link.From.Port] = append(from.links[link.From.Port], r.receiver(link.To))
	}
	return r
}

// find returns the cell or the generator of an endpoint; neither for the top model.
func (r *run) find(e Endpoint) (*cell, *generator) {
	id := slices.Index(r.Components, r.Component(e.Component))
	switch {
	case id < 0:
		return nil, nil
	case e.Cell == nil:
		return nil, r.generators[id]
	}
	return r.cells[id][r.Components[id].Space.Index(e.Cell)], nil
}

func (r *run) receiver(e Endpoint) func(Value) {
	c, g := r.find(e)
	switch {
	case c != nil:
		c.addInput(e.Port)
		return func(x Value) { c.receive(source{linked, e.Port}, x) }
	case g != nil:
		return func(Value) { g.next.over = true }
	}
	return func(x Value) { r.outcome.Left = append(r.outcome.Left, Sent{r.now, Top, 0, e.Port, x}) }
}

func (c *cell) addInput(port string) {
	if c.inputs == nil {
		c.inputs = map[string]Value{}
	}
	c.inputs[port] = undefined()
}

func (r *run) buildCells(id int, s *Space) {
	self, _, _ := s.neighbour(At(Main, make([]int, len(s.Size))...))
	cells := make([]*cell, s.Count())
	scales := r.newScales()
	for i := range cells {
		c := &cell{
			sender: sender{run: r, component: id, index: i, portOrder: s.Ports},
			space:  s, position: s.Coordinates(i), self: self, bands: r.Bands, scales: scales,
			ports:     slices.Repeat([]port{{lastSent: undefined()}}, len(s.Ports)),
			variables: slices.Repeat([]Value{undefined()}, len(s.Variables)),
			bag:       make([]input, 0, len(s.Neighbours)*len(s.Ports)),
		}
		c.view = slices.Collect(slices.Chunk(slices.Repeat([]Value{undefined()}, cap(c.bag)), len(s.Ports)))
		for port, name := range s.Ports {
			c.ports[port].quantizer = s.QuantizerOf(name)
		}
		cells[i] = c
	}
	for _, c := range cells {
		for i, offset := range s.Neighbours {
			if other, ok := s.reach(c.position, offset); ok {
				cells[other].listeners = append(cells[other].listeners, listener{c, i})
			}
		}
	}
	for _, p := range s.PortRules {
		cells[s.Index(p.Cell)].addInput(p.Port)
	}
	r.cells[id] = cells
}

func (r *run) stimulate(cells []*cell, s *Space) {
	for _, stimulus := range s.Stimuli {
		index := slices.Index(s.Ports, stimulus.Port)
		x := Number(r.literal(stimulus.Value))
		for n := range stimulus.Times {
			r.schedule(Instant{Time: stimulus.At + time.Duration(n)*stimulus.Period}, func() {
				for _, c := range cells {
					if stimulus.Box.holds(c.position) {
						c.ports[index].latest = x
						c.send(index, x)
					}
				}
			}).late = true
		}
	}
}

type generator struct {
	sender
	*Generator
	next *event
}

func (g *generator) plan(at Instant, count int) {
	g.next = g.run.schedule(at, func() {
		g.emit(Main, Number(float64(count)))
		g.plan(at.after(time.Duration(math.Round(g.run.literal(g.Seconds)*1e9))), count+g.Increment)
	})
}
