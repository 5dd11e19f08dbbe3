package scaling_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/scaling"
)

func ExampleRun() {
	load := func(options ...sim.LoadOption) (*sim.Model, error) { return sim.Load("life", options...) }
	study, err := scaling.Run(context.Background(), load, scaling.Options{
		CPUs: []int{1, 2, 4}, Weak: "size", Run: sim.Options{Until: new(time.Second)}, Project: -1,
	})
	if err != nil {
		log.Fatal(err)
	}
	// Printing the study itself gives the tables, with the times.
	for _, p := range study.Points {
		fmt.Println(p.CPUs, p.Size, p.Cells)
	}
	// Output:
	// 1 128 16384
	// 2 181 32761
	// 4 256 65536
}
