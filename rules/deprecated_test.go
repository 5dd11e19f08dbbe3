package rules

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"
)

// These tests use only names that early releases had, as a user of those would.

// A journal is a Host that writes down what it is told.
type journal []string

func (j *journal) Notice(n Notice) {
	*j = append(*j, fmt.Sprintf("lanes %#x, fatal %t, line %d: %s", n.Lanes, n.Fatal, n.Pos.Line, n.Cause(3)))
}

func (j *journal) Send(lane, port int, v Value, pos Position) {
	*j = append(*j, fmt.Sprintf("lane %d sends %v on port %d, line %d", lane, v, port, pos.Line))
}

func (j *journal) Coordinates(lane int) []int { return []int{0, lane} }

// The planes of these tests have four words, of which the middle two hold rows of cells.
const oldPlaneLength = 4 * Lanes

var (
	oldShifts = []int{-1, 0, 1}
	oldStrips = Strips{8, 9, 10, 11, 12, 13, 14, 15}
	oldPos    = Position{File: "old.ma", Line: 7, Column: 1}
)

func oldTarget() Target {
	return Target{
		Scope: Scope{
			Size: []int{2, Lanes}, Neighbourhood: [][]int{{0, -1}, {0, 0}, {0, 1}},
			Ports: []string{MainPort}, Variables: []string{"v"}, Inputs: []string{"in"}, Sends: []string{"away"}, Arithmetic: Exact,
		},
		InnerAxis: 1, Tolerance: 1e-8, Bands: Quantizer{Stay: 1, Leave: 1}, Quantizers: make([]Quantizer, 1),
	}
}

func oldSection(t *testing.T, text string) *Section {
	t.Helper()
	s, faults := Parse("r", oldPos, nil, []Fragment{{Text: text, Pos: oldPos}}, Dialect{Arithmetic: Exact})
	if s == nil {
		t.Fatal(faults)
	}
	return s
}

func eachOldSet(t *testing.T, test func(t *testing.T, k Kernels)) {
	for _, name := range KernelSets() {
		k, err := KernelsNamed(name)
		if err != nil || k.Name() != name || (k == Kernels{}) != (name == "go") {
			t.Fatalf("got %s, %v for %s", k.Name(), err, name)
		}
		t.Run(name, func(t *testing.T) { test(t, k) })
	}
}

func TestTheDeprecatedMachineRunsAndSweeps(t *testing.T) {
	eachOldSet(t, func(t *testing.T, k Kernels) {
		target := oldTarget()
		target.Profiled = true
		c := NewCompiler(target)
		p := c.Local(oldSection(t, "{ (0,1) + 1000 * cellpos(0) + time } { 2 + (0,0) } { t }"), oldPos)
		c.Admit([]int{0, 1}, 0, 0.5, 1e9)
		if least, pos := c.Lookahead(p); least != 2*time.Millisecond || pos.Line != 7 || !c.DelaysVaryByCell() || c.ReadsBags(p) || c.Planes() != 2 {
			t.Errorf("got a lookahead of %v at %v, and %d planes", least, pos, c.Planes())
		}
		code := c.Link(oldShifts, oldPlaneLength, k)
		m := code.NewMachine(make([]float64, code.Memory()), 0, new(journal))
		m.PlaceRow(8, 8, []int{0, 0})
		m.PlaceRow(16, 8, []int{1, 0})
		m.SetInstant(5*time.Millisecond, 0, false)
		for i := range m.Plane(Visible, 0) {
			m.Plane(Visible, 0)[i] = float64(i)
		}

		slot := m.Run(p, &oldStrips, 0b1010)[0]
		if slot.Changed != 0b1010 || slot.Fields[0][3] != 68+5 || Duration(slot.Delays[3]) != 69*time.Millisecond {
			t.Errorf("Run: got lanes %b, and %v after %v in lane 3", slot.Changed, slot.Fields[0][3], slot.Delays[3])
		}
		var own Column
		m.SweptSlots(p)[0].Fields[0][1] = &own
		ahead := &Ahead{Moves: []Move{{To: new(Column), From: new(Column)}}}
		swept := m.Sweep(p, new(Strips), []Word{{Index: 1, Lanes: 1}, {Index: 2, Lanes: 4}}, ahead)[0]
		if swept.Port != 0 || swept.Changed[0] != 1 || swept.Changed[1] != 4 || swept.Fields[0][0][0] != 65+5 || own[2] != 131+1000+5 || swept.Delays[1][2] != 132 {
			t.Errorf("Sweep: got lanes %b, with %v and %v", swept.Changed[:2], swept.Fields[0][0][0], own[2])
		}
		if costs := Costs([]*Machine{m, m}); len(costs) != 1 || costs[0].Tested != 8 || costs[0].Applied != 8 {
			t.Errorf("got costs %+v, want one rule with twice four cells", costs)
		}
	})
}

