package devs_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
)

const (
	in  devs.Input[float64]  = "in"
	out devs.Output[float64] = "out"
)

// A puppet is a model whose functions a test supplies. By default it sends its value once, after wait.
type puppet struct {
	wait                       time.Duration
	value                      float64
	phase                      int
	output, internal, external func(p *puppet, s *devs.Step)
	elapsed                    time.Duration
}

func (p *puppet) TimeAdvance() time.Duration { return p.wait }
func (p *puppet) Phase() int                 { return p.phase }

func (p *puppet) Output(s *devs.Step) {
	if p.output == nil {
		out.Send(s, p.value)
		return
	}
	p.output(p, s)
}

func (p *puppet) Internal(s *devs.Step) {
	if p.wait = devs.Forever; p.internal != nil {
		p.internal(p, s)
	}
}

func (p *puppet) External(s *devs.Step, elapsed time.Duration) {
	if p.elapsed = elapsed; p.external != nil {
		p.external(p, s)
	}
}

func (p puppet) atomic() *devs.Atomic {
	return &devs.Atomic{Ports: []devs.Port{in, out}, New: func(*devs.Step) devs.Model { return new(p) }}
}

func (p puppet) managed() *devs.Atomic {
	a := p.atomic()
	a.ManageConflicts = true
	return a
}

// A chooser is a puppet with a confluent transition.
type chooser struct {
	puppet
	confluent func(p *puppet, s *devs.Step)
}

func (c *chooser) Confluent(s *devs.Step) { c.confluent(&c.puppet, s) }

// relay passes the last value of each bag on in the next round.
var relay = puppet{wait: devs.Forever, external: func(p *puppet, s *devs.Step) {
	for p.value = range in.Bag(s) {
		p.wait = 0
	}
}}

// chain links the input of the top model through the atomic models to its output.
func chain(atomics ...*devs.Atomic) *sim.Coupled {
	top := new(sim.Coupled)
	from := top.Input("in")
	for i, a := range atomics {
		part := top.Add(fmt.Sprint("m", i), a)
		top.Link(from, part.Port("in"))
		from = part.Port("out")
	}
	top.Link(from, top.Output("out"))
	return top
}

func eventsAt(times ...time.Duration) (events []sim.Event) {
	for i, t := range times {
		events = append(events, sim.Event{Time: t, Port: "in", Value: rules.Number(float64(i + 1))})
	}
	return events
}

// outcome returns the outputs of a run as value@time, then its error, which must not depend on the cores.
func outcome(t *testing.T, top *sim.Coupled, o sim.Options) string {
	t.Helper()
	model, err := top.Build()
	if err != nil {
		return err.Error()
	}
	var first string
	for _, cpus := range []int{1, 2, 5} {
		var words []string
		o.CPUs, o.Output = cpus, func(e sim.Event) error {
			words = append(words, fmt.Sprint(e.Value, "@", e.Time))
			return nil
		}
		if _, err := sim.Run(t.Context(), model, o); err != nil {
			words = []string{err.Error()}
		}
		if got := strings.Join(words, " "); cpus == 1 {
			first = got
		} else if got != first {
			t.Fatalf("got %s on %d cores, but %s on one", got, cpus, first)
		}
	}
	return first
}

func expect(t *testing.T, top *sim.Coupled, o sim.Options, want string) {
	t.Helper()
	if got := outcome(t, top, o); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
