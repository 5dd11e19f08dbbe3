package sim_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/rules/random"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/petri"
)

// sentOut returns what leaves a coupled model, which must not depend on the cores and tiles.
func sentOut(t *testing.T, top *sim.Coupled, o sim.Options) string {
	t.Helper()
	model, err := top.Build()
	if err != nil {
		t.Fatal(err)
	}
	var runs []string
	for _, o.CPUs = range []int{1, 3} {
		var words []string
		o.Tiles, o.Output = o.CPUs, func(e sim.Event) error {
			words = append(words, fmt.Sprint(e.Port, "=", e.Value, "@", e.Time))
			return nil
		}
		if _, err := sim.Run(t.Context(), model, o); err != nil {
			t.Fatal(err)
		}
		runs = append(runs, strings.Join(words, " "))
	}
	if runs[0] != runs[1] {
		t.Fatalf("got %s on three cores, but %s on one", runs[1], runs[0])
	}
	return runs[0]
}

// A blender sends, after a random time, a number that depends on the order of all its inputs.
type blender struct {
	value float64
	wait  time.Duration
}

func (b *blender) TimeAdvance() time.Duration { return b.wait }
func (b *blender) Output(s *devs.Step)        { pulse.Send(s, b.value) }
func (b *blender) Internal(s *devs.Step)      { b.wait = 1 + time.Duration(s.Draw(random.Uniform, 0, 3)) }

func (b *blender) External(s *devs.Step, elapsed time.Duration) {
	b.wait -= elapsed
	for v := range sense.Bag(s) {
		b.value = float64(int(3*b.value+v+1) % 1009)
	}
}

var blenders = &devs.Atomic{Ports: []devs.Port{sense, pulse}, New: func(*devs.Step) devs.Model { return new(blender) }}

// nest adds the blenders from first to before last, in random nestings, and returns their ports.
func nest(c *sim.Coupled, first, last int, r *rand.Rand) (inputs, outputs []sim.Port) {
	for i := first; i < last; {
		if r == nil || r.IntN(2) == 0 {
			part := c.Add(fmt.Sprint(i), blenders)
			inputs, outputs, i = append(inputs, part.Port("sense")), append(outputs, part.Port("pulse")), i+1
			continue
		}
		inner := new(sim.Coupled)
		part := c.AddCoupled(fmt.Sprint(i), inner)
		in, out := nest(inner, i, i+1+r.IntN(last-i), r)
		for k := range in {
			name := fmt.Sprint(k)
			inner.Link(inner.Input(name), in[k])
			inner.Link(out[k], inner.Output(name))
			inputs, outputs, i = append(inputs, part.Port(name)), append(outputs, part.Port(name)), i+1
		}
	}
	return inputs, outputs
}

func TestAnyNestingBehavesAlike(t *testing.T) {
	run := func(nesting *rand.Rand) string {
		const parts = 7
		var top sim.Coupled
		inputs, outputs := nest(&top, 0, parts, nesting)
		for i, out := range slices.Backward(outputs) {
			top.Link(out, inputs[(i+1)%parts])
			top.Link(out, inputs[i*i%parts])
			top.Link(out, top.Output(fmt.Sprint(i)))
		}
		return sentOut(t, &top, sim.Options{Until: new(time.Duration(40))})
	}
	flat := run(nil)
	for seed := range uint64(30) {
		if got := run(rand.New(rand.NewPCG(seed, 0))); got != flat || len(got) < 1000 {
			t.Fatalf("nesting %d: got %s, want %s", seed, got, flat)
		}
	}
}

const conveyor = `[top]
components : belt
in : load
out : last
stopTime : 1s
link : load load@belt
link : last@belt last
[belt]
type : cell
dim : (1,6)
delay : transport
defaultDelayTime : 1
border : nowrapped
neighbors : (0,-1) (0,0)
initialValue : 0
in : load
out : last
link : load in@belt(0,2)
link : out@belt(0,5) last
portInTransition : in@belt(0,2) double
localTransition : move
[move]
rule : { (0,-1) } 10 { (0,-1) > 0 }
rule : { (0,0) } 10 { t }
[double]
rule : { 2 * portValue(thisPort) } 5 { t }`

