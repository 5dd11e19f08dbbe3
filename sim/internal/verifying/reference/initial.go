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
	for _, c := range cells {
		for quantity, target := range s.Targets() {
			if f, ok := s.fieldOf(target); ok {
				c.applyField(quantity, f)
			}
		}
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

// fieldOf returns the last key initial for a port or a variable.
func (s *Space) fieldOf(target string) (Field, bool) {
	for _, f := range slices.Backward(s.Fields) {
		if f.Target == target {
			return f, true
		}
	}
	return Field{}, false
}

func (c *cell) applyField(quantity int, f Field) {
	x := f.Fill
	switch {
	case f.Formula != nil:
		x = c.formula(quantity, f)
	case f.Table != nil:
		x = Number(f.Table[c.index])
	}
	if quantity < len(c.ports) {
		c.ports[quantity].latest = x
	} else {
		c.variables[quantity-len(c.ports)] = x
	}
}

func (c *cell) formula(quantity int, f Field) Value {
	v := evaluation{cell: c, at: Instant{Round: 1<<32 + int64(quantity)}, draws: drawIndices{}}
	v.draws.number(f.Formula, 0)
	x := v.value(f.Formula)
	if x.isLost(0) {
		v.lose(f.Target)
	}
	if v.fault != "" && c.run.initialFault == nil {
		c.run.initialFault = &Fault{Space: c.run.Components[c.component].Name, Cell: c.position, Cause: v.fault}
	}
	return x.copy()
}
