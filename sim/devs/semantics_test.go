package devs_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/celldevs/celldevs/rules/random"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
)

// reportElapsed makes a puppet send its elapsed time, three nanoseconds after each input.
func reportElapsed(p *puppet, _ *devs.Step) { p.value, p.wait = float64(p.elapsed), 3 }

func TestClockAfterAConfluentTransition(t *testing.T) {
	// The input at 5 finds the model due: it sends, steps, and sees no elapsed time. That at 7 counts from 5.
	top := chain(puppet{wait: 5, value: 9, external: reportElapsed}.atomic())
	expect(t, top, sim.Options{Events: eventsAt(5)}, "9@5ns 0@8ns")
	expect(t, top, sim.Options{Events: eventsAt(5, 7)}, "9@5ns 2@10ns")
}

func withConfluent(p puppet, managed bool, confluent func(*puppet, *devs.Step)) *devs.Atomic {
	return &devs.Atomic{
		Ports: []devs.Port{in, out}, ManageConflicts: managed,
		New: func(*devs.Step) devs.Model { return &chooser{p, confluent} },
	}
}

func TestConfluentDecidesOnlyUnderManagement(t *testing.T) {
	due := puppet{wait: 5, value: 9}
	cancel := func(p *puppet, _ *devs.Step) { p.phase, p.wait = 1, devs.Forever }
	sendOther := func(p *puppet, s *devs.Step) {
		p.value = 4
		p.Output(s)
		p.Internal(s)
	}
	o := sim.Options{Events: eventsAt(5)}
	expect(t, chain(withConfluent(due, false, cancel)), o, "9@5ns")
	expect(t, chain(withConfluent(due, true, cancel)), o, "")
	expect(t, chain(withConfluent(due, true, sendOther)), o, "4@5ns")
	expect(t, chain(withConfluent(due, true, func(p *puppet, _ *devs.Step) { p.value = 6 })), o, "6@5ns")
	// The input counts however many rounds it takes to get there.
	expect(t, chain(relay.atomic(), relay.atomic(), relay.atomic(), withConfluent(due, true, cancel)), o, "")
}

func TestKeepingThePhaseKeepsTheClock(t *testing.T) {
	note := func(p *puppet, _ *devs.Step) { p.value = float64(p.elapsed) }
	change := func(p *puppet, s *devs.Step) { note(p, s); p.phase++ }
	o := sim.Options{Events: eventsAt(2, 3)}
	expect(t, chain(puppet{wait: 5, external: note}.managed()), o, "3@5ns")
	expect(t, chain(puppet{wait: 5, external: change}.managed()), o, "1@8ns")
	expect(t, chain(puppet{wait: 5, external: note}.atomic()), o, "1@8ns")
}

func TestAModelSendsToItself(t *testing.T) {
	countDown := puppet{wait: 5, external: func(p *puppet, s *devs.Step) {
		for v := range in.Bag(s) {
			if p.value++; v < 4 {
				in.Post(s, v+1)
			}
		}
	}}
	expect(t, chain(countDown.managed()), sim.Options{Events: eventsAt(2)}, "4@5ns")

	var top sim.Coupled
	echo := top.Add("echo", puppet{wait: 1, external: func(p *puppet, _ *devs.Step) { p.value, p.wait = p.value+1, 2 }}.atomic())
	top.Link(echo.Port("out"), echo.Port("in"))
	top.Link(echo.Port("out"), top.Output("out"))
	expect(t, &top, sim.Options{Until: new(time.Duration(5))}, "0@1ns 1@3ns 2@5ns")
}

