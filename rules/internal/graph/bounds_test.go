package graph

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/celldevs/celldevs/internal/vm/isa"
)

// A sample is a node, and its value for one choice of the inputs.
type sample struct {
	*Node
	value float64
}

// Every simplification rests on the bounds, so random expressions are built both as nodes and as plain numbers.
func TestBoundsAndSimplificationsHoldForEveryValue(t *testing.T) {
	awkward := []float64{0, math.Copysign(0, -1), 1, -1, 2, 0.5, -0.1, 3, 97, 1e-9, 700, -800, 1e200, math.MaxFloat64, -math.MaxFloat64, math.NaN()}
	for seed := range uint64(3000) {
		r, g := rand.New(rand.NewPCG(seed, 0)), New()
		pick := func() float64 { return awkward[r.IntN(len(awkward))] }
		var numbers []sample
		var inputs []float64
		for i := range 3 {
			x, c := pick(), pick()
			inputs = append(inputs, x)
			numbers = append(numbers, sample{g.Uniform(i, Nothing().With(x).With(pick()).With(pick())), x}, sample{g.Constant(c), c})
		}
		for range 12 {
			a, b := numbers[r.IntN(len(numbers))], numbers[r.IntN(len(numbers))]
			number, mask := randomNumber(r, g, a, b), randomMask(r, g, a, b)
			for _, s := range []sample{number, mask} {
				var f Formula
				at := f.Include(s.Node)
				values := make([]float64, f.Room())
				f.Compute(values, inputs)
				if math.Float64bits(values[at]) != math.Float64bits(s.value) && !(math.IsNaN(values[at]) && math.IsNaN(s.value)) {
					t.Fatalf("seed %d: %v of %v and %v: got %v, want %v", seed, s.Op, a.value, b.value, values[at], s.value)
				}
			}
			if bounds := number.Bounds; bounds.With(number.value) != bounds {
				t.Fatalf("seed %d: %v of %v and %v gives %v, outside %+v", seed, number.Op, a.value, b.value, number.value, bounds)
			}
			where := mask.Node
			if mask.value == 0 {
				where = g.Not(where)
			}
			if bounds := BoundsWhere(number.Node, where); bounds.With(number.value) != bounds {
				t.Fatalf("seed %d: %v of %v and %v gives %v, outside %+v where %v gives %v", seed, number.Op, a.value, b.value, number.value, bounds, mask.Op, mask.value)
			}
			numbers = append(numbers, number)
		}
	}
}

func randomNumber(r *rand.Rand, g *Graph, a, b sample) sample {
	var ops []Op
	for op := range isa.Ops() {
		if op.Class() == isa.Arithmetic {
			ops = append(ops, op)
		}
	}
	term := Term{Op: ops[r.IntN(len(ops))]}
	if term.Op == Divide {
		term.Low = 1e-8
	}
	switch {
	case term.Op == Divide:
		return sample{g.Divide(a.Node, b.Node, term.Low), term.Compute([]float64{a.value, b.value})}
	case term.Op.Arity() == 1:
		return sample{g.Arithmetic(term.Op, a.Node), term.Compute([]float64{a.value})}
	}
	return sample{g.Arithmetic(term.Op, a.Node, b.Node), term.Compute([]float64{a.value, b.value})}
}

func randomMask(r *rand.Rand, g *Graph, a, b sample) sample {
	const tolerance = 0.25
	near := func(x, y float64) bool { return y-tolerance <= x && x <= y+tolerance || math.IsNaN(x) && math.IsNaN(y) }
	switch r.IntN(4) {
	case 0:
		return sample{g.Less(a.Node, b.Node), isa.OneIf(a.value < b.value)}
	case 1:
		return sample{g.LessOrEqual(a.Node, b.Node), isa.OneIf(a.value <= b.value)}
	case 2:
		return sample{g.Near(a.Node, b.Node, tolerance), isa.OneIf(near(a.value, b.value))}
	}
	either := g.Or(g.Near(a.Node, g.Constant(0), tolerance), g.Near(a.Node, g.Constant(1), tolerance))
	return sample{either, isa.OneIf(near(a.value, 0) || near(a.value, 1))}
}
