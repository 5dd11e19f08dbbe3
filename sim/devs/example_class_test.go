package devs_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
)

// A model file uses the server of the package's example as a class. To give a program every
// command of celldevs with that class, pass the same option to cli.Main.
func ExampleClass() {
	class := sim.WithClass("Server", func(p *devs.Parameters) (*devs.Atomic, error) {
		return newServer(p.Time("service")), nil
	})
	files := fstest.MapFS{"shop.ma": {Data: []byte(`
		[top]
		components : customers@Generator desk@Server
		out : served
		link : out@customers jobs@desk
		link : done@desk served

		[customers]
		distribution : constant
		value : 1

		[desk]
		service : 1.5s
	`)}}
	model, err := sim.Load("shop.ma", class, sim.FromFS(files))
	if err != nil {
		log.Fatal(err)
	}
	_, err = sim.Run(context.Background(), model, sim.Options{
		Until: new(5 * time.Second),
		Output: func(e sim.Event) error {
			fmt.Println(e.Time, e.Port, e.Value)
			return nil
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 1.5s served 0
	// 3s served 1
	// 4.5s served 2
}
