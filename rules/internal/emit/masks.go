package emit

import (
	"cmp"
	"slices"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/rules/internal/graph"
)

// A literal is a mask or its complement.
type literal struct {
	*graph.Node
	negated bool
}

func literalOf(n *graph.Node) literal {
	if n.Op == graph.Not {
		return literal{n.Args[0], true}
	}
	return literal{n, false}
}

// pick returns the operation that ands a mask with the literal.
func (l literal) pick(plain, negated isa.Op) isa.Op {
	if l.negated {
		return negated
	}
	return plain
}

// cheap is the cost of about two comparisons. Conjuncts up to it stay in written order.
const cheap = 8

// conjuncts splits a mask into masks that must all hold, the costly ones last.
func conjuncts(n *graph.Node) []literal {
	var list []literal
	seen := map[literal]bool{}
	var split func(n *graph.Node, negated bool)
	split = func(n *graph.Node, negated bool) {
		l := literal{n, negated}
		if seen[l] || n.IsTrue() {
			return
		}
		seen[l] = true
		switch {
		case n.Op == graph.Not:
			split(n.Args[0], !negated)
		case n.Op == l.conjunction():
			split(n.Args[0], negated)
			split(n.Args[1], negated)
		default:
			list = append(list, l)
		}
	}
	split(n, false)
	slices.SortStableFunc(list, func(a, b literal) int { return cmp.Compare(max(a.Cost, cheap), max(b.Cost, cheap)) })
	return list
}

// conjunction is the operation whose arguments must both hold for the literal to.
func (l literal) conjunction() graph.Op {
	if l.negated {
		return graph.Or
	}
	return graph.And
}

// narrow leaves in e.lanes those where n holds, and leaves the scope as soon as there are none.
func (e *emitter) narrow(n *graph.Node) {
	var narrowed isa.Mask
	for i, c := range conjuncts(n) {
		m := e.mask(c.Node)
		if i == 0 {
			narrowed = e.scopedMask()
		}
		e.skip(c.pick(isa.AndSkip, isa.AndNotSkip), narrowed, e.lanes, m)
		e.lanes = narrowed
	}
}

// mask returns where a mask is, until the scope ends.
func (e *emitter) mask(n *graph.Node) isa.Mask {
	if p, ok := e.known(n); ok {
		return p.mask
	}
	if n.IsTrue() {
		return 0 // Other lanes do not matter.
	}
	if m := e.shared[n]; m != nil {
		return e.recall(n, m).mask
	}
	d := e.scopedMask()
	e.computeMask(n, d)
	e.remember(n, location{mask: d})
	return d
}

func (e *emitter) computeMask(n *graph.Node, d isa.Mask) {
	switch n.Op {
	case graph.Truth:
		e.combine(isa.Xor, d, 0, 0)
	case graph.Not:
		e.combine(isa.Not, d, e.mask(n.Args[0]), 0)
	case graph.Or:
		e.combine(isa.Or, d, e.mask(n.Args[0]), e.mask(n.Args[1]))
	case graph.And:
		a, b := n.Args[0], n.Args[1]
		if a.Op == graph.Not {
			a, b = b, a
		}
		e.intersect(d, e.mask(a), b)
	default:
		if !e.testSmall(n, d) && !e.testBorder(n, d) {
			e.operation(n, d)
		}
	}
}

// testBorder computes a mask that holds for a few coordinates along a row, as at a border, and reports
// whether n is one. Most batches have no strip near those, which one test for each strip shows.
func (e *emitter) testBorder(n *graph.Node, d isa.Mask) bool {
	x := n.Args[0]
	if n.Op != graph.Within || x.Op != graph.Position || x.Varies != graph.ByCell || n.High-n.Low >= isa.StripCells {
		return false
	}
	firsts, _ := e.image.row(x)
	e.combine(isa.Xor, d, 0, 0)
	e.within(func() {
		near := e.scopedMask()
		e.emit(isa.Instruction{Op: isa.Load, X: firsts})
		e.emit(isa.Instruction{Op: isa.Within, Low: n.Low - (isa.StripCells - 1), High: n.High, D: near})
		e.skip(isa.AndSkip, near, 0, near)
		e.emit(isa.Instruction{Op: isa.Load, X: firsts}) // In a profile, a Call follows the skip.
		e.emit(isa.Instruction{Op: isa.AddLane})
		e.emit(isa.Instruction{Op: isa.Within, Low: n.Low, High: n.High, D: d})
	})
	return true
}

// intersect sets d to the lanes of a where n holds.
func (e *emitter) intersect(d, a isa.Mask, n *graph.Node) {
	l := literalOf(n)
	e.combine(l.pick(isa.And, isa.AndNot), d, a, e.mask(l.Node))
}
