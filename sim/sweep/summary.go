package sweep

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/celldevs/celldevs/sim"
)

// A summary collects the figures of one run. Before the run it already knows their names.
type summary struct {
	grids   []*moments
	outputs []*moments
	probes  []*moments
}

// moments sum up the values of a grid, or those that come over time.
type moments struct {
	name     string
	quantity sim.Quantity
	// count leaves out the undefined.
	count, undefined, nonzero  float64
	sum, least, greatest, last float64
	greatestAt                 float64
	// lost is what the rounding of sum has left out.
	lost float64
}

func newMoments(name string, q sim.Quantity) *moments {
	nan := math.NaN()
	return &moments{name: name, quantity: q, least: nan, greatest: nan, last: nan, greatestAt: nan}
}

func (m *moments) add(at time.Duration, v float64) {
	m.last = v
	if math.IsNaN(v) {
		m.undefined++
		return
	}
	sum := m.sum + v
	added := sum - m.sum
	m.lost += (m.sum - (sum - added)) + (v - added)
	m.sum = sum
	m.count++
	if v != 0 {
		m.nonzero++
	}
	if !(v >= m.least) {
		m.least = v
	}
	if !(v <= m.greatest) {
		m.greatest, m.greatestAt = v, milliseconds(at)
	}
}

func (m *moments) total() float64 {
	if math.IsInf(m.sum, 0) {
		return m.sum
	}
	return m.sum + m.lost
}

// mean is not rounded past the least or the greatest value.
func (m *moments) mean() float64 {
	if math.IsInf(m.sum, 0) {
		return m.sum
	}
	return min(max(m.total()/m.count, m.least), m.greatest)
}

func milliseconds(t time.Duration) float64 { return float64(t) / float64(time.Millisecond) }

func newSummary(m *sim.Model, p *Plan) *summary {
	s := &summary{}
	if q := p.Quantity; q != (sim.Quantity{}) {
		s.grids = []*moments{newMoments(strings.ToLower(cmp.Or(q.Name, "out")), q)}
	} else {
		spaces := m.Spaces()
		for _, space := range spaces {
			names := space.Ports()
			for _, variable := range space.Variables() {
				if slices.Contains(names, variable) {
					variable = "$" + variable
				}
				names = append(names, variable)
			}
			for _, name := range names {
				column := name
				if len(spaces) > 1 {
					column = space.Name() + "." + name
				}
				s.grids = append(s.grids, newMoments(column, sim.Quantity{Space: space.Name(), Name: name}))
			}
		}
	}
	for _, port := range m.Outputs() {
		s.outputs = append(s.outputs, newMoments(port, sim.Quantity{}))
	}
	for _, probe := range p.Probes {
		s.probes = append(s.probes, newMoments(probe.String(), probe.Quantity))
	}
	return s
}

// watch makes a run report to the summary as it goes.
func (s *summary) watch(o *sim.Options, probes []sim.Probe) {
	ports := map[string]*moments{}
	for _, m := range s.outputs {
		ports[m.name] = m
	}
	o.Output = func(e sim.Event) error {
		ports[e.Port].add(e.Time, e.Value.Float())
		return nil
	}
	if len(probes) > 0 {
		o.Recorders = append(o.Recorders, sim.WatchProbes(probes, func(at time.Duration, values []float64) error {
			for i, v := range values {
				s.probes[i].add(at, v)
			}
			return nil
		}))
	}
}

// read takes in the state in which a run ended.
func (s *summary) read(result *sim.Result) error {
	for _, m := range s.grids {
		grid, err := result.Grid(m.quantity)
		if err != nil {
			return err
		}
		for v := range grid.All() {
			m.add(0, v)
		}
	}
	return nil
}

// figures returns the names and the values of the summary's columns.
func (s *summary) figures(stats sim.Stats) (names []string, values []float64) {
	add := func(name string, value float64) { names, values = append(names, name), append(values, value) }
	add("end_ms", milliseconds(stats.End))
	add("evaluations", float64(stats.Evaluations))
	add("outputs", float64(stats.Outputs))
	for _, m := range s.grids {
		add(m.name+"_min", m.least)
		add(m.name+"_mean", m.mean())
		add(m.name+"_max", m.greatest)
		add(m.name+"_sum", m.total())
		add(m.name+"_nonzero", m.nonzero)
		add(m.name+"_undefined", m.undefined)
	}
	for _, m := range s.outputs {
		add("top."+m.name+"_count", m.count+m.undefined)
		add("top."+m.name+"_mean", m.mean())
		add("top."+m.name+"_last", m.last)
	}
	for _, m := range s.probes {
		add(m.name+"_min", m.least)
		add(m.name+"_max", m.greatest)
		add(m.name+"_max_ms", m.greatestAt)
		add(m.name+"_last", m.last)
	}
	return names, values
}
