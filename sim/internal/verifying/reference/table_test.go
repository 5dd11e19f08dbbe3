package reference_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/rules"
	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// Helpers for the tests whose expected values come from the paper or from arithmetic.

const ms = time.Millisecond

// onBoth applies a check to the reference's outcome, and to the engine's under several settings.
func onBoth(t *testing.T, m *ref.Model, check func(*ref.Outcome) error) {
	t.Helper()
	want := m.Run()
	if err := check(want); err != nil {
		t.Fatalf("reference: %v\n%v", err, m)
	}
	p, err := load(m)
	if err != nil {
		t.Fatalf("%v\n%v", err, m)
	}
	sets := rules.KernelSets()
	for i, s := range []setting{
		{tiles: 1, cpus: 1, traced: true}, {tiles: 2, cpus: 2, traced: true}, {tiles: 3, cpus: 8, traced: true},
		{tiles: 16, cpus: 4, traced: true}, {tiles: 5, cpus: 2},
	} {
		s.kernels = sets[i%len(sets)]
		got, tiles, err := p.run(s, len(want.Trace))
		if err == nil && s.traced {
			err = check(got)
		}
		if err == nil {
			err = difference(got, want, s.traced)
		}
		if err == nil && got.Fault == nil && s.tiles > 1 && tiles < 2 {
			err = fmt.Errorf("got %d tiles, want a seam", tiles)
		}
		if err != nil {
			t.Fatalf("engine with %+v: %v\n%v", s, err, m)
		}
	}
}

// grid returns a model of one open space named c with a Moore neighbourhood, all 0.
func grid(rows, columns int, local ...*ref.Rule) (*ref.Model, *ref.Space) {
	s := &ref.Space{
		Size: []int{rows, columns}, Border: ref.Open, Delay: ref.Transport, DefaultDelay: 1, Ports: []string{ref.Main},
		Neighbours: [][]int{{-1, -1}, {-1, 0}, {-1, 1}, {0, -1}, {0, 0}, {0, 1}, {1, -1}, {1, 0}, {1, 1}},
		Local:      section("local", append(local, &ref.Rule{Delay: after(1), Condition: ref.True()})...),
	}
	return &ref.Model{Exact: true, Until: ref.Forever, Components: []*ref.Component{{Name: "c", Space: s}}}, s
}

func section(name string, rules ...*ref.Rule) *ref.Section {
	return &ref.Section{Name: name, Rules: rules}
}

func rule(result *ref.Expr, delay ref.Delay, condition *ref.Expr) *ref.Rule {
	return &ref.Rule{Results: []ref.Assignment{{Target: ref.Main, Value: result}}, Delay: delay, Condition: condition}
}

func after(ms float64) ref.Delay          { return ref.Delay{Length: ref.Num(ms)} }
func at(row, column int) *ref.Expr        { return ref.At(ref.Main, row, column) }
func now() *ref.Expr                      { return ref.Node(ref.Time, "") }
func is(e *ref.Expr, x float64) *ref.Expr { return ref.Op(e, "=", ref.Num(x)) }
func and(a, b *ref.Expr) *ref.Expr        { return ref.Op(a, "and", b) }
func portValue(port string) *ref.Expr     { return ref.Node(ref.PortValue, port) }
func variable(name string) *ref.Expr      { return ref.Node(ref.Variable, name) }
func cellPort(port string, cell ...int) ref.Endpoint {
	return ref.Endpoint{Component: "c", Cell: cell, Port: port}
}

func set(s *ref.Space, x float64, cell ...int) {
	s.Cells = append(s.Cells, ref.CellValue{Cell: cell, Value: ref.Number(x)})
}

// feed links a port of the top model to the port of the same name of a cell.
func feed(m *ref.Model, port string, cell ...int) {
	m.Links = append(m.Links, ref.Link{From: ref.Endpoint{Port: port}, To: cellPort(port, cell...)})
}

func event(m *ref.Model, t time.Duration, port string, x float64) {
	m.Events = append(m.Events, ref.Event{Time: t, Port: port, Value: ref.Number(x)})
}

// sends checks what a cell sent after its initial value, written as time:value or time+round:value.
func sends(o *ref.Outcome, s *ref.Space, cell []int, want string) error {
	var got []string
	for _, sent := range o.Trace {
		if sent.Component == 0 && sent.Cell == s.Index(cell) && sent.At != (ref.Instant{}) {
			instant := strings.TrimSuffix(fmt.Sprintf("%d+%d", sent.At.Time/ms, sent.At.Round), "+0")
			got = append(got, instant+":"+sent.Value.String())
		}
	}
	if o.Fault != nil || strings.Join(got, " ") != want {
		return fmt.Errorf("cell %v: got %q and fault %v, want %q", cell, strings.Join(got, " "), o.Fault, want)
	}
	return nil
}

// faults checks where and when a run failed.
func faults(o *ref.Outcome, at ref.Instant, cell ...int) error {
	if f := o.Fault; f == nil || f.At != at || !slices.Equal(f.Cell, cell) {
		return fmt.Errorf("got fault %v, want one in cell %v at %v", f, cell, at)
	}
	return nil
}

// ends checks the final values of a port or a variable.
func ends(o *ref.Outcome, s *ref.Space, name string, want func(row, column int) float64) error {
	wanted := make([]float64, s.Count())
	for i := range wanted {
		cell := s.Coordinates(i)
		wanted[i] = want(cell[0], cell[1])
	}
	if got := o.Final["c "+name]; !slices.EqualFunc(got, wanted, func(a, b float64) bool { return ref.Number(a).Identical(ref.Number(b)) }) {
		return fmt.Errorf("final %s: got %v and fault %v, want %v", name, got, o.Fault, wanted)
	}
	return nil
}
