package emit

import (
	"slices"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/rules/internal/graph"
)

// ready returns a node as an operand, if that takes no code.
func (e *emitter) ready(n *graph.Node) (isa.Operand, bool) {
	switch {
	case n.Op == graph.Constant:
		return e.image.constant(n), true
	case n.Op == graph.Read && !e.isSmall(n):
		return e.image.plane(n.Index, e.image.layout.Shifts[n.Neighbour]), true
	case n.Op == graph.Supplied:
		return isa.Operand{Kind: isa.Column, Offset: n.Index * isa.Lanes}, true
	case isUniform(n):
		if _, ok := e.uniforms[n]; !ok {
			e.uniforms[n] = e.image.scalar(0)
			e.Scalars = append(e.Scalars, vm.Scalar{Offset: e.uniforms[n].Offset, Value: e.Uniforms.Include(n)})
		}
		return e.uniforms[n], true
	}
	p, ok := e.known(n)
	return p.column, ok && p.column.Kind != isa.ByteColumn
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
		e.emit(isa.Instruction{Op: isa.Load, X: x})
	default:
		e.compute(n)
		if e.uses[n] > 1 && !e.image.isHoisted(n) && !e.isSmall(n) {
			e.keep(n)
		}
	}
	e.acc = n
}

// keep stores the accumulator, which holds n, until the scope ends.
func (e *emitter) keep(n *graph.Node) isa.Operand {
	column := e.scopedColumn()
	e.emit(isa.Instruction{Op: isa.Store, X: column})
	e.remember(n, location{column: column})
	return column
}

// operand returns a number as an operand that lasts until the scope ends.
func (e *emitter) operand(n *graph.Node) isa.Operand {
	if x, ok := e.prepare(n); ok {
		return x
	}
	return e.keep(n)
}

// prepare returns a number as an operand, or else leaves it in the accumulator.
func (e *emitter) prepare(n *graph.Node) (isa.Operand, bool) {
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
func (e *emitter) applyTo(in isa.Instruction, accumulated, other *graph.Node) {
	x, ready := e.prepare(other)
	in.X = x
	if !ready {
		in.X = e.borrowColumn()
		e.emit(isa.Instruction{Op: isa.Store, X: in.X})
	}
	e.load(accumulated)
	e.emit(in)
	if !ready {
		e.freeColumns = append(e.freeColumns, in.X)
	}
}

// operation emits a node that is one instruction; d is its mask, if it gives one.
func (e *emitter) operation(n *graph.Node, d isa.Mask) {
	a, b := n.Args[0], n.Args[len(n.Args)-1]
	in := isa.Instruction{Op: n.Op, Saturate: n.Overflows, Low: n.Low, High: n.High, D: d}
	if len(n.Args) == 1 {
		e.load(a)
		e.emit(in)
		return
	}
	if reversed := n.Op.Row().Reversed; reversed != isa.None {
		e.prepare(a) // That may compute b too.
		if !e.isReady(b) || e.acc == b && e.isReady(a) {
			in.Op = reversed
			a, b = b, a
		}
	}
	e.applyTo(in, a, b)
}

// compute leaves in the accumulator a number that is not known yet.
func (e *emitter) compute(n *graph.Node) {
	table, hoisted := e.image.row(n)
	switch {
	case hoisted:
		e.emit(isa.Instruction{Op: isa.Load, X: table})
		if n.Varies == graph.ByCell {
			e.emit(isa.Instruction{Op: isa.AddLane})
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
		e.emit(isa.Instruction{Op: isa.Load, X: result})
	default:
		e.operation(n, 0)
	}
	e.acc = n
}

func (e *emitter) count(n *graph.Node) {
	isNumber := func(read *graph.Node) bool { return !e.isSmall(read) }
	sum := e.image.scalar(0)
	for reads := range slices.Chunk(slices.DeleteFunc(slices.Clone(n.Args), isNumber), isa.MostByte) {
		e.countSmall(n, reads)
		e.emit(isa.Instruction{Op: isa.Load, X: e.storeSmall(e.scopedColumn()), Defined: true})
		e.emit(isa.Instruction{Op: isa.Add, X: sum})
		sum = e.scopedColumn()
		e.emit(isa.Instruction{Op: isa.Store, X: sum})
	}
	e.emit(isa.Instruction{Op: isa.Load, X: sum})
	in := isa.Instruction{Op: isa.CountWithin, Low: n.Low, High: n.High}
	if n.Low == n.High {
		in.Op = isa.CountExactly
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
	e.emit(isa.Instruction{Op: isa.Call, A: e.lanes, Target: len(e.Calls)})
	e.Calls = append(e.Calls, c)
	e.acc = nil
}
