package sim_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
)

// belt returns a row of cells in which values move to the right, one cell in 10 ms. The input "load" sets the first.
func belt() *sim.Model {
	var top sim.Coupled
	cells := top.AddSpace("belt", sim.Cells{
		Size: []int{1, 4}, Neighbourhood: [][]int{{0, 0}, {0, -1}},
		Rules: "{ if((0,-1) = ?, 0, (0,-1)) } 10 { t }",
	})
	top.Link(top.Input("load"), cells.Cell(0, 0).Port("in"))
	model, err := top.Build()
	if err != nil {
		log.Fatal(err)
	}
	return model
}

// A controller looks at a belt every 10 ms, and loads it whenever its first half is empty.
func ExampleSimulation() {
	if err := control(context.Background(), belt()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 10ms [0 0 0 0]
	// 20ms [1 0 0 0]
	// 30ms [0 1 0 0]
	// 40ms [0 0 1 0]
	// 50ms [1 0 0 1]
}

func control(ctx context.Context, model *sim.Model) error {
	const step = 10 * time.Millisecond
	s, err := sim.Start(ctx, model, sim.Options{Until: new(5 * step)})
	if err != nil {
		return err
	}
	defer s.Close()
	for s.Now() < s.StopTime() {
		if err := s.Advance(s.Now() + step); err != nil {
			return err
		}
		grid, err := s.Grid(sim.Quantity{})
		if err != nil {
			return err
		}
		fmt.Println(s.Now(), grid.Values())
		if grid.At(0, 0)+grid.At(0, 1) > 0 {
			continue
		}
		if err := s.Send(sim.Event{Time: s.Now() + step, Port: "load", Value: rules.Number(1)}); err != nil {
			return err
		}
	}
	_, err = s.Close()
	return err
}
