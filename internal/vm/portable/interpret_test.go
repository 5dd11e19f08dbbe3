package portable

import (
	"math"
	"testing"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// A new operation runs by its row until it gets a case, so that way must give what each case does.
func TestAnOperationRunsByItsRowAsByItsCase(t *testing.T) {
	values := []float64{0, -1.5, 2, 2.5, 1e-9, math.MaxFloat64, -math.MaxFloat64, math.NaN()}
	acc, x := isa.Operand{Kind: isa.Column}, isa.Operand{Kind: isa.Column, Offset: isa.Lanes}
	for op := range isa.Ops() {
		if op.Class() != isa.Arithmetic && op.Class() != isa.Comparison {
			continue
		}
		s := &backend.State{Memory: make([]float64, 2*isa.Lanes), Masks: []uint64{math.MaxUint64, 0}, Strips: new(backend.Strips)}
		for lane := range isa.Lanes {
			s.Memory[acc.Offset+lane] = values[lane%8]
			s.Memory[x.Offset+lane] = values[lane/8]
		}
		in := isa.Instruction{Op: op, X: x, Saturate: true, Low: 1e-8, High: 2, D: 1}
		var b batch
		b.pack(s.Masks[0], s.Strips)
		b.load(acc, s.Memory)
		mask := b.byScalar(&in, s.Memory)

		Kernels{}.Link([]isa.Instruction{{Op: isa.Load, X: acc}, in, {Op: isa.Store, X: acc}}).Run(s, nil)
		if mask != s.Masks[1] {
			t.Errorf("%v: got the mask %016x, want %016x", op, mask, s.Masks[1])
		}
		for lane, want := range s.Memory[:isa.Lanes] {
			if got := b.acc[lane/8][lane%8]; got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
				t.Errorf("%v, lane %d: got %v, want %v", op, lane, got, want)
			}
		}
	}
}
