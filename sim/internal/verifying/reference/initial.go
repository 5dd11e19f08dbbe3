package reference

import "slices"

// initialise sets the initial values, and has every cell send them in the first round.
func (r *run) initialise(cells []*cell, s *Space) {
	values := r.commonValues(s)
	for _, c := range cells {
		for i := range c.ports {
			c.ports[i].latest = values[c.index]
		}
		for i, x := range s.StateValues {
			c.variables[i] = choose(x.Tuple == nil, Number(r.literal(x.Number)), x)
		}
	}
	for _, line := range s.CellVariables {
		copy(cells[s.Index(line.Cell)].variables, line.Values)
	}
	for _, f := range s.Fields {
		r.applyField(cells, s, f)
	}
	r.schedule(Instant{}, func() {
		for _, c := range cells {
			for i := range c.ports {
				c.send(i, c.ports[i].latest)
			}
		}
	})
}

// commonValues returns those that CD++'s keys give to every port.
func (r *run) commonValues(s *Space) []Value {
	values := slices.Repeat([]Value{s.Initial}, s.Count())
	for _, row := range slices.Concat(s.Rows, s.DigitRows) {
		for column, x := range row.Values {
			values[s.Index([]int{row.Index, column})] = Number(r.literal(x))
		}
	}
	for _, c := range s.Cells {
		values[s.Index(c.Cell)] = c.Value
	}
	for i, x := range s.Map {
		values[i] = Number(r.literal(x))
	}
	return values
}

func (r *run) applyField(cells []*cell, s *Space, f Field) {
	quantity := slices.Index(s.Targets(), f.Target)
	draws := drawIndices{}
	if f.Formula != nil {
		draws.number(f.Formula, 0)
	}
	for _, c := range cells {
		x := f.Fill
		switch {
		case f.Formula != nil:
			v := evaluation{cell: c, at: Instant{Round: 1<<32 + int64(quantity)}, draws: draws}
			x = v.value(f.Formula)
		case f.Table != nil:
			x = Number(f.Table[c.index])
		}
		if quantity < len(s.Ports) {
			c.ports[quantity].latest = x
		} else {
			c.variables[quantity-len(s.Ports)] = x
		}
	}
}