// Each rival hears of a winner only through a relay, and then gives up.
func TestRivalsFireOneAtATime(t *testing.T) {
	rivals := func(managed bool) *sim.Coupled {
		top := new(sim.Coupled)
		news := top.Add("news", relay.atomic())
		for i := range 3 {
			a := puppet{wait: 5, value: float64(i), external: func(p *puppet, _ *devs.Step) { p.phase, p.wait = 1, devs.Forever }}.atomic()
			a.ManageConflicts = managed
			rival := top.Add(fmt.Sprint(i), a)
			top.Link(rival.Port("out"), news.Port("in"))
			top.Link(news.Port("out"), rival.Port("in"))
			top.Link(rival.Port("out"), top.Output("out"))
		}
		return top
	}
	expect(t, rivals(false), sim.Options{}, "0@5ns 1@5ns 2@5ns")
	wins := map[string]int{}
	for seed := range uint64(600) {
		wins[outcome(t, rivals(true), sim.Options{Seed: seed})]++
	}
	if len(wins) != 3 || min(wins["0@5ns"], wins["1@5ns"], wins["2@5ns"]) < 155 {
		t.Errorf("got %v, want about 200 single wins each", wins)
	}
}

func TestEveryCallAndComponentDrawsAnew(t *testing.T) {
	var top sim.Coupled
	seen := map[float64]bool{}
	draw := func(s *devs.Step) { seen[s.Draw(random.Unit, 0, 0)], seen[s.Draw(random.Unit, 0, 0)] = true, true }
	twice := func(p *puppet, s *devs.Step) {
		if draw(s); p.phase < 3 {
			p.wait, p.phase = 0, p.phase+1
		}
	}
	for _, name := range []string{"a", "b"} {
		top.Add(name, &devs.Atomic{New: func(s *devs.Step) devs.Model {
			draw(s)
			return &puppet{output: twice, internal: twice}
		}})
	}
	model, err := top.Build()
	for seed := uint64(0); seed < 2 && err == nil; seed++ {
		_, err = sim.Run(t.Context(), model, sim.Options{Seed: seed, CPUs: 1})
	}
	if want := 2 * 2 * 5 * 2; err != nil || len(seen) != want { // seeds, components, calls, draws
		t.Errorf("got %d different numbers and %v, want %d", len(seen), err, want)
	}
}

type customer struct{ arrived time.Duration }

const (
	enter  devs.Input[customer]  = "enter"
	arrive devs.Output[customer] = "arrive"
)

// A counter is the queue and server of M/M/1, with a mean service time of a second.
type counter struct {
	queue   []customer
	wait    time.Duration
	served  int
	sojourn time.Duration
}

func (c *counter) TimeAdvance() time.Duration { return c.wait }
func (c *counter) Output(*devs.Step)          {}

func (c *counter) serve(s *devs.Step) {
	if c.wait = devs.Forever; len(c.queue) > 0 {
		c.wait = devs.Seconds(s.Draw(random.Exponential, 1, 0))
	}
}

func (c *counter) Internal(s *devs.Step) {
	c.served, c.sojourn, c.queue = c.served+1, c.sojourn+s.Now()-c.queue[0].arrived, c.queue[1:]
	c.serve(s)
}

func (c *counter) External(s *devs.Step, elapsed time.Duration) {
	c.wait -= elapsed
	for next := range enter.Bag(s) {
		if c.queue = append(c.queue, next); len(c.queue) == 1 {
			c.serve(s)
		}
	}
}

func TestMM1MeanSojourn(t *testing.T) {
	for _, rate := range []float64{0.3, 0.7} {
		var top sim.Coupled
		source := top.Add("source", &devs.Atomic{Ports: []devs.Port{arrive}, New: func(*devs.Step) devs.Model {
			return &puppet{
				output:   func(_ *puppet, s *devs.Step) { arrive.Send(s, customer{s.Now()}) },
				internal: func(p *puppet, s *devs.Step) { p.wait = devs.Seconds(s.Draw(random.Exponential, 1/rate, 0)) },
			}
		}})
		c := &counter{wait: devs.Forever}
		desk := top.Add("desk", &devs.Atomic{Ports: []devs.Port{enter}, New: func(*devs.Step) devs.Model { return c }})
		top.Link(source.Port("arrive"), desk.Port("enter"))
		model, err := top.Build()
		if err == nil {
			_, err = sim.Run(t.Context(), model, sim.Options{Until: new(500_000 * time.Second)})
		}
		if got, want := c.sojourn.Seconds()/float64(c.served), 1/(1-rate); err != nil || !(math.Abs(got/want-1) < 0.03) {
			t.Errorf("arrival rate %v: got a mean sojourn of %v and %v, want %v", rate, got, err, want)
		}
	}
}
