package backend_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
	. "github.com/celldevs/celldevs/internal/vm/backend"
	. "github.com/celldevs/celldevs/internal/vm/isa"
)

func eachSet(t *testing.T, test func(t *testing.T, s Kernels)) {
	for _, s := range vm.KernelSets() {
		t.Run(s.Name(), func(t *testing.T) { test(t, s) })
	}
}

func sameNumber(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func sameBytes(a, b *State) bool {
	return slices.Equal(BytesOf(a.Memory[firstBytes:byteColumn]), BytesOf(b.Memory[firstBytes:byteColumn]))
}

func clone(f *State) *State {
	return &State{Memory: slices.Clone(f.Memory), Masks: slices.Clone(f.Masks), Strips: new(*f.Strips)}
}

// A recorder notes each lane's calls, and answers them in a column.
type recorder struct {
	state *State
	calls [Lanes][]int
	empty bool
}

func (r *recorder) Call(number int, lanes uint64) {
	r.empty = r.empty || lanes == 0
	for lane := range Lanes {
		if lanes>>lane&1 == 1 {
			r.calls[lane] = append(r.calls[lane], number)
			r.state.Memory[testScalars+number*Lanes+lane] = float64(lane + len(r.calls[lane]))
		}
	}
}

// disagreement runs a program on a set and on the oracle, and describes the first difference.
func disagreement(s Kernels, program []Instruction, start *State) string {
	got, want, live := &recorder{state: clone(start)}, &recorder{state: clone(start)}, start.Masks[0]
	s.Link(program).Run(got.state, got)
	for lane := range Lanes {
		if live>>lane&1 == 1 {
			evaluateLane(program, want.state, lane, want)
		}
	}
	for i, w := range want.state.Memory[:firstBytes] {
		lane := i - testScalars
		idle := lane >= 0 && lane < testColumns*Lanes && live>>(lane%Lanes)&1 == 0
		if g := got.state.Memory[i]; !idle && !sameNumber(g, w) {
			return fmt.Sprintf("Memory[%d]: got %x, want %x", i, g, w)
		}
	}
	if !sameBytes(got.state, want.state) {
		return "the planes of bytes differ"
	}
	for i, w := range want.state.Masks {
		if g := got.state.Masks[i]; (g^w)&live != 0 {
			return fmt.Sprintf("Masks[%d]: got %016x, want %016x", i, g&live, w&live)
		}
	}
	if got.empty || !slices.EqualFunc(got.calls[:], want.calls[:], slices.Equal) {
		return fmt.Sprintf("calls: got %v (an empty one: %t), want %v", got.calls, got.empty, want.calls)
	}
	return ""
}

func listing(program []Instruction) string {
	var b strings.Builder
	for i, in := range program {
		fmt.Fprintf(&b, "\n%3d %+v", i, in)
	}
	return b.String()
}

func TestEachInstructionMatchesOracle(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		for seed := range 8000 {
			d := newDice(seed)
			program := []Instruction{d.load(), d.instruction()}
			if program[1].Op != Call {
				program = append(program, Instruction{Op: Store, X: d.operand(Column, true)})
			}
			if problem := disagreement(s, program, d.state()); problem != "" {
				t.Fatalf("seed %d: %s%s", seed, problem, listing(program))
			}
		}
	})
}

// One doubtful lane sends a whole batch the slow way, so each batch here has just one.
func TestNearnessIsExactAtTheEdgeOfTheTolerance(t *testing.T) {
	const left, right = testScalars, testScalars + Lanes
	eachSet(t, func(t *testing.T, s Kernels) {
		for seed := range 3000 {
			d := newDice(seed)
			within := oneOf(d, tolerance, tolerance, 0x1p-20, 0x1.0fffffffffffffp-20, 1, 1e-300, 1e300, math.Abs(d.awkward()))
			f := &State{Memory: make([]float64, testMemory), Masks: []uint64{d.lanes(), 0}, Strips: new([BatchStrips]int32)}
			for lane := range Lanes {
				f.Memory[left+lane] = oneOf(d, 0, within/2, -within*3, within*1000)
			}
			lane, centre := d.IntN(Lanes), oneOf(d, 0, d.ordinary(), d.awkward(), math.Ldexp(within, 49+d.IntN(6)))
			x := centre + within*oneOf(d, 1.0, -1)*oneOf(d, 1, 1, 2, 0.5, 3*d.Float64())
			f.Memory[left+lane], f.Memory[right+lane] = oneOf(d, x, math.Nextafter(x, math.Inf(d.IntN(2)-1))), centre
			program := []Instruction{{Op: Load, X: at(Column, left)}, {Op: oneOf(d, Near, NearTo), X: at(Column, right), Low: within, D: 1}}
			if problem := disagreement(s, program, f); problem != "" {
				t.Fatalf("seed %d, %x and %x: %s%s", seed, f.Memory[left+lane], centre, problem, listing(program))
			}
		}
	})
}

