package devs_test

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
)

func TestFaultsNameTheModelAndTheTime(t *testing.T) {
	onInput := func(f func(*puppet, *devs.Step)) *devs.Atomic {
		return puppet{wait: devs.Forever, external: f}.atomic()
	}
	onOutput := func(f func(*puppet, *devs.Step)) *devs.Atomic { return puppet{wait: 7, output: f}.atomic() }
	hasty := onInput(func(p *puppet, _ *devs.Step) { p.wait = 2 })
	hasty.Lookahead = 3
	phaseless := &devs.Atomic{Ports: []devs.Port{in, out}, ManageConflicts: true, New: func(*devs.Step) devs.Model { return new(server) }}
	again := func(p *puppet, _ *devs.Step) { p.wait = 0 }
	for want, atomic := range map[string]*devs.Atomic{
		`m0 at 4ns: panic at failure_test.go:\d+: oops`:                                        onInput(func(*puppet, *devs.Step) { panic("oops") }),
		`m0 at 11ns: panic at failure_test.go:\d+: runtime error: index out of range`:          onOutput(func(p *puppet, _ *devs.Step) { _ = []int{}[p.phase] }),
		`m0 at 0s: panic at failure_test.go:\d+: early`:                                        {Ports: []devs.Port{in, out}, New: func(*devs.Step) devs.Model { panic("early") }},
		`m0 at 0s: got nil from New`:                                                           {Ports: []devs.Port{in, out}, New: func(*devs.Step) devs.Model { return nil }},
		`m0 at 0s: conflict management needs a method Phase`:                                   phaseless,
		`m0 at 6ns: sent on port out 2ns after a transition, but declared a lookahead of 3ns`:  hasty,
		`m0 at 4ns: got a time advance of -1ns, want 0 or more`:                                onInput(func(p *puppet, _ *devs.Step) { p.wait = -1 }),
		`m0 at 4ns: sent on port out outside Output`:                                           onInput(func(_ *puppet, s *devs.Step) { out.Send(s, 1) }),
		`m0 at 11ns: posted to port in outside a transition`:                                   onOutput(func(_ *puppet, s *devs.Step) { in.Post(s, 1) }),
		`m0 at 11ns: used port done, which is not among its Ports`:                             onOutput(func(_ *puppet, s *devs.Step) { done.Send(s, 1) }),
		`m0 at 11ns: port out: got type int, want float64`:                                     onOutput(func(_ *puppet, s *devs.Step) { devs.Output[int]("out").Send(s, 1) }),
		`m0 at 4ns: a chain of zero time advances is still going after 50 rounds; if that`:     puppet{wait: 9, internal: again, external: again}.atomic(),
		`m0 at 4ns: a chain of zero time advances is still going after 50 rounds; if that doe`: onInput(func(_ *puppet, s *devs.Step) { in.Post(s, 1) }),
		`m0 at 9ns: still firing after 50 firings`:                                             puppet{wait: 9, internal: again}.managed(),
		`m0: port in is listed twice`:                                                          {Ports: []devs.Port{in, in}, New: hasty.New},
		`m0: got an atomic model without a New function`:                                       {},
	} {
		if got := outcome(t, chain(atomic), sim.Options{Events: eventsAt(4), MaxRounds: 50}); !regexp.MustCompile("^" + want).MatchString(got) {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestLookaheadSparesAnOutputThatWasDue(t *testing.T) {
	expect(t, func() *sim.Coupled {
		a := puppet{wait: 10, external: func(p *puppet, _ *devs.Step) { p.wait -= p.elapsed }}.atomic()
		a.Lookahead = 10
		return chain(a)
	}(), sim.Options{Events: eventsAt(8, 9)}, "0@10ns")
}

func TestATimeAdvancePastTheClockMeansNever(t *testing.T) {
	late := puppet{wait: devs.Forever, external: func(p *puppet, _ *devs.Step) { p.wait = devs.Forever - 1 }}
	expect(t, chain(late.atomic()), sim.Options{Events: eventsAt(5)}, "")
	expect(t, chain(late.managed()), sim.Options{Events: eventsAt(5)}, "")
	if got := devs.Seconds(1e300); got != devs.Forever {
		t.Errorf("got %v, want Forever", got)
	}
}

// The first component fails in its transition, later in the round than the outputs of the others.
func TestTheFirstFaultIsTheSameOnAnyCores(t *testing.T) {
	var top sim.Coupled
	fail := func(_ *puppet, s *devs.Step) { s.Fail(io.EOF) }
	top.Add("later", puppet{wait: 6, output: fail}.atomic())
	top.Add("first", puppet{wait: 5, internal: fail}.atomic())
	for i := range 20 {
		top.Add(fmt.Sprint(i), puppet{wait: 5, output: fail}.atomic())
	}
	expect(t, &top, sim.Options{}, "first at 5ns: EOF")
	model, _ := top.Build()
	if _, err := sim.Run(t.Context(), model, sim.Options{}); !errors.Is(err, io.EOF) {
		t.Errorf("got %v, want it to wrap the model's error", err)
	}
}

func TestATupleForACellMustBeDeclared(t *testing.T) {
	const pair devs.Output[rules.Value] = "pair"
	for width, want := range map[int]string{1: "m at 1ns: sent a tuple of 2 to a cell on port pair, but declared a TupleWidth of 1", 2: "0@0s [3,4]@1ns"} {
		var top sim.Coupled
		m := top.Add("m", &devs.Atomic{Ports: []devs.Port{pair}, TupleWidth: width, New: func(*devs.Step) devs.Model {
			return &puppet{wait: 1, output: func(_ *puppet, s *devs.Step) { pair.Send(s, rules.Tuple(3, 4)) }}
		}})
		cell := top.AddSpace("cells", sim.Cells{Size: []int{1}, Neighbourhood: sim.Moore(1, 0), Rules: "{ (0,) } 1 { t }"}).Cell(0)
		top.Link(m.Port("pair"), cell.Port("in"))
		top.Link(cell.Port("out"), top.Output("out"))
		expect(t, &top, sim.Options{}, want)
	}
}

func TestFaultsOfAClassHaveTheirLine(t *testing.T) {
	class := sim.WithClass("C", func(p *devs.Parameters) (*devs.Atomic, error) {
		return newServer(p.Time("Service") / time.Duration(p.Number("speed"))), nil
	})
	for keys, want := range map[string]string{
		"service : 1s\nspeed : fast": `m.ma:5:1: .*speed in \[c\]: got "fast", want a number`,
		"speed : 1\nservice : soon":  `m.ma:5:1: .*Service in \[c\]: `,
		"speed : 1":                  `m.ma:2:14: .*Service in \[c\]: got no value, want one`,
		"service : 1s\nspeed : 0":    `m.ma:2:14: .*the class of c panicked: runtime error: integer divide by zero`,
	} {
		files := fstest.MapFS{"m.ma": {Data: []byte("[top]\ncomponents : c@C\n[c]\n" + keys)}}
		if _, err := sim.Load("m.ma", class, sim.FromFS(files)); err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
}
