package sim_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
)

const (
	sense devs.Input[float64]  = "sense"
	pulse devs.Output[float64] = "pulse"
)

// A pacemaker sends a pulse whenever it has sensed no beat for its interval.
type pacemaker struct{ interval, wait time.Duration }

func (p *pacemaker) TimeAdvance() time.Duration { return p.wait }
func (p *pacemaker) Output(s *devs.Step)        { pulse.Send(s, 1) }
func (p *pacemaker) Internal(*devs.Step)        { p.wait = p.interval }

func (p *pacemaker) External(s *devs.Step, elapsed time.Duration) {
	p.wait -= elapsed
	for v := range sense.Bag(s) {
		if v == 1 {
			p.wait = p.interval
		}
	}
}

// A pacemaker in Go excites one corner of a tissue, and senses the wave in the opposite corner.
func Example_pacemaker() {
	const interval = 800 * time.Millisecond
	var top sim.Coupled
	device := top.Add("pacemaker", &devs.Atomic{
		Ports:     []devs.Port{sense, pulse},
		New:       func(*devs.Step) devs.Model { return &pacemaker{interval, 100 * time.Millisecond} },
		Lookahead: interval,
	})
	tissue := top.AddSpace("tissue", sim.Cells{
		Size:          []int{20, 30},
		Neighbourhood: sim.VonNeumann(2, 1),
		Rules: `1 2   { (0,0) = 0 and trueCount > 0 }  % at rest, beside an excited cell
		        2 5   { (0,0) = 1 }                    % excited
		        0 200 { (0,0) = 2 }                    % recovering
		        0 2   { t }`,
	})
	top.Link(device.Port("pulse"), tissue.Cell(0, 0).Port("in"))
	top.Link(tissue.Cell(19, 29).Port("out"), device.Port("sense"))
	top.Link(tissue.Cell(19, 29).Port("out"), top.Output("apex"))
	model, err := top.Build()
	if err != nil {
		log.Fatal(err)
	}
	_, err = sim.Run(context.Background(), model, sim.Options{
		Until: new(2 * time.Second),
		Output: func(e sim.Event) error {
			if e.Value.Float() == 1 {
				fmt.Println("beat at", e.Time)
			}
			return nil
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// beat at 196ms
	// beat at 1.092s
	// beat at 1.988s
}