// One overflow sends a whole batch the slow way, so each batch here can overflow in just one lane.
func TestAnOverflowIsSaturatedWhereItHappens(t *testing.T) {
	const most = math.MaxFloat64
	eachSet(t, func(t *testing.T, s Kernels) {
		for seed := range 600 {
			d := newDice(seed)
			f := d.state()
			f.Masks[0] = math.MaxUint64
			for i := range f.Memory[:firstBytes] {
				f.Memory[i] = oneOf(d, 0, 1, -2, 0.25, 3, -0.5, 2, math.NaN())
			}
			lane := d.IntN(Lanes)
			for column := range testColumns {
				f.Memory[testScalars+column*Lanes+lane] = oneOf(d, most, -most, most, -most, 1e200, 0)
			}
			column := func() Operand { return d.operand(Column, false) }
			program := slices.Concat([]Instruction{{Op: Load, X: column()}}, oneOf(d, nil, nil,
				[]Instruction{{Op: Abs}},
				[]Instruction{{Op: Max, X: column()}, {Op: Store, X: column()}},
				[]Instruction{{Op: LoadWhere, X: column(), A: 1}},
				// The accumulator may come from before the skip, or from the Load that it passes over.
				[]Instruction{{Op: AndNotSkip, D: 2, Target: 3}, {Op: Load, X: column()}},
				[]Instruction{{Op: AndNotSkip, D: 2, Target: 3}, {Op: Load, X: column()}, {Op: Abs}},
			), d.sumsAndProducts(), []Instruction{{Op: Store, X: column()}})
			if problem := disagreement(s, program, f); problem != "" {
				t.Fatalf("seed %d: %s%s", seed, problem, listing(program))
			}
		}
	})
}

const randomPrograms = 3000

func TestRandomProgramsMatchOracle(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		for seed := range randomPrograms {
			d := newDice(seed)
			program := d.program()
			if problem := disagreement(s, program, d.state()); problem != "" {
				t.Fatalf("seed %d: %s%s", seed, problem, listing(program))
			}
		}
	})
}

func TestSkipsAndReturnLeaveWorkOut(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		f := &State{Strips: new([BatchStrips]int32), Masks: []uint64{math.MaxUint64, 0, 0, 0, 0, 0}}
		s.Link([]Instruction{
			{Op: AndSkip, D: 2, A: 0, B: 1, Target: 2},
			{Op: Not, D: 3, A: 1},
			{Op: AndNotSkip, D: 2, A: 0, B: 0, Target: 4},
			{Op: Not, D: 3, A: 1},
			{Op: Not, D: 4, A: 1},
			{Op: Return},
			{Op: Not, D: 5, A: 1},
		}).Run(f, nil)
		if want := []uint64{math.MaxUint64, 0, 0, 0, math.MaxUint64, 0}; !slices.Equal(f.Masks, want) {
			t.Errorf("got masks %x, want %x", f.Masks, want)
		}
	})
}

type idleCaller struct{}

func (idleCaller) Call(int, uint64) {}

func TestRunAllocatesNothing(t *testing.T) {
	eachSet(t, func(t *testing.T, s Kernels) {
		d := newDice(1)
		code, f := s.Link(append(d.program(), Instruction{Op: Call})), d.state()
		if n := testing.AllocsPerRun(10, func() { code.Run(f, idleCaller{}) }); n != 0 {
			t.Errorf("got %v allocations, want 0", n)
		}
	})
}

func panics(f func()) (panicked bool) {
	defer func() { panicked = recover() != nil }()
	f()
	return false
}

func TestRunStaysInsideState(t *testing.T) {
	const size = 80
	eachSet(t, func(t *testing.T, s Kernels) {
		for _, c := range []struct {
			x       Operand
			strip   int32
			outside bool
		}{
			{at(Scalar, 79), -9, false}, {at(Scalar, 80), 0, true},
			{at(Column, 16), 99, false}, {at(Column, 17), 0, true},
			{at(Plane, 0), 9, false}, {at(Plane, 1), 9, true}, {at(Plane, 0), -1, true},
			{at(Plane, -8), 1, false}, {at(Plane, -9), 1, true},
			{at(Row, 70), 9, false}, {at(Row, 70), 10, true}, {at(Row, -2), 1, true},
			{at(BytePlane, 560), 9, false}, {at(BytePlane, 561), 9, true}, {at(BytePlane, -8), 1, false}, {at(BytePlane, -9), 1, true},
		} {
			f := &State{Memory: make([]float64, size), Masks: []uint64{math.MaxUint64}, Strips: &[8]int32{2, 2, 2, 2, 2, 2, 2, c.strip}}
			code := s.Link([]Instruction{{Op: Load, X: c.x}})
			if got := panics(func() { code.Run(f, nil) }); got != c.outside {
				t.Errorf("%v at strip %d: got panic %t, want %t", c.x, c.strip, got, c.outside)
			}
		}
		if !panics(func() {
			s.Link([]Instruction{{Op: Not, D: 1}}).Run(&State{Masks: []uint64{1}, Strips: new([8]int32)}, nil)
		}) {
			t.Error("a missing mask went unnoticed")
		}
	})
}

func TestLinkRefusesMalformedPrograms(t *testing.T) {
	for _, in := range []Instruction{
		{Op: None}, {Op: Select}, {Op: 255}, {Op: Store, X: Operand{Kind: Plane}}, {Op: Add, X: Operand{Kind: Row}},
		{Op: Load, X: at(Column, -1)}, {Op: Not, D: -1}, {Op: AndSkip, Target: 0}, {Op: AndSkip, Target: 2},
	} {
		for _, s := range vm.KernelSets() {
			if !panics(func() { s.Link([]Instruction{in}) }) {
				t.Errorf("%s accepted operation %d on %+v", s.Name(), in.Op, in.X)
			}
		}
	}
}
