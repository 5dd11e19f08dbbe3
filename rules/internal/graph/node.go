// Package graph holds rules as a graph of operations on numbers and two-valued masks. Equal
// subexpressions are one node, constants are folded, and every number knows its bounds.
// Floating-point operations are never reordered.
package graph

import (
	"encoding/binary"
	"math"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/rules/internal/function"
	"github.com/celldevs/celldevs/rules/random"
)

// An Op is what a node computes from its Args. The table in package isa has all that is known of it.
type Op = isa.Op

// These operations are not instructions, so the emitter spells each out.
const (
	Constant = isa.Constant // Low
	Truth    = isa.Truth    // a mask; Low is 1 or 0
	Read     = isa.Read     // plane Index at neighbour Neighbour
	Position = isa.Position // the coordinate on axis Index
	Uniform  = isa.Uniform  // input Index, which all cells of a batch share
	Supplied = isa.Supplied // column Index, which a native function fills
	Select   = isa.Select   // Args[1] where Args[0] holds, else Args[2]
	Count    = isa.Count    // how many Args, all Reads, lie from Low to High
	Call     = isa.Apply    // Func, with tolerance Low
	Draw     = isa.Draw     // Distribution, as draw number Index of the rules, for the cell Args[0]
)

// A node may have any instruction with a scalar meaning. These are the ones that the compiler speaks of by name.
const (
	Add         = isa.Add
	Subtract    = isa.Subtract
	Multiply    = isa.Multiply
	Divide      = isa.Divide
	Min         = isa.Min
	Max         = isa.Max
	Remainder   = isa.Remainder
	Abs         = isa.Abs
	Floor       = isa.Floor
	Ceil        = isa.Ceil
	Truncate    = isa.Truncate
	Round       = isa.Round
	Sqrt        = isa.Sqrt
	Exp         = isa.Exponential
	Less        = isa.Less
	LessOrEqual = isa.LessOrEqual
	Near        = isa.Near
	Within      = isa.Within
	Undefined   = isa.Undefined
	And         = isa.And
	Or          = isa.Or
	Not         = isa.Not
)

// Variation says what a node's value can differ with.
type Variation uint8

const (
	// ByBatch values depend on the time or on linked inputs.
	ByBatch Variation = 1 << iota
	// ByRow values depend on coordinates other than the one along a strip.
	ByRow
	// ByCell values can differ between any two cells.
	ByCell
)

// A Node is immutable once made.
type Node struct {
	Term
	Args   []*Node
	Varies Variation
	Bounds Bounds
	// Overflows is set if the operation can reach infinity, and must saturate.
	Overflows bool
	// Cost estimates the instructions needed to compute the node from nothing.
	Cost int
	id   uint32
}

// A Term is an operation with its immediate parameters.
type Term struct {
	Op               Op
	Distribution     random.Distribution
	Index, Neighbour int
	Low, High        float64
	Func             *function.Function
}

// IsMask reports whether the node is true or false, rather than a number.
func (n *Node) IsMask() bool { return n.Op.Has(isa.GivesMask) }

// IsTrue reports whether a mask always holds.
func (n *Node) IsTrue() bool { return n.Op == Truth && n.Low == 1 }

// IsFalse reports whether a mask never holds.
func (n *Node) IsFalse() bool { return n.Op == Truth && n.Low == 0 }

// IsUndefined reports whether a number is the constant undefined value.
func (n *Node) IsUndefined() bool { return n.Op == Constant && math.IsNaN(n.Low) }

// A Graph makes nodes, each distinct one once.
type Graph struct{ nodes map[identity]*Node }

// identity compares immediates by their bits, so that NaN equals itself and 0 differs from -0.
type identity struct {
	term      Term
	low, high uint64
	args      [3]uint32
	moreArgs  string
}

// New returns an empty graph.
func New() *Graph { return &Graph{nodes: map[identity]*Node{}} }

func identify(t Term, args []*Node) identity {
	key := identity{term: t, low: math.Float64bits(t.Low), high: math.Float64bits(t.High)}
	key.term.Low, key.term.High = 0, 0
	var more []byte
	for i, arg := range args {
		if i < len(key.args) {
			key.args[i] = arg.id
		} else {
			more = binary.LittleEndian.AppendUint32(more, arg.id)
		}
	}
	key.moreArgs = string(more)
	return key
}

// leaf returns a node without arguments.
func (g *Graph) leaf(t Term, varies Variation, bounds Bounds) *Node {
	key := identify(t, nil)
	n := g.nodes[key]
	if n == nil {
		n = &Node{Term: t, Varies: varies, Bounds: bounds, id: uint32(len(g.nodes) + 1)}
		g.nodes[key] = n
	}
	return n
}

// apply returns the node for t over args, or its value if they are all constant.
func (g *Graph) apply(t Term, args ...*Node) *Node {
	key := identify(t, args)
	if n := g.nodes[key]; n != nil {
		return n
	}
	n := &Node{Term: t, Args: args, id: uint32(len(g.nodes) + 1)}
	n.Cost = n.OwnCost()
	for _, arg := range args {
		n.Varies |= arg.Varies
		n.Cost = min(n.Cost+arg.Cost, math.MaxInt16)
	}
	if t.Op == Draw {
		n.Varies |= ByCell
	}
	if n.Varies == 0 {
		return g.fold(n)
	}
	if !n.IsMask() {
		n.Bounds, n.Overflows = bound(n)
	}
	g.nodes[key] = n
	return n
}

func (g *Graph) fold(n *Node) *Node {
	values := make([]float64, len(n.Args))
	for i, arg := range n.Args {
		values[i] = arg.Low
	}
	value := n.Compute(values)
	if n.IsMask() {
		return g.Truth(value == 1)
	}
	return g.Constant(value)
}

// OwnCost is the Cost of an operation without that of its arguments.
func (n *Node) OwnCost() int {
	if n.Op == Count {
		return n.Op.Row().Cost * len(n.Args)
	}
	return n.Op.Row().Cost
}
