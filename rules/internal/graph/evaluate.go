package graph

// An Evaluator works out nodes for one cell, each once. It is slow, and serves to explain what a program did.
type Evaluator struct {
	// Input gives the value of a node that Compute cannot: a leaf, or a draw, given its arguments.
	Input func(n *Node, args []float64) float64
	known map[*Node]float64
}

// Reset forgets the values of the last cell.
func (e *Evaluator) Reset() {
	if e.known == nil {
		e.known = map[*Node]float64{}
	}
	clear(e.known)
}

// Value returns a number, or a mask as 1 or 0. Reset must have been called.
func (e *Evaluator) Value(n *Node) float64 {
	x, ok := e.known[n]
	if !ok {
		x = e.compute(n)
		e.known[n] = x
	}
	return x
}

func (e *Evaluator) compute(n *Node) float64 {
	args := make([]float64, len(n.Args))
	for i, arg := range n.Args {
		args[i] = e.Value(arg)
	}
	switch n.Op {
	case Constant, Truth:
		return n.Low
	case Read, Position, Uniform, Supplied, Draw:
		return e.Input(n, args)
	case Count:
		count := 0.0
		for _, x := range args {
			if n.Low <= x && x <= n.High {
				count++
			}
		}
		return count
	}
	return n.Compute(args)
}
