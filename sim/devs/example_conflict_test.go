package devs_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
)

const (
	ack    devs.Input[float64]  = "ack"
	resend devs.Output[float64] = "resend"
)

const (
	waiting = iota
	acknowledged
)

// A sender resends every five seconds until it gets an acknowledgement.
type sender struct{ phase int }

func (m *sender) Phase() int { return m.phase }

func (m *sender) TimeAdvance() time.Duration {
	if m.phase == waiting {
		return 5 * time.Second
	}
	return devs.Forever
}

func (m *sender) Output(s *devs.Step)                { resend.Send(s, 1) }
func (m *sender) Internal(*devs.Step)                {}
func (m *sender) External(*devs.Step, time.Duration) { m.phase = acknowledged }

// An acknowledgement arrives at the last instant of a timeout.
func Example_conflictManagement() {
	for _, managed := range []bool{false, true} {
		var top sim.Coupled
		part := top.Add("sender", &devs.Atomic{
			Ports:           []devs.Port{ack, resend},
			New:             func(*devs.Step) devs.Model { return new(sender) },
			ManageConflicts: managed,
		})
		top.Link(top.Input("ack"), part.Port("ack"))
		top.Link(part.Port("resend"), top.Output("resend"))
		model, err := top.Build()
		if err != nil {
			log.Fatal(err)
		}
		var resends []time.Duration
		_, err = sim.Run(context.Background(), model, sim.Options{
			Events: []sim.Event{{Time: 10 * time.Second, Port: "ack"}},
			Output: func(e sim.Event) error {
				resends = append(resends, e.Time)
				return nil
			},
		})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("managed:", managed, "resends:", resends)
	}
	// Output:
	// managed: false resends: [5s 10s]
	// managed: true resends: [5s]
}
