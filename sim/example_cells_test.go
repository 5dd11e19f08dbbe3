package sim_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
)

// A cell written in Go: each second it takes the sum of its two neighbours.
func ExampleCells() {
	const left, right, out = 1, 2, 0
	var top sim.Coupled
	top.AddSpace("row", sim.Cells{
		Size:          []int{11},
		Neighbourhood: [][]int{{0}, {-1}, {1}},
		Border:        lattice.Wrapped,
		Initial: map[string]func([]int) float64{"out": func(at []int) float64 {
			if at[0] == 5 {
				return 1
			}
			return 0
		}},
		Lookahead: time.Second,
		Local: func(c *rules.Cell) {
			c.Output(out, c.Neighbour(left, out)+c.Neighbour(right, out), time.Second)
		},
	})
	model, err := top.Build()
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.Run(context.Background(), model, sim.Options{Until: new(4 * time.Second)})
	if err != nil {
		log.Fatal(err)
	}
	grid, err := result.Grid(sim.Quantity{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(grid.Values())
	// Output: [0 1 0 4 0 6 0 4 0 1 0]
}
