package validation

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
)

// layers splits a watershed into the depths of water and the heights of the ground.
func layers(g sim.Grid) (water, ground []float64) {
	for pair := range slices.Chunk(g.Values(), 2) {
		water, ground = append(water, pair[0]), append(ground, pair[1])
	}
	return water, ground
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, x := range values {
		sum += x
	}
	return sum / float64(len(values))
}

func TestTheWaterBalances(t *testing.T) {
	for _, p := range []parameters{{"rain": 0.0022}, {"rain": 0.0022, "size": 61}, {"rain": 5, "conveyance": 1000}} {
		run(t, load(t, "watershed", p), 10*time.Minute, sim.WatchFrames(sim.Sampling{Every: 5 * time.Minute}, func(f sim.Frame) error {
			water, _ := layers(f.Grids[0])
			// A cell drops a change below the tolerance, 1e-8, in any step.
			wantNear(t, fmt.Sprintf("the mean depth at %v with %v", f.Time, p), mean(water), p["rain"]*f.Time.Seconds(), 1e-8*f.Time.Seconds())
			wantWithin(t, "the depths", water, 0, math.Inf(1))
			return nil
		}))
	}
}

func TestTheWaterPoolsInTheLowGround(t *testing.T) {
	water, ground := layers(grid(t, run(t, load(t, "watershed", nil), 10*time.Minute), ""))
	low, inLowGround := slices.Sorted(slices.Values(ground))[len(ground)/4], 0.0
	for i, depth := range water {
		if ground[i] < low {
			inLowGround += depth / float64(len(water))
		}
	}
	wantNear(t, "the share of the water on the lowest quarter of the land", inLowGround/mean(water), 1, 0.2)
	if deepest, lowest := slices.Index(water, slices.Max(water)), slices.Index(ground, slices.Min(ground)); deepest != lowest {
		t.Errorf("got the deepest water in cell %d, want it in the lowest, %d", deepest, lowest)
	}
}

// Water that is poured over a cone settles into one lake, at the level that holds its volume.
func TestALakeFindsItsLevel(t *testing.T) {
	const size, poured = 11, 20.0
	m := loadEdited(t, "watershed", "", []string{
		fmt.Sprintf("initial : out { if(cellPos(2) = 0, %v, 30 * hip(abs(cellPos(0) - 5), abs(cellPos(1) - 5))) }", poured),
	}, parameters{"size": size, "rain": 0}, nil)
	water, ground := layers(grid(t, run(t, m, time.Hour), ""))
	depthsAt := func(level float64) (depths []float64) {
		for _, height := range ground {
			depths = append(depths, max(0, level-height))
		}
		return depths
	}
	below, above := 0.0, 1000.0
	for range 50 {
		if level := (below + above) / 2; mean(depthsAt(level)) < poured {
			below = level
		} else {
			above = level
		}
	}
	for i, want := range depthsAt(below) {
		if !(math.Abs(water[i]-want) < 1e-3) {
			t.Fatalf("cell %d: got a depth of %v, want %v", i, water[i], want)
		}
	}
}
