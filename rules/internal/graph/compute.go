package graph

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/kernel"
	"github.com/celldevs/celldevs/rules/internal/function"
)

// Compute applies the operation to one value per argument, with masks as 1 and 0.
// It gives the bits that the kernels give. Leaves, counts and draws cannot be computed.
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
	a, b := args[0], args[len(args)-1]
	switch t.Op {
	case Add:
		return function.Saturate(a + b)
	case Subtract:
		return function.Saturate(a - b)
	case Multiply:
		return function.Saturate(a * b)
	case Divide:
		if math.Abs(b) <= t.Low {
			return math.NaN()
		}
		return function.Saturate(a / b)
	case Min, Max:
		if math.IsNaN(a) || t.Op == Min && a < b || t.Op == Max && a > b {
			return a
		}
		return b
	case Remainder:
		return kernel.Mod(a, b)
	case Abs:
		return math.Abs(a)
	case Floor:
		return math.Floor(a)
	case Ceil:
		return math.Ceil(a)
	case Truncate:
		return math.Trunc(a)
	case Round:
		return math.RoundToEven(a)
	case Sqrt:
		return math.Sqrt(a)
	case Exp:
		return kernel.Exp(a)
	case Less:
		return truth(a < b)
	case LessOrEqual:
		return truth(a <= b)
	case Near:
		return truth(b-t.Low <= a && a <= b+t.Low || math.IsNaN(a) && math.IsNaN(b))
	case Within:
		return truth(t.Low <= a && a <= t.High)
	case Undefined:
		return truth(math.IsNaN(a))
	case And:
		return a * b
	case Or:
		return max(a, b)
	case Not:
		return 1 - a
	}
	panic("graph: the operation has no scalar form")
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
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
