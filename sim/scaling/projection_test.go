package scaling

import (
	"testing"
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim"
)

func TestProjectionsFollowTheKnownLaws(t *testing.T) {
	const s = time.Second
	for _, c := range []struct {
		name            string
		load            time.Duration
		of              profile
		cpus, processes int
		low, high       float64
	}{
		{"a chain gains nothing", 0, profile{network: 100 * s, span: 1}, 8, 64, 1, 1},
		{"equal tiles with a core each", 0, profile{network: 100 * s, span: 1.0 / 8}, 8, 8, 8, 8},
		{"cores beyond the tiles are idle", 0, profile{network: 100 * s, span: 1.0 / 8}, 256, 8, 8, 8},
		{"a tenth is serial", 4 * s, profile{setup: 6 * s, network: 90 * s}, 9, 64, 5, 5},
		{"so is recovery", 0, profile{network: 100 * s, recovery: 0.1}, 9, 64, 5, 5},
		{"a greedy schedule", 0, profile{network: 100 * s, span: 0.2}, 4, 64, 100.0 / (20 + 80/4), 4},
		{"finer tiles cost more", 0, profile{network: 200 * s}, 4, 64, 2, 2},
	} {
		metered := trial{load: c.load, stats: sim.Stats{CPUs: c.cpus}}
		metered.protocol.Processes = make([]lookahead.ProcessWork, c.processes)
		if got := c.of.project(metered, trial{stats: sim.Stats{Wall: 100 * s}}); !near(got.Low, c.low) || !near(got.High, c.high) {
			t.Errorf("%s: got %v to %v, want %v to %v", c.name, got.Low, got.High, c.low, c.high)
		}
	}
}

func TestAMissIsMeasuredFromTheNearerEnd(t *testing.T) {
	for speedup, want := range map[float64]float64{1: -0.5, 2: 0, 3: 0, 5: 0.25} {
		if got := (Projection{Low: 2, High: 4}).miss(speedup); got != want {
			t.Errorf("%v: got %v, want %v", speedup, got, want)
		}
	}
}
