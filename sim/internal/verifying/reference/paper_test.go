package reference_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	ref "github.com/celldevs/celldevs/sim/internal/verifying/reference"
)

// The cases come from the paper that defines Parallel Cell-DEVS: the delays of its section 5, and
// the counterexamples of its section 2.

func TestCombinedDelays(t *testing.T) {
	type result struct {
		time  int
		delay ref.Delay
	}
	results := func(d ref.Delay, times ...int) (all []result) {
		for _, time := range times {
			all = append(all, result{time, d})
		}
		return all
	}
	transport := func(d float64, times ...int) []result {
		return results(ref.Delay{Kind: ref.Transport, Length: ref.Num(d)}, times...)
	}
	inertial := func(d float64, times ...int) []result {
		return results(ref.Delay{Kind: ref.Inertial, Length: ref.Num(d)}, times...)
	}
	selecting := func(d float64, s ref.Selection) []result {
		return append(transport(26, 72, 77, 82, 87, 92), result{97, ref.Delay{Kind: ref.Inertial, Length: ref.Num(d), Selection: s}})
	}
	for _, c := range []struct {
		name    string
		results []result
		want    string
	}{
		{"transport", transport(17, 30, 40, 55, 60), "47:1 57:0 72:1 77:0"},
		{"bare", results(after(17), 30, 40, 55, 60), "47:1 57:0 72:1 77:0"},
		{"inertial", inertial(5, 5, 15, 19, 39, 45), "10:1 24:1 44:0 50:1"},
		{
			"both",
			slices.Concat(transport(17, 30, 40), inertial(6, 58), inertial(9, 63), transport(26, 72, 77, 82, 87), inertial(6, 92, 97)),
			"47:1 57:0 72:0 103:0",
		},
		{"last", selecting(6, ref.Selection{Name: "last", N: 3}), "98:1 103:0 103:0"},
		{"range", selecting(26, ref.Selection{Name: "range", N: 2, M: 2}), "98:1 108:1 113:0 118:1 123:0"},
		{"first", selecting(26, ref.Selection{Name: "first", N: 2}), "108:1 113:0 118:1 123:0"},
		{"riseFall", results(ref.Delay{Kind: ref.RiseFall, Length: ref.Num(10), Fall: ref.Num(5)}, 30, 42, 50, 56), "40:1 47:0 60:1 61:0"},
		{"direct", append(results(ref.Delay{Kind: ref.Direct}, 30, 42), transport(10, 50, 56)...), "60:1 66:0"},
		{"transport after inertial", slices.Concat(inertial(8, 10), transport(3, 14), transport(5, 15)), "17:0 20:1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, s := grid(16, 4)
			cell, arrival := []int{8, 1}, section("arrival")
			s.Delay = ref.Combined
			s.PortRules = []ref.PortRules{{Cell: cell, Port: "x", Rules: arrival}}
			feed(m, "x", cell...)
			for i, r := range c.results {
				event(m, time.Duration(r.time)*ms, "x", float64(1-i%2))
				arrival.Rules = append(arrival.Rules, rule(portValue("x"), r.delay, is(now(), float64(r.time))))
			}
			onBoth(t, m, func(o *ref.Outcome) error { return sends(o, s, cell, c.want) })
		})
	}
}

// Three cells live on a diagonal, and the last has no delay. The middle one must first see two
// living neighbours and then one, whichever tile comes first. The diagonal slides over every seam.
func TestLifeWithAZeroDelay(t *testing.T) {
	life := func(delay float64) []*ref.Rule {
		living := func() *ref.Expr { return ref.Node(ref.Count, ref.Main, ref.Num(1)) }
		return []*ref.Rule{
			rule(ref.Num(1), after(delay), ref.Op(is(living(), 3), "or", and(is(living(), 4), is(at(0, 0), 1)))),
			rule(ref.Num(0), after(delay), ref.True()),
		}
	}
	for i := 1; i < 15; i++ {
		first, middle, last := []int{i - 1, i - 1}, []int{i, i}, []int{i + 1, i + 1}
		m, s := grid(16, 16, life(10)...)
		for _, cell := range [][]int{first, middle, last} {
			set(s, 1, cell...)
		}
		s.Zones = []ref.Zone{{Box: ref.Box{Low: last, High: last}, Rules: section("hasty", life(0)...)}}
		onBoth(t, m, func(o *ref.Outcome) error {
			return errors.Join(sends(o, s, last, "0+1:0"), sends(o, s, middle, "10:0"), sends(o, s, first, "10:0"))
		})

		// With no delay anywhere, the middle cell outlives the others by exactly one round.
		s.Local = section("local", life(0)...)
		onBoth(t, m, func(o *ref.Outcome) error {
			return errors.Join(sends(o, s, last, "0+1:0"), sends(o, s, middle, "0+2:0"), sends(o, s, first, "0+1:0"))
		})
	}
}

// A side street says in one instant that a car comes and that none does, just as a car appears
// to the north. The confluent rule alone decides whether they crash. The cells slide over every seam.
func TestTwoSimultaneousEventsIntoAStreetCell(t *testing.T) {
	const crash = 9
	for statistic, want := range map[string]string{"bagLast": "15:1", "bagFirst": fmt.Sprint("15:", crash)} {
		for row := 1; row < 16; row++ {
			m, s := grid(16, 3)
			north, street := []int{row - 1, 1}, []int{row, 1}
			feed(m, "enter", north...)
			event(m, 9*ms, "enter", 1)
			feed(m, "car", street...)
			event(m, 10*ms, "car", 1)
			event(m, 10*ms, "car", 0)
			s.PortRules = []ref.PortRules{{Cell: street, Port: "car", Rules: section("junction",
				rule(ref.Num(crash), after(5), and(is(portValue("car"), 1), is(at(-1, 0), 1))),
				rule(at(-1, 0), after(5), ref.True()),
			)}}
			s.Confluent = section("together", &ref.Rule{
				Results:   []ref.Assignment{{Input: portValue("car"), Value: ref.Node(ref.Bag, statistic, portValue("car"))}},
				Condition: is(ref.Node(ref.Bag, "bagCount", portValue("car")), 2),
			})
			onBoth(t, m, func(o *ref.Outcome) error { return errors.Join(sends(o, s, north, "10:1"), sends(o, s, street, want)) })
		}
	}
}
