package validation

import (
	"bytes"
	"math"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/models"
	"github.com/celldevs/celldevs/sim"
)

func TestNoCarIsLostOrDoubled(t *testing.T) {
	source, err := models.FS.ReadFile("traffic.ma")
	if err != nil {
		t.Fatal(err)
	}
	// The generators also report to the test, and it can stop them.
	source = bytes.Replace(source, []byte("[top]\n"), []byte(`[top]
in : stop
out : made
link : out@commuters made
link : out@buses made
link : stop stop@commuters
link : stop stop@buses
`), 1)
	const size = 14
	m, err := sim.Load("counted.ma", sim.Set("size", size), sim.Set("block", 3), sim.FromFS(fstest.MapFS{"counted.ma": {Data: source}}))
	if err != nil {
		t.Fatal(err)
	}
	for seed, tiles := range []int{1, 2, 5} {
		var made []time.Duration
		var onStreets, gone []int
		count := sim.WatchFrames(sim.Sampling{Quantities: []sim.Quantity{{}, {Name: "east"}}, Every: time.Second}, func(f sim.Frame) error {
			cars := 0
			for i, held := range f.Grids[0].Values() {
				// Only the entry has an open queue. A crossing can take one car more than its room.
				if held < 0 || held > 3 && i > 0 {
					t.Errorf("seed %d at %v: got %v cars in cell %d", seed, f.Time, held, i)
				}
				if !math.IsNaN(held) {
					cars += int(held)
				}
			}
			onStreets, gone = append(onStreets, cars), append(gone, int(f.Grids[1].At(size-1, size-1)))
			return nil
		})
		runWith(t, m, sim.Options{
			Until: new(10 * time.Minute), Seed: uint64(seed), Tiles: tiles, Recorders: []sim.Recorder{count},
			Events: []sim.Event{{Time: 150500 * time.Millisecond, Port: "stop"}},
			Output: func(e sim.Event) error { made = append(made, e.Time); return nil },
		})
		entered, together := 0, 0
		for second := range onStreets {
			for ; entered < len(made) && made[entered] <= time.Duration(second)*time.Second; entered++ {
				if entered > 0 && made[entered] == made[entered-1] {
					together++
				}
			}
			if onStreets[second]+gone[second] != entered {
				t.Fatalf("seed %d at %d s: got %d cars on the streets and %d gone, of %d", seed, second, onStreets[second], gone[second], entered)
			}
		}
		if last := gone[len(gone)-1]; last != len(made) || together < 5 {
			t.Errorf("seed %d: got %d of %d cars through, and %d that came with another; want all, and several", seed, last, len(made), together)
		}
	}
}
