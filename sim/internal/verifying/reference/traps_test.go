package reference_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// Each test here is a trap that other simulators fell into.

func plus(e *ref.Expr, x float64) *ref.Expr { return ref.Op(e, "+", ref.Num(x)) }

func everywhere(x float64) func(int, int) float64 { return func(int, int) float64 { return x } }

func TestCellsOnSeamsAndCornersAreEvaluatedOnce(t *testing.T) {
	for _, border := range []ref.Border{ref.Open, ref.Wrapped, ref.NoFlux} {
		step := rule(plus(at(0, 0), 1), after(1), ref.True())
		step.Assignments = []ref.Assignment{{Target: "$n", Value: plus(variable("n"), 1)}}
		m, s := grid(17, 66, step)
		m.Until, s.Border, s.Variables, s.StateValues = 4*ms, border, []string{"n"}, []ref.Value{ref.Number(0)}
		onBoth(t, m, func(o *ref.Outcome) error {
			if want := int64(5 * s.Count()); o.Evaluations != want || o.Outputs != want {
				return fmt.Errorf("got %d evaluations and %d outputs, want %d", o.Evaluations, o.Outputs, want)
			}
			return ends(o, s, "$n", everywhere(5))
		})
	}
}

// Every cell copies one neighbour, so the picture moves against the offset: on a torus that is
// not square, and by offsets that are wider than a tile or than the grid.
func TestATorusWrapsEachAxisOnItsOwnSize(t *testing.T) {
	const rows, columns, steps = 16, 67, 5
	for _, offset := range [][]int{{1, 1}, {-1, 2}, {7, 0}, {-5, -65}, {35, 140}} {
		m, s := grid(rows, columns, rule(at(offset[0], offset[1]), after(1), ref.True()))
		m.Until = steps * ms
		s.Border = ref.Wrapped
		s.Neighbours = [][]int{{0, 0}, offset}
		for i := range s.Count() {
			s.Map = append(s.Map, float64(i))
		}
		modulo := func(i, n int) int { return (i%n + n) % n }
		onBoth(t, m, func(o *ref.Outcome) error {
			return ends(o, s, ref.Main, func(row, column int) float64 {
				return float64(modulo(row+steps*offset[0], rows)*columns + modulo(column+steps*offset[1], columns))
			})
		})
	}
}

func TestTheEndTimeIsThatOfTheLastRoundOnAnyTile(t *testing.T) {
	for _, until := range []time.Duration{ref.Forever, time.Hour, 93 * ms, 93*ms - 1} {
		m, s := grid(32, 4, rule(ref.Num(1), after(3), and(is(at(0, 0), 0), is(at(-1, 0), 1))))
		m.Until = until
		set(s, 1, 0, 2)
		want := min(31*3*ms, until.Truncate(3*ms))
		onBoth(t, m, func(o *ref.Outcome) error {
			if o.End != want {
				return fmt.Errorf("got end time %v, want %v", o.End, want)
			}
			return nil
		})
	}
}

func TestTiesAreOrderedByTheirSources(t *testing.T) {
	m, s := grid(16, 4)
	target := []int{7, 0}
	for _, row := range []int{15, 3, 9} {
		set(s, float64(row), row, 2)
		m.Links = append(m.Links, ref.Link{From: cellPort(ref.Main, row, 2), To: cellPort("x", target...)})
	}
	bag := func(statistic string) *ref.Expr { return ref.Node(ref.Bag, statistic, portValue("x")) }
	ordered := ref.Op(ref.Op(bag("bagFirst"), "*", ref.Num(100)), "+", bag("bagLast"))
	s.PortRules = []ref.PortRules{{Cell: target, Port: "x", Rules: section("arrival", rule(ordered, after(1), ref.True()))}}
	onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, target, "1:315") })

	feed(m, "x", target...)
	event(m, 0, "x", 42)
	onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, target, "1:4215") })
}

func TestADelayTooLongForTheClockMeansNever(t *testing.T) {
	for _, kind := range []ref.DelayKind{ref.Transport, ref.Inertial, ref.Combined} {
		for _, c := range []struct {
			delay *ref.Expr
			want  string
		}{
			{ref.Const("inf"), ""},
			{ref.Num(1 << 44), ""},
			{ref.Num(1 << 43), "8796093022208:1"}, // The clock holds this once, but not twice.
		} {
			for _, exact := range []bool{false, true} {
				m, s := grid(16, 2, rule(plus(at(0, 0), 1), ref.Delay{Length: c.delay}, ref.True()))
				m.Exact = exact
				s.Delay = kind
				onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, []int{8, 1}, c.want) })
			}
		}
	}
}

func TestANegativeOrUndefinedDelayIsAFaultOfTheFirstCell(t *testing.T) {
	for _, kind := range []ref.DelayKind{ref.Transport, ref.Inertial, ref.Combined} {
		for _, delay := range []float64{-1, math.NaN()} {
			faulty := and(is(at(0, 0), 3), ref.Op(ref.Node(ref.CellPos, "", ref.Num(0)), ">", ref.Num(5)))
			m, s := grid(16, 4, rule(plus(at(0, 0), 1), ref.Delay{Length: ref.Fn("if", faulty, ref.Num(delay), ref.Num(2))}, ref.True()))
			m.Until = time.Second
			s.Delay = kind
			onBoth(t, m, func(o *ref.Outcome) error {
				if f := o.Fault; f == nil || f.At != (ref.Instant{Time: 6 * ms}) || !slices.Equal(f.Cell, []int{6, 0}) {
					return fmt.Errorf("got fault %v, want one in cell (6,0) at 6ms", f)
				}
				return nil
			})
		}
	}
}

