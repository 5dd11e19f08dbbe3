package graph

// Compute applies the operation to one value per argument, with masks as 1 and 0.
// It gives the bits that the back ends give. Leaves, counts and draws cannot be computed.
func (t *Term) Compute(args []float64) float64 {
	switch t.Op {
	case Call:
		return t.Func.Apply(t.Low, args)
	case Select:
		if args[0] == 1 {
			return args[1]
		}
		return args[2]
	}
	return t.Op.Compute(args[0], args[len(args)-1], t.Low, t.High)
}

// A Formula computes nodes that are the same for many cells, one number at a time.
type Formula struct {
	steps []step
	index map[*Node]int
	arity int
}

type step struct {
	*Term
	args []int
}

// Include adds a node, and returns where Compute leaves its value.
func (f *Formula) Include(n *Node) int {
	if i, ok := f.index[n]; ok {
		return i
	}
	s := step{Term: &n.Term}
	for _, arg := range n.Args {
		s.args = append(s.args, f.Include(arg))
	}
	if f.index == nil {
		f.index = map[*Node]int{}
	}
	f.index[n] = len(f.steps)
	f.steps = append(f.steps, s)
	f.arity = max(f.arity, len(s.args))
	return len(f.steps) - 1
}

// Room is the length of the values that Compute needs.
func (f *Formula) Room() int { return len(f.steps) + f.arity }

// Compute fills values. The inputs are the uniforms, or the coordinates of a row.
func (f *Formula) Compute(values, inputs []float64) {
	for i, s := range f.steps {
		switch s.Op {
		case Constant, Truth:
			values[i] = s.Low
		case Uniform, Position:
			values[i] = inputs[s.Index]
		default:
			args := values[len(f.steps):][:len(s.args)]
			for k, arg := range s.args {
				args[k] = values[arg]
			}
			values[i] = s.Compute(args)
		}
	}
}
