package emit

import (
	"math"
	"slices"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/rules/internal/graph"
)

// What planes of bytes are worth, in instructions on columns.
const (
	testSaving, sumSaving = 2, 1
	wideningCost          = 4
	// trafficSaving is for the memory of a quantity, whatever the rules do.
	trafficSaving = 8
)

// isSmall reports whether a number can be computed in bytes, and has some reason to be.
func (e *emitter) isSmall(n *graph.Node) bool {
	small, known := e.small[n]
	if known {
		return small
	}
	switch n.Op {
	case graph.Read:
		return e.image.Planes[n.Index].Bytes
	case graph.Count:
		small = n.Bounds.FitByte() && !slices.ContainsFunc(n.Args, func(read *graph.Node) bool { return !e.isSmall(read) })
	case graph.Add, graph.Subtract:
		small = n.Bounds.FitByte() && !n.Bounds.Undefined && e.areSmall(n.Args[0], n.Args[1])
	default:
		return false
	}
	e.small[n] = small
	return small
}

func isByteConstant(n *graph.Node) bool { return n.Op == graph.Constant && n.Bounds.FitByte() }

func (e *emitter) areSmall(a, b *graph.Node) bool {
	return (isByteConstant(a) || e.isSmall(a)) && (isByteConstant(b) || e.isSmall(b))
}

// readySmall returns a small number as an operand, if that takes no code.
func (e *emitter) readySmall(n *graph.Node) (isa.Operand, bool) {
	switch n.Op {
	case graph.Constant:
		return isa.Operand{Kind: isa.ByteConstant, Offset: int(isa.ByteOf(n.Low))}, true
	case graph.Read:
		return e.image.plane(n.Index, e.image.layout.Shifts[n.Neighbour]), true
	}
	p, _ := e.known(n)
	return p.column, p.column.Kind == isa.ByteColumn
}

// smallOperand returns a small number as an operand that lasts until the scope ends.
func (e *emitter) smallOperand(n *graph.Node) isa.Operand {
	if x, ok := e.readySmall(n); ok {
		return x
	}
	if m := e.shared[n]; m != nil {
		return e.recall(n, m).column
	}
	e.computeSmall(n)
	x := e.storeSmall(e.scopedColumn())
	e.remember(n, location{column: x})
	return x
}

func (e *emitter) storeSmall(column isa.Operand) isa.Operand {
	column.Kind = isa.ByteColumn
	e.emit(isa.Instruction{Op: isa.StoreSmall, X: column})
	return column
}

// loadSmall leaves a small number in the accumulator of bytes.
func (e *emitter) loadSmall(n *graph.Node) {
	if _, ready := e.readySmall(n); ready || e.shared[n] != nil || e.uses[n] > 1 {
		e.emit(isa.Instruction{Op: isa.LoadSmall, X: e.smallOperand(n)})
	} else {
		e.computeSmall(n)
	}
}

func (e *emitter) computeSmall(n *graph.Node) {
	if n.Op == graph.Count {
		e.countSmall(n, n.Args)
		return
	}
	op := isa.AddSmall
	if n.Op == graph.Subtract {
		op = isa.SubtractSmall
	}
	x := e.smallOperand(n.Args[1])
	e.loadSmall(n.Args[0])
	e.emit(isa.Instruction{Op: op, X: x})
	e.credit(sumSaving, n.Args...)
}

func (e *emitter) countSmall(n *graph.Node, reads []*graph.Node) {
	e.emit(isa.Instruction{Op: isa.LoadSmall, X: isa.Operand{Kind: isa.ByteConstant}})
	low, high := byteRange(n.Low, n.High)
	for _, read := range reads {
		if low <= high {
			e.emit(isa.Instruction{Op: isa.CountSmall, X: e.smallOperand(read), Low: low, High: high})
		}
	}
	e.credit(testSaving, reads...)
}

// byteRange returns the defined bytes from low to high.
func byteRange(low, high float64) (first, last float64) {
	return max(math.Ceil(low), -isa.MostByte), min(math.Floor(high), isa.MostByte)
}

// widen leaves a small number in the accumulator of numbers.
func (e *emitter) widen(n *graph.Node) {
	e.emit(isa.Instruction{Op: isa.Load, X: e.smallOperand(n), Defined: !n.Bounds.Undefined})
	e.credit(-wideningCost, n)
}

func (e *emitter) credit(saving int, nodes ...*graph.Node) {
	for _, n := range nodes {
		if n.Op == graph.Read {
			e.image.Planes[n.Index].saving += saving
		}
	}
}

// testSmall computes a mask that compares a small number with constants, or two for equality. It reports whether n is one.
func (e *emitter) testSmall(n *graph.Node, d isa.Mask) bool {
	a, b := n.Args[0], n.Args[len(n.Args)-1]
	test := isa.Instruction{Op: isa.SmallWithin, D: d}
	switch {
	case n.Op == graph.Undefined && e.isSmall(a):
		test.Low, test.High = float64(isa.UndefinedByte), float64(isa.UndefinedByte)
	case n.Op == graph.Near && n.Low < 0.5 && n.Low >= 0 && e.areSmall(a, b):
		a = &graph.Node{Term: graph.Term{Op: graph.Subtract}, Args: n.Args}
	case n.Op == graph.Within && n.Low == 0 && n.High == 0 && a.Op == graph.Subtract && e.areSmall(a.Args[0], a.Args[1]) &&
		!(a.Args[0].Bounds.Undefined && a.Args[1].Bounds.Undefined):
		// Even a difference that wraps around is zero only for equal bytes. It is no value of the node's, so nothing may keep it.
		a = &graph.Node{Term: a.Term, Args: a.Args}
	case n.Op == graph.Within && e.isSmall(a):
		test.Low, test.High = byteRange(n.Low, n.High)
	case n.Op != graph.Less && n.Op != graph.LessOrEqual:
		return false
	case b.Op == graph.Constant && e.isSmall(a):
		test.Low, test.High = byteRange(math.Inf(-1), strictly(n, b.Low, -1))
	case a.Op == graph.Constant && e.isSmall(b):
		test.Low, test.High = byteRange(strictly(n, a.Low, 1), math.Inf(1))
		a = b
	default:
		return false
	}
	if !(test.Low <= test.High) {
		e.combine(isa.Xor, d, 0, 0)
		return true
	}
	e.loadSmall(a)
	e.emit(test)
	e.credit(testSaving, a)
	return true
}

// strictly moves the limit of a Less past itself, so that it can be met.
func strictly(comparison *graph.Node, limit float64, direction int) float64 {
	if comparison.Op == graph.Less {
		return math.Nextafter(limit, math.Inf(direction))
	}
	return limit
}