// The second and third inputs arrive just as the cell's own output falls due.
func TestTheClockIsRightAfterAConfluentTransition(t *testing.T) {
	for _, kind := range []ref.DelayKind{ref.Transport, ref.Inertial, ref.Combined} {
		m, s := grid(16, 4)
		cell := []int{8, 1}
		feed(m, "x", cell...)
		for _, time := range []time.Duration{3 * ms, 10 * ms, 17 * ms} {
			event(m, time, "x", 0)
		}
		s.Delay = kind
		s.Confluent = section("together", &ref.Rule{Results: []ref.Assignment{{Input: portValue("x"), Value: ref.Num(1000)}}, Condition: ref.Op(ref.Node(ref.Bag, "bagCount", portValue("x")), ">", ref.Num(0))})
		s.PortRules = []ref.PortRules{{Cell: cell, Port: "x", Rules: section("arrival", rule(ref.Op(portValue("x"), "+", now()), after(7), ref.True()))}}
		onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, cell, "10:3 17:1010 24:1017") })
	}
}

func TestEventsAtTimeZeroAndAtTheStopTimeCount(t *testing.T) {
	m, s := grid(16, 4)
	m.Until = 50 * ms
	s.DefaultDelay = 0
	feed(m, "x", 15, 3)
	event(m, 0, "x", 1)
	event(m, 50*ms, "x", 2)
	event(m, 50*ms+time.Microsecond, "x", 3)
	onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, []int{15, 3}, "0+1:1 50+1:2") })
}

func TestDrawsFollowTheSeed(t *testing.T) {
	seen := map[float64]bool{}
	for _, seed := range []uint64{0, 1, 2, 1 << 40} {
		m, _ := grid(16, 4, rule(ref.Node(ref.Draw, "random"), after(1), ref.True()))
		m.Until = 3 * ms
		m.Seed = seed
		// Each of these runs must give the numbers of the reference's, so one seed has one result.
		onBoth(t, m, func(*ref.Outcome) error { return nil })
		for _, sent := range m.Run().Trace {
			if sent.At.Time > 0 && seen[sent.Value.Number] {
				t.Fatalf("seed %d: got %v, which was drawn before", seed, sent)
			}
			seen[sent.Value.Number] = true
		}
	}
	if want := 4*3*16*4 + 1; len(seen) != want {
		t.Errorf("got %d values, want %d", len(seen), want)
	}
}

func TestAssigningOneVariableLeavesTheOthers(t *testing.T) {
	m, s := grid(16, 4, &ref.Rule{Delay: after(1), Condition: ref.True(), Assignments: []ref.Assignment{
		{Target: "$a", Value: variable("ab")},
		{Target: "$ab", Value: plus(variable("ab"), 10)},
		{Target: "$b", Value: variable("ab")},
		{Target: "$ab", Value: variable("a")},
		{Target: "$a", Value: plus(variable("a"), 100)},
	}})
	s.Variables, s.StateValues = []string{"a", "ab", "b", "d"}, []ref.Value{ref.Number(1), ref.Number(2), ref.Number(3), ref.Number(4)}
	onBoth(t, m, func(o *ref.Outcome) error {
		return errors.Join(ends(o, s, "$a", everywhere(102)), ends(o, s, "$ab", everywhere(2)),
			ends(o, s, "$b", everywhere(12)), ends(o, s, "$d", everywhere(4)))
	})
}

func TestAnHonestCascadeCrossesALongGridInOneInstant(t *testing.T) {
	m, s := grid(2000, 1, rule(ref.Num(1), after(0), and(is(at(0, 0), 0), is(at(-1, 0), 1))))
	set(s, 1, 0, 0)
	onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, []int{1999, 0}, "0+1999:1") })
}

func TestAnEndlessChainOfZeroDelaysIsTheSameFaultOnAnyTiling(t *testing.T) {
	m, s := grid(16, 1, rule(ref.Op(ref.Num(1), "-", at(0, 0)), after(0), ref.Op(now(), ">", ref.Num(0))))
	s.Neighbours = [][]int{{0, 0}}
	feed(m, "x", 12, 0)
	feed(m, "x", 5, 0)
	event(m, 7*ms, "x", 1)
	m.MaxRounds = 300
	onBoth(t, m, func(o *ref.Outcome) error { return faults(o, ref.Instant{Time: 8 * ms, Round: 299}, 5, 0) })
}

// An output that never falls due is cancelled like any other: here, instead of the one before it.
func TestAnEndlessOutputCountsInASelection(t *testing.T) {
	m, s := grid(16, 4)
	cell, arrival := []int{8, 1}, section("arrival")
	s.Delay = ref.Combined
	s.PortRules = []ref.PortRules{{Cell: cell, Port: "x", Rules: arrival}}
	feed(m, "x", cell...)
	selecting := ref.Delay{Kind: ref.Inertial, Length: ref.Num(20), Selection: ref.Selection{Name: "last", N: 1}}
	for i, delay := range []ref.Delay{after(10), {Length: ref.Const("inf")}, selecting} {
		event(m, time.Duration(i+1)*ms, "x", float64(i+1))
		arrival.Rules = append(arrival.Rules, rule(portValue("x"), delay, is(now(), float64(i+1))))
	}
	onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, cell, "11:1 23:3") })
}
