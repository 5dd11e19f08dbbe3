// Package devstone measures the simulator of atomic models: on the DEVStone family, whose models do
// nothing but pass events on, and on a million small models.
package devstone

import (
	"fmt"
	"strconv"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
)

const (
	in  devs.Input[float64]  = "in"
	out devs.Output[float64] = "out"
)

// A stone answers each bag with one value, at once.
type stone struct {
	active             bool
	internal, external int
}

func (s *stone) TimeAdvance() time.Duration {
	if s.active {
		return 0
	}
	return devs.Forever
}

func (s *stone) Output(step *devs.Step)             { out.Send(step, 1) }
func (s *stone) Internal(*devs.Step)                { s.active, s.internal = false, s.internal+1 }
func (s *stone) External(*devs.Step, time.Duration) { s.active, s.external = true, s.external+1 }

// A shape is a kind of DEVStone, with its size. Each level but the innermost holds the next level and
// width-1 stones. In LI those only get the input; in HI each also feeds the next; in HO they get
// a second input instead, and all send to a second output.
type shape struct {
	kind         string
	width, depth int
}

func (s shape) String() string { return fmt.Sprintf("%s-%dx%d", s.kind, s.width, s.depth) }

// transitions returns the number of internal transitions, and of external ones, that one event causes.
func (s shape) transitions() int {
	if s.kind == "LI" {
		return (s.width-1)*(s.depth-1) + 1
	}
	return s.width*(s.width-1)/2*(s.depth-1) + 1
}

func (s shape) level(depth int, atomic *devs.Atomic) *sim.Coupled {
	c := new(sim.Coupled)
	feed := c.Input("in2")
	if depth == 1 {
		only := c.Add("s", atomic)
		c.Link(c.Input("in"), only.Port("in"))
		c.Link(only.Port("out"), c.Output("out"))
		return c
	}
	inner := c.AddCoupled("c", s.level(depth-1, atomic))
	c.Link(c.Input("in"), inner.Port("in"))
	c.Link(inner.Port("out"), c.Output("out"))
	if s.kind == "HO" {
		c.Link(c.Input("in"), inner.Port("in2"))
	} else {
		feed = c.Input("in")
	}
	var previous sim.Part
	for i := range s.width - 1 {
		next := c.Add(strconv.Itoa(i), atomic)
		c.Link(feed, next.Port("in"))
		if i > 0 && s.kind != "LI" {
			c.Link(previous.Port("out"), next.Port("in"))
		}
		if s.kind == "HO" {
			c.Link(next.Port("out"), c.Output("out2"))
		}
		previous = next
	}
	return c
}

// build returns the model, and a function that runs it for some events and checks the counts.
func (s shape) build(tb testing.TB) func(events, cpus int) {
	var stones []*stone
	m, err := s.level(s.depth, &devs.Atomic{Ports: []devs.Port{in, out}, New: func(*devs.Step) devs.Model {
		stones = append(stones, new(stone))
		return stones[len(stones)-1]
	}}).Build()
	if err != nil {
		tb.Fatal(err)
	}
	return func(events, cpus int) {
		o := sim.Options{CPUs: cpus}
		for i := range time.Duration(events) {
			o.Events = append(o.Events, sim.Event{Time: i * time.Second, Port: "in"}, sim.Event{Time: i * time.Second, Port: "in2"})
		}
		stones = stones[:0]
		if _, err := sim.Run(tb.Context(), m, o); err != nil {
			tb.Fatal(err)
		}
		var internal, external int
		for _, stone := range stones {
			internal, external = internal+stone.internal, external+stone.external
		}
		if want := events * s.transitions(); internal != want || external != want {
			tb.Errorf("%v on %d cores: got %d internal and %d external transitions, want %d of each", s, cpus, internal, external, want)
		}
	}
}

func TestAnalyticCounts(t *testing.T) {
	for _, kind := range []string{"LI", "HI", "HO"} {
		for _, size := range [][2]int{{1, 1}, {2, 5}, {7, 2}, {30, 20}} {
			run := shape{kind, size[0], size[1]}.build(t)
			run(1, 1)
			run(3, 4)
		}
	}
}

// BenchmarkDEVStone times whole runs of ten events, without the building of the model.
func BenchmarkDEVStone(b *testing.B) {
	const events = 10
	for _, s := range []shape{{"LI", 100, 100}, {"HI", 100, 100}, {"HO", 100, 100}} {
		b.Run(s.String(), func(b *testing.B) {
			run := s.build(b)
			for b.Loop() {
				run(events, 0)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*events*2*s.transitions()), "ns/transition")
		})
	}
}