func TestTheDeprecatedMachineTalksToItsHost(t *testing.T) {
	target := oldTarget()
	target.TupleWidth = 2
	target.Delay = Combined
	c := NewCompiler(target)
	taken := c.Input(nil, 0, time.Second, oldPos)
	sender := c.Input(oldSection(t, "{ 1 + send(away, portvalue(in)) } inertial(0) { t }"), 0, 0, oldPos)
	c.Admit([]int{0, 1}, 0)
	code := c.LinkCompact(oldShifts, oldPlaneLength, Kernels{})
	var got journal
	m := code.NewMachine(make([]float64, code.Memory()), 0, &got)
	m.SetInstant(0, 0, false)
	m.SetInput(0, true, Tuple(4, 5), EmptyBag().With(4))

	slot := m.Run(taken, &oldStrips, 1<<3)[0]
	want := make([]float64, code.Fields())
	code.Split(want, Tuple(4, 5))
	fields := []float64{slot.Fields[0][3], slot.Fields[1][3], slot.Fields[2][3]}
	if !slices.Equal(fields, want) || code.Join(fields).String() != "[4,5]" || slot.Delay != time.Second {
		t.Errorf("got %v after %v, want the input [4,5] after 1s", fields, slot.Delay)
	}
	m.SetInstant(0, 1, true)
	m.Run(sender, &oldStrips, 1<<3)
	if want := []string{"lane 3 sends [4,5] on port 0, line 7", "lanes 0x8, fatal true, line 7: " + EndlessRounds}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if choice := m.Choice(3); choice != (Choice{Inertial: true}) {
		t.Errorf("got %+v, want an inertial delay", choice)
	}
}

func TestTheDeprecatedCompilerMakesFormulasQuantizersAndBytes(t *testing.T) {
	target := oldTarget()
	target.Quantizers[0] = Quantizer{Quantum: 4, Stay: 1, Leave: 1}
	c := NewCompiler(target)
	e, _ := ParseExpression([]Fragment{{Text: "cellpos(1)", Pos: oldPos}}, Dialect{})
	formula, release := c.Formula(e, 1), c.Release(0)
	c.Admit([]int{0}, 0, 0.5, 9)
	code := c.LinkCompact(oldShifts, oldPlaneLength, Kernels{})
	m := code.NewMachine(make([]float64, code.Memory()), 0, nil)
	m.PlaceRow(8, 8, []int{0, 0})
	m.Run(formula, &oldStrips, math.MaxUint64)
	if v := m.BytePlane(Variable, 0); len(v) != oldPlaneLength || v[Lanes+9] != ByteOf(9) || m.Plane(Variable, 0) != nil || m.BytePlane(Visible, 0) != nil {
		t.Errorf("got the bytes %v, want each cell's coordinate", v)
	}
	copy(m.Plane(Own, 0)[Lanes:], []float64{0.5, 9})
	if sent := m.Run(release, &oldStrips, 0b11)[0].Changed; sent != 0b10 || m.Plane(Visible, 0)[Lanes+1] != 9 {
		t.Errorf("got lanes %b sent, want only the one that crossed a quantum", sent)
	}
	for _, unused := range []Role{Latest, Quantum, Heading, BagCount, BagSum, BagMin, BagMax, BagFirst, BagLast, 200} {
		if m.Plane(unused, 0) != nil {
			t.Errorf("got a plane for role %d, want none", unused)
		}
	}
}

func TestTheDeprecatedKernelsMoveNumbers(t *testing.T) {
	eachOldSet(t, func(t *testing.T, k Kernels) {
		plane := make([]float64, oldPlaneLength)
		var gathered, copied, widened Column
		var bytes [Lanes]Byte
		k.Scatter(plane, &oldStrips, 0b011, &Column{1, 2, 3})
		k.Fill(plane, &oldStrips, 0b100, 7)
		k.Gather(&gathered, plane, &oldStrips)
		k.Copy(&copied, &gathered)
		k.Apply([]Move{{To: &copied, From: &Column{math.NaN()}, Lanes: 1}})
		k.Narrow(&bytes, &copied, 0b111)
		k.Widen(&widened, &bytes)
		if got := fmt.Sprint(widened[:4], bytes[0].Float(), bytes[1]); got != "[NaN 2 7 0] NaN 2" {
			t.Errorf("got %s, want [NaN 2 7 0] NaN 2", got)
		}
		if match, same := k.Match(plane, &oldStrips, 7), k.Same(&gathered, 2); match != 0b100 || same != 0b10 {
			t.Errorf("got lanes %b and %b, want 100 and 10", match, same)
		}
		woken := []uint64{1}
		k.OrShifted(woken, []uint64{8, 1}, 1)
		if woken[0] != 1<<63|5 || k.Link(nil) == nil {
			t.Errorf("got the bitmap %#x, or no empty program", woken[0])
		}
	})
}
