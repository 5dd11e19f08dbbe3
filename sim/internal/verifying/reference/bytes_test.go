package reference_test

import (
	"math"
	"testing"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// The engine keeps small whole states in bytes. These are values that a byte would get wrong.

func TestACountMayExceedAByte(t *testing.T) {
	count := ref.Node(ref.Count, ref.Main, ref.Num(0))
	m, s := grid(20, 20, rule(ref.Num(1), after(1), and(is(now(), 0), is(count, 289))))
	s.Neighbours = nil
	for i := range 17 * 17 {
		s.Neighbours = append(s.Neighbours, []int{i/17 - 8, i%17 - 8})
	}
	onBoth(t, m, func(o *ref.Outcome) error {
		return ends(o, s, ref.Main, func(row, column int) float64 {
			if min(row, column) >= 8 && max(row, column) < 12 {
				return 1
			}
			return 0
		})
	})
}

func TestStatesAtTheEdgeOfAByte(t *testing.T) {
	for _, state := range []float64{127, 128, -127, -128, math.Copysign(0, -1), math.NaN()} {
		m, s := grid(3, 70, rule(at(0, -1), after(1), and(is(at(0, 0), 1), ref.Op(position(), ">", ref.Num(0)))))
		s.Initial = ref.Number(1)
		for row := range 3 {
			set(s, state, row, 0)
		}
		onBoth(t, m, func(o *ref.Outcome) error { return ends(o, s, ref.Main, func(int, int) float64 { return state }) })
	}
}

func position() *ref.Expr { return ref.Node(ref.CellPos, "", ref.Num(1)) }
