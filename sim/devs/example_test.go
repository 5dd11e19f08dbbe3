package devs_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
)

const (
	jobs devs.Input[float64]  = "jobs"
	done devs.Output[float64] = "done"
)

// A server works on its jobs in turn, for a fixed time each.
type server struct {
	service time.Duration
	queue   []float64
	// spent is the time that the first job has had.
	spent time.Duration
}

func (v *server) TimeAdvance() time.Duration {
	if len(v.queue) == 0 {
		return devs.Forever
	}
	return v.service - v.spent
}

func (v *server) Output(s *devs.Step) { done.Send(s, v.queue[0]) }

func (v *server) Internal(*devs.Step) { v.queue, v.spent = v.queue[1:], 0 }

func (v *server) External(s *devs.Step, elapsed time.Duration) {
	if len(v.queue) > 0 {
		v.spent += elapsed
	}
	for job := range jobs.Bag(s) {
		v.queue = append(v.queue, job)
	}
}

func newServer(service time.Duration) *devs.Atomic {
	return &devs.Atomic{
		Ports:     []devs.Port{jobs, done},
		New:       func(*devs.Step) devs.Model { return &server{service: service} },
		Lookahead: service,
	}
}

// An atomic model, linked to the ports of the top model.
func Example() {
	var top sim.Coupled
	desk := top.Add("desk", newServer(3*time.Second))
	top.Link(top.Input("in"), desk.Port("jobs"))
	top.Link(desk.Port("done"), top.Output("out"))
	model, err := top.Build()
	if err != nil {
		log.Fatal(err)
	}
	_, err = sim.Run(context.Background(), model, sim.Options{
		Events: []sim.Event{
			{Time: 1 * time.Second, Port: "in", Value: rules.Number(10)},
			{Time: 2 * time.Second, Port: "in", Value: rules.Number(20)},
		},
		Output: func(e sim.Event) error {
			fmt.Println(e.Time, e.Value)
			return nil
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 4s 10
	// 7s 20
}