func TestCellsOfAFileCanBeLinked(t *testing.T) {
	file := must(loadText(conveyor))
	var top sim.Coupled
	first, second := top.AddModel("first", file), top.AddModel("second", file)
	top.Link(top.Input("in"), first.Port("Load"))
	top.Link(first.Cell(0, 3).Port("out"), second.Space("belt").Cell(0, 0).Port("in")) // before the file's own entry and exit
	top.Link(first.Port("last"), top.Output("a"))
	top.Link(second.Port("last"), top.Output("b"))
	o := sim.Options{Events: []sim.Event{{Time: 100 * time.Millisecond, Port: "in", Value: rules.Number(4)}}}
	if got, want := sentOut(t, &top, o), "a=0@0s b=0@0s a=8@135ms b=8@166ms"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	built := must(top.Build())
	grid := must(must(sim.Run(t.Context(), built, o)).Grid(sim.Quantity{Space: "first.belt"}))
	if !slices.Equal(grid.Values(), []float64{0, 0, 8, 8, 8, 8}) || built.StopTime() != time.Second {
		t.Errorf("got %v and the stop time %v", grid.Values(), built.StopTime())
	}
}

func TestCellInGoMatchesItsRules(t *testing.T) {
	cells := sim.Cells{
		Size: []int{17, 23}, Neighbourhood: sim.Moore(2, 1), Border: lattice.Wrapped, Lookahead: time.Second,
		Initial: map[string]func([]int) float64{"out": func(at []int) float64 { return float64((at[0]*at[1] + at[1]) % 5 / 3) }},
	}
	native, written := cells, cells
	written.Rules = "1 1000 { trueCount = 3 or (trueCount = 4 and (0,0) = 1) }\n0 1000 { t }"
	native.Local = func(c *rules.Cell) {
		alive, next := 0.0, 0.0
		for n := range 9 {
			alive += c.Neighbour(n, 0)
		}
		if alive == 3 || alive == 4 && c.Neighbour(0, 0) == 1 {
			next = 1
		}
		c.Output(0, next, time.Second)
	}
	var top sim.Coupled
	top.AddSpace("Native", native)
	top.AddSpace("written", written)
	result := must(sim.Run(t.Context(), must(top.Build()), sim.Options{Until: new(9 * time.Second), CPUs: 2, Tiles: 3}))
	got, want := must(result.Grid(sim.Quantity{Space: "native"})).Values(), must(result.Grid(sim.Quantity{Space: "written"})).Values()
	if !slices.Equal(got, want) || !slices.Contains(got, 1) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// At time 0 every cell sends as its neighbours do, so the confluent function runs.
func TestConfluentFunctionInGo(t *testing.T) {
	var top sim.Coupled
	row := top.AddSpace("row", sim.Cells{
		Size: []int{2}, Neighbourhood: [][]int{{0}, {1}}, Border: lattice.Wrapped, Ports: []string{"Seen"},
		Initial:   map[string]func([]int) float64{"out": func(at []int) float64 { return float64(3 + at[0]) }},
		Confluent: func(c *rules.Cell) { c.Choose(1, 0, 10*c.Bag(1, 0).Last) },
		Local: func(c *rules.Cell) {
			if c.Time() == 0 {
				c.Output(1, c.Neighbour(1, 0), time.Second)
			}
		},
	})
	top.Link(row.Cell(0).Port("seen"), top.Output("seen"))
	if got, want := sentOut(t, &top, sim.Options{}), "seen=0@0s seen=40@1s"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// The cell's answer to one firing arrives, through zero delays, before the rival can fire.
func TestNetBesideASpace(t *testing.T) {
	net := must(petri.Parse("rivals", "pl a (1) pl b (1) tr left [2,2] a stop?-1 -> tr right [2,2] b stop?-1 ->"))
	winners := map[string]bool{}
	for seed := range uint64(20) {
		var top sim.Coupled
		rivals := top.AddNet("rivals", net, petri.Timing{Unit: time.Millisecond})
		row := top.AddSpace("row", sim.Cells{Size: []int{9}, Neighbourhood: [][]int{{0}, {-1}}, Rules: "1 0 { trueCount > 0 } 0 0 { t }"})
		for _, name := range []string{"left", "right"} {
			top.Link(rivals.Port(name), row.Cell(0).Port("in"))
			top.Link(rivals.Port(name), top.Output(name))
		}
		top.Link(row.Cell(8).Port("out"), rivals.Port("stop"))
		top.Link(rivals.Port("stop"), top.Output("stop"))
		winners[sentOut(t, &top, sim.Options{Seed: seed})] = true
	}
	if len(winners) != 2 || !winners["stop=0@0s left=1@2ms stop=1@2ms"] || !winners["stop=0@0s right=1@2ms stop=1@2ms"] {
		t.Errorf("got %v, want either to fire alone", winners)
	}
}

func TestNeighbourhoods(t *testing.T) {
	if got := fmt.Sprint(sim.VonNeumann(2, 1), len(sim.VonNeumann(2, 2)), len(sim.Moore(3, 2))); got != "[[0 0] [0 -1] [0 1] [-1 0] [1 0]] 13 125" {
		t.Error(got)
	}
}

func TestBuildRefuses(t *testing.T) {
	good := sim.Cells{Size: []int{3}, Neighbourhood: sim.Moore(1, 1), Local: func(*rules.Cell) {}}
	space := func(change func(*sim.Cells)) func(*sim.Coupled) {
		cells := good
		change(&cells)
		return func(c *sim.Coupled) { c.AddSpace("s", cells) }
	}
	words := &devs.Atomic{Ports: []devs.Port{devs.Output[string]("word")}, New: blenders.New}
	for want, build := range map[string]func(c *sim.Coupled){
		`top: got a part named "a", want a name of its own`: func(c *sim.Coupled) { c.Add("a", blenders); c.Add("a", blenders) },
		"a: got nil, want a model":                          func(c *sim.Coupled) { c.AddCoupled("a", nil) },
		"a coupled model is among its own parts":            func(c *sim.Coupled) { c.AddCoupled("a", c) },
		`link from pulze@a to o: got "pulze", want an output port; did you mean "pulse"?`: func(c *sim.Coupled) {
			c.Link(c.Add("a", blenders).Port("pulze"), c.Output("o"))
		},
		`"sense" points the other way`: func(c *sim.Coupled) { c.Link(c.Add("a", blenders).Port("sense"), c.Output("o")) },
		"o points the other way":       func(c *sim.Coupled) { c.Link(c.Output("o"), c.Input("i")) },
		"got a port from elsewhere":    func(c *sim.Coupled) { c.Link(new(sim.Coupled).Input("i"), sim.Port{}) },
		"link from word@w to sense@a: got values of type string, want float64 or rules.Value": func(c *sim.Coupled) {
			c.Link(c.Add("w", words).Port("word"), c.Add("a", blenders).Port("sense"))
		},
		"link from word@w to the top model: got values of type string": func(c *sim.Coupled) { c.Link(c.Add("w", words).Port("word"), c.Output("o")) },
		"closes a loop": func(c *sim.Coupled) {
			var wire sim.Coupled
			wire.Link(wire.Input("i"), wire.Output("o"))
			part := c.AddCoupled("wire", &wire)
			c.Link(part.Port("o"), part.Port("i"))
		},
		"the limit on parts": func(c *sim.Coupled) {
			for range 70 {
				inner := new(sim.Coupled)
				c.AddCoupled("a", inner)
				c.AddCoupled("b", inner)
				c = inner
			}
		},
		"to in@s(3): got the cell [3], want one inside": func(c *sim.Coupled) { c.Link(c.Input("i"), c.AddSpace("s", good).Cell(3).Port("in")) },
		"want a port on which cells send: out":          func(c *sim.Coupled) { c.Link(c.AddSpace("s", good).Cell(0).Port("x"), c.Output("o")) },
		"want the port of a cell":                       func(c *sim.Coupled) { c.Link(c.AddSpace("s", good).Port("out"), c.Output("o")) },
		"the part has no cell space":                    func(c *sim.Coupled) { c.Link(c.Add("a", blenders).Cell(0).Port("out"), c.Output("o")) },
		"two spaces are named s":                        func(c *sim.Coupled) { c.AddSpace("s", good); c.AddSpace("S", good) },
		"x names both a place and a transition":         func(c *sim.Coupled) { c.AddNet("n", must(petri.Parse("n", "tr x x ->")), petri.Timing{}) },
		"s: got Size [0]":                               space(func(c *sim.Cells) { c.Size = []int{0} }),
		"lacks the cell itself":                         space(func(c *sim.Cells) { c.Neighbourhood = [][]int{{1}} }),
		"got the offset [0 0], want 1 indices":          space(func(c *sim.Cells) { c.Neighbourhood = sim.Moore(2, 1) }),
		"got both or neither of Local and Rules":        space(func(c *sim.Cells) { c.Local = nil }),
		"s: Rules:2:":                                   space(func(c *sim.Cells) { c.Local, c.Rules = nil, "1 1 { t }\n1 1 { (2,) = 0 }" }),
		`got a port or a variable named "OUT"`:          space(func(c *sim.Cells) { c.Variables = []string{"OUT"} }),
		`got Initial for "heat"`:                        space(func(c *sim.Cells) { c.Initial = map[string]func([]int) float64{"heat": nil} }),
	} {
		var top sim.Coupled
		build(&top)
		if _, err := top.Build(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
}
