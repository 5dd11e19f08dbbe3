package emit

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/internal/vm/kernel"
	"github.com/celldevs/celldevs/rules/internal/graph"
)

// A form is how the kernels do an operation. Reversed, if not Load, does it with the second
// argument in the accumulator.
type form struct{ op, reversed kernel.Op }

var forms = map[graph.Op]form{
	graph.Add:         {kernel.Add, kernel.Add},
	graph.Subtract:    {kernel.Subtract, kernel.SubtractFrom},
	graph.Multiply:    {kernel.Multiply, kernel.Multiply},
	graph.Divide:      {kernel.Divide, kernel.DivideInto},
	graph.Min:         {op: kernel.Min},
	graph.Max:         {op: kernel.Max},
	graph.Remainder:   {op: kernel.Remainder},
	graph.Abs:         {op: kernel.Abs},
	graph.Floor:       {op: kernel.Floor},
	graph.Ceil:        {op: kernel.Ceil},
	graph.Truncate:    {op: kernel.Truncate},
	graph.Round:       {op: kernel.Round},
	graph.Sqrt:        {op: kernel.Sqrt},
	graph.Exp:         {op: kernel.Exponential},
	graph.Less:        {kernel.Less, kernel.Greater},
	graph.LessOrEqual: {kernel.LessOrEqual, kernel.GreaterOrEqual},
	graph.Near:        {kernel.Near, kernel.NearTo},
	graph.Within:      {op: kernel.Within},
	graph.Undefined:   {op: kernel.Undefined},
}

// ready returns a node as an operand, if that takes no code.
func (e *emitter) ready(n *graph.Node) (kernel.Operand, bool) {
	switch {
	case n.Op == graph.Constant:
		return e.image.constant(n), true
	case n.Op == graph.Read && !e.isSmall(n):
		return e.image.plane(n.Index, e.image.layout.Shifts[n.Neighbour]), true
	case n.Op == graph.Supplied:
		return kernel.Operand{Kind: kernel.Column, Offset: n.Index * kernel.Lanes}, true
	case isUniform(n):
		if _, ok := e.uniforms[n]; !ok {
			e.uniforms[n] = e.image.scalar(0)
			e.Scalars = append(e.Scalars, vm.Scalar{Offset: e.uniforms[n].Offset, Value: e.Uniforms.Include(n)})
		}
		return e.uniforms[n], true
	}
	p, ok := e.known(n)
	return p.column, ok && p.column.Kind != kernel.ByteColumn
}

func (e *emitter) isReady(n *graph.Node) bool {
	_, ok := e.ready(n)
	return ok
}

// load leaves a number in the accumulator.
func (e *emitter) load(n *graph.Node) {
	if e.acc == n {
		return
	}
	if m := e.shared[n]; m != nil && !e.isReady(n) && !e.isSmall(n) {
		e.recall(n, m)
	}
	x, ready := e.ready(n)
	switch {
	case e.acc == n:
	case ready:
		e.emit(kernel.Instruction{Op: kernel.Load, X: x})
	default:
		if e.compute(n); e.uses[n] > 1 && !e.image.isHoisted(n) && !e.isSmall(n) {
			e.keep(n)
		}
	}
	e.acc = n
}

// keep stores the accumulator, which holds n, until the scope ends.
func (e *emitter) keep(n *graph.Node) kernel.Operand {
	column := e.scopedColumn()
	e.emit(kernel.Instruction{Op: kernel.Store, X: column})
	e.remember(n, place{column: column})
	return column
}

// operand returns a number as an operand that lasts until the scope ends.
func (e *emitter) operand(n *graph.Node) kernel.Operand {
	if x, ok := e.prepare(n); ok {
		return x
	}
	return e.keep(n)
}

// prepare returns a number as an operand, or else leaves it in the accumulator.
func (e *emitter) prepare(n *graph.Node) (kernel.Operand, bool) {
	if x, ok := e.ready(n); ok {
		return x, true
	}
	if m := e.shared[n]; m != nil && !e.isSmall(n) {
		return e.recall(n, m).column, true
	}
	e.load(n)
	return e.ready(n)
}

// applyTo emits in with one number in the accumulator and another as its operand.
func (e *emitter) applyTo(in kernel.Instruction, accumulated, other *graph.Node) {
	var ready bool
	if in.X, ready = e.prepare(other); !ready {
		in.X = e.borrowColumn()
		e.emit(kernel.Instruction{Op: kernel.Store, X: in.X})
	}
	e.load(accumulated)
	e.emit(in)
	if !ready {
		e.freeColumns = append(e.freeColumns, in.X)
	}
}

// operation emits a node that is one instruction; d is its mask, if it gives one.
func (e *emitter) operation(n *graph.Node, d kernel.Mask) {
	f, a, b := forms[n.Op], n.Args[0], n.Args[len(n.Args)-1]
	in := kernel.Instruction{Op: f.op, Saturate: n.Overflows, Low: n.Low, High: n.High, D: d}
	if len(n.Args) == 1 {
		e.load(a)
		e.emit(in)
		return
	}
	if f.reversed != kernel.Load {
		e.prepare(a) // That may compute b too.
	}
	if f.reversed != kernel.Load && (!e.isReady(b) || e.acc == b && e.isReady(a)) {
		in.Op, a, b = f.reversed, b, a
	}
	e.applyTo(in, a, b)
}

// compute leaves in the accumulator a number that is not known yet.
func (e *emitter) compute(n *graph.Node) {
	table, hoisted := e.image.row(n)
	switch {
	case hoisted:
		if e.emit(kernel.Instruction{Op: kernel.Load, X: table}); n.Varies == graph.ByCell {
			e.emit(kernel.Instruction{Op: kernel.AddLane})
		}
	case e.isSmall(n):
		e.widen(n)
	case n.Op == graph.Select:
		e.selection(n)
	case n.Op == graph.Count:
		e.count(n)
	case n.Op == graph.Call || n.Op == graph.Draw:
		result := e.scopedColumn()
		e.call(Call{Term: &n.Term, Result: result}, n.Args)
		e.emit(kernel.Instruction{Op: kernel.Load, X: result})
	default:
		e.operation(n, 0)
	}
	e.acc = n
}

func (e *emitter) count(n *graph.Node) {
	isNumber := func(read *graph.Node) bool { return !e.isSmall(read) }
	sum := e.image.scalar(0)
	for reads := range slices.Chunk(slices.DeleteFunc(slices.Clone(n.Args), isNumber), kernel.MostByte) {
		e.countSmall(n, reads)
		e.emit(kernel.Instruction{Op: kernel.Load, X: e.storeSmall(e.scopedColumn()), Defined: true})
		e.emit(kernel.Instruction{Op: kernel.Add, X: sum})
		sum = e.scopedColumn()
		e.emit(kernel.Instruction{Op: kernel.Store, X: sum})
	}
	e.emit(kernel.Instruction{Op: kernel.Load, X: sum})
	in := kernel.Instruction{Op: kernel.CountWithin, Low: n.Low, High: n.High}
	if n.Low == n.High {
		in.Op = kernel.CountExactly
	}
	for _, read := range n.Args {
		if isNumber(read) {
			in.X, _ = e.ready(read)
			e.emit(in)
		}
	}
}

// call hands the present lanes to Go code.
func (e *emitter) call(c Call, args []*graph.Node) {
	for _, arg := range args {
		c.Args = append(c.Args, e.operand(arg))
	}
	e.emit(kernel.Instruction{Op: kernel.Call, A: e.lanes, Target: len(e.Calls)})
	e.Calls, e.acc = append(e.Calls, c), nil
}
