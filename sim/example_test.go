package sim_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"time"

	"github.com/celldevs/celldevs/sim"
)

// A glider, after the four generations that move it one cell down and to the right.
func Example() {
	model, err := sim.Load("life", sim.Set("size", 5), sim.Set("density", 0))
	if err != nil {
		log.Fatal(err)
	}
	result, err := sim.Run(context.Background(), model, sim.Options{Until: new(400 * time.Millisecond)})
	if err != nil {
		log.Fatal(err)
	}
	grid, err := result.Grid(sim.Quantity{})
	if err != nil {
		log.Fatal(err)
	}
	for row := range slices.Chunk(grid.Values(), grid.Size()[1]) {
		fmt.Println(row)
	}
	// Output:
	// [0 0 0 0 0]
	// [0 0 1 0 0]
	// [0 0 0 1 0]
	// [0 1 1 1 0]
	// [0 0 0 0 0]
}

func ExampleModel_Spaces() {
	model, err := sim.Load("fire")
	if err != nil {
		log.Fatal(err)
	}
	for _, space := range model.Spaces() {
		lookahead, _ := space.Lookahead()
		fmt.Println(space.Name(), space.Size(), space.Ports(), space.Variables(), lookahead)
	}
	// Output: field [64 64] [out] [ignition] 1ms
}
