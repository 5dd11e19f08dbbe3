package graph

import (
	"math"

	"github.com/celldevs/celldevs/internal/vm/isa"
)

// conditionalDepth is how far BoundsWhere looks into a condition and into a number. Its work grows as a power of that.
const conditionalDepth = 4

// BoundsWhere returns the bounds of a whole number in the cells where a mask holds, such as those of a counter below its limit.
func BoundsWhere(n, where *Node) Bounds {
	if n.Bounds.Fractional || n.Op == Constant {
		return n.Bounds
	}
	known := limits{}
	known.learn(where, true, 2*conditionalDepth)
	return known.bound(n, conditionalDepth)
}

// limits are what a condition says of some numbers.
type limits map[*Node]Bounds

func (l limits) learn(mask *Node, holds bool, depth int) {
	switch {
	case depth == 0:
	case mask.Op == Not:
		l.learn(mask.Args[0], !holds, depth-1)
	case mask.Op == And && holds, mask.Op == Or && !holds:
		l.learn(mask.Args[0], holds, depth-1)
		l.learn(mask.Args[1], holds, depth-1)
	case mask.Op == Within && holds:
		l.confine(mask.Args[0], mask.Low, mask.High)
	case mask.Op == Less || mask.Op == LessOrEqual:
		lesser, greater := mask.Args[0], mask.Args[1]
		strictly := mask.Op == Less
		if !holds {
			lesser, greater = greater, lesser
			strictly = !strictly
		}
		high, low := greater.Bounds.High, lesser.Bounds.Low
		if strictly {
			high, low = math.Nextafter(high, math.Inf(-1)), math.Nextafter(low, math.Inf(1))
		}
		// A comparison also fails if the other side is undefined.
		if holds || !greater.Bounds.Undefined {
			l.confine(lesser, -math.MaxFloat64, high)
		}
		if holds || !lesser.Bounds.Undefined {
			l.confine(greater, low, math.MaxFloat64)
		}
	}
}

// confine notes that a number lies in a range wherever it is defined.
func (l limits) confine(n *Node, low, high float64) {
	b, known := l[n]
	if !known {
		b = n.Bounds
	}
	if !b.Fractional {
		low, high = math.Ceil(low), math.Floor(high)
	}
	// An empty range would tell bound nothing.
	b.Low, b.High = max(b.Low, low), min(b.High, high)
	if b.Low <= b.High {
		l[n] = b
	}
}

func (l limits) bound(n *Node, depth int) Bounds {
	if b, known := l[n]; known {
		return b
	}
	if depth == 0 || len(l) == 0 || n.Op.Class() != isa.Arithmetic {
		return n.Bounds
	}
	confined := &Node{Term: n.Term}
	for _, arg := range n.Args {
		confined.Args = append(confined.Args, &Node{Bounds: l.bound(arg, depth-1)})
	}
	if len(n.Args) == 2 && n.Args[0] == n.Args[1] {
		confined.Args[1] = confined.Args[0]
	}
	b, _ := bound(confined)
	return b
}
