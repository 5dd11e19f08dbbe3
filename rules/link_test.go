package rules

import (
	"fmt"
	"math"
	"testing"

	"github.com/celldevs/celldevs/internal/vm/backend"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// counting counts the programs that it links.
type counting struct {
	vm.Kernels
	links int
}

func (c *counting) Link(code []isa.Instruction) backend.Program {
	c.links++
	return c.Kernels.Link(code)
}

func TestRulesThatDifferInConstantsShareAProgram(t *testing.T) {
	k := &counting{Kernels: vm.KernelSets()[0]}
	for i := range 20 {
		gain := 2.5 + float64(i)
		c, p := compiled(t, fmt.Sprintf("{ (0,1) * %v } %d { (0,0) < %v } { } 1 { t }", gain, 100+i, 1000*gain), -1e300, 1e300, 0.5)
		code := c.Link([]int{-1, 0, 1}, 4*vm.Lanes, k)
		m := code.NewMachine(make([]float64, code.Memory()), 0, nil)
		m.Plane(vm.Visible, 0)[vm.Lanes+1] = 3
		if got := m.Run(p, &vm.Strips{8, 9, 10, 11, 12, 13, 14, 15}, 1)[0].Fields[0][0]; got != 3*gain {
			t.Errorf("got %v, want %v", got, 3*gain)
		}
	}
	if k.links != 1 {
		t.Errorf("got %d links for 20 gains, delays and thresholds, want 1", k.links)
	}
}

// Such a test first looks at where each strip starts, so the coordinates here take every position in a strip.
func TestAFewCoordinatesAlongARowAreFoundInAnyStrip(t *testing.T) {
	for _, k := range vm.KernelSets() {
		for x := range vm.Lanes - 1 {
			c, p := compiled(t, fmt.Sprintf("{ if(cellpos(1) = %d or cellpos(1) = %d, 5, 0) } 1 { t }", x, x+1), 0)
			code := c.Link([]int{-1, 0, 1}, 4*vm.Lanes, k)
			m := code.NewMachine(make([]float64, code.Memory()), 0, nil)
			m.SetRow(8, 8, []int{0, 0})
			strips := &vm.Strips{8, 9, 10, 11, 12, 13, 14, 15}
			inBatch := m.Run(p, strips, math.MaxUint64)[0].Changed
			inBlock := m.RunBlock(p, strips, []vm.Word{{Index: 1, Lanes: math.MaxUint64}}, nil)[0].Changed[0]
			if want := uint64(3) << x; inBatch != want || inBlock != want {
				t.Errorf("%s, from %d: got the lanes %x and %x, want %x", k.Name(), x, inBatch, inBlock, want)
			}
		}
	}
}
