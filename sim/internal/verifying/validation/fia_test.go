package validation

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
)

// The tube of the paper, in cm and s.
const (
	rings, tubeRadius, sectionLength = 25, 0.025, 0.1
	axisSpeed, meanSpeed             = 22.578, 22.578 / 2
	plugLength, plugStrength         = 10.75, 0.8
)

func ringSpeed(ring int) float64 {
	r := (float64(ring) + 0.5) / rings
	return axisSpeed * (1 - r*r)
}

// moments returns the sample's amount per unit of cross-section, and the mean and variance of its place.
func moments(g sim.Grid, dx float64) (amount, mean, variance float64) {
	size := g.Size()
	for i, c := range g.Values() {
		ring, x := i/size[1], (float64(i%size[1])+0.5)*dx
		held := c * dx * float64(2*ring+1) / float64(size[0]*size[0])
		amount, mean, variance = amount+held, mean+held*x, variance+held*x*x
	}
	mean /= amount
	return amount, mean, variance/amount - mean*mean
}

func TestEachRingArrivesWhenItsSpeedSays(t *testing.T) {
	const section, front = 49, 1.0
	traces, recorders := make([]trace, rings), make([]sim.Recorder, rings)
	for ring := range traces {
		recorders[ring] = traces[ring].of(ring, section)
	}
	run(t, load(t, "fia", parameters{"diffusion": 0, "loop": front, "length": 6, "sections": 60}), 6*time.Second, recorders...)
	for ring, got := range traces {
		// With no diffusion the plug keeps its sharp ends, and passes the middle of the section on time.
		if len(got) != 3 || got[1].value != plugStrength || got[2].value != 0 {
			t.Fatalf("ring %d: got %v, want the whole plug once", ring, got)
		}
		const middle, step = (section + 0.5) * sectionLength, 1000 * sectionLength / axisSpeed
		wantNear(t, fmt.Sprint("the front of ring ", ring), got[1].ms, 1000*(middle-front)/ringSpeed(ring), step)
		wantNear(t, fmt.Sprint("the tail of ring ", ring), got[2].ms, 1000*middle/ringSpeed(ring), step)
	}
}

func TestTheSampleIsConservedInTheTube(t *testing.T) {
	for _, p := range []parameters{{}, {"diffusion": 1e-3}, {"size": 7}, {"size": 60}} {
		g := grid(t, run(t, load(t, "fia", p), 350*time.Millisecond), "")
		amount, _, _ := moments(g, 20/float64(g.Size()[1]))
		// Changes below the tolerance, 1e-8, are dropped.
		wantNear(t, fmt.Sprint("the amount with ", p), amount, plugStrength*plugLength, 1e-5)
		wantWithin(t, fmt.Sprint("the concentration with ", p), g.Values(), 0, plugStrength+1e-12)
	}
}

func readings(t *testing.T, until time.Duration, p parameters) trace {
	t.Helper()
	var curve trace
	runWith(t, load(t, "fia", p), sim.Options{Until: &until, Output: func(e sim.Event) error {
		curve = append(curve, sample{float64(e.Time) / 1e6, e.Value.Float()})
		return nil
	}})
	return curve
}

func TestTheWholeSamplePassesTheDetector(t *testing.T) {
	const interval = 10
	area := 0.0
	for i, s := range readings(t, 8*time.Second, parameters{"interval": interval}) {
		if s.ms != float64((i+1)*interval) {
			t.Fatalf("got reading %d at %v ms, want one every %d", i+1, s.ms, interval)
		}
		area += s.value * interval / 1000
	}
	wantNear(t, "the area under the curve", area, plugStrength*plugLength/meanSpeed, 0.002)
}

// In a parabolic flow, the share of the outflow that has covered a distance x by time t is 1 - (x / (axisSpeed t))².
func TestTheDetectorCurveWithoutDiffusionIsThatOfLaminarFlow(t *testing.T) {
	const detector = 19.85
	curve, miss := readings(t, 3*time.Second, parameters{"diffusion": 0}), 0.0
	for _, s := range curve {
		covered := func(x float64) float64 { return max(0, 1-math.Pow(x/(axisSpeed*s.ms/1000), 2)) }
		miss = max(miss, math.Abs(s.value-plugStrength*(covered(detector-plugLength)-covered(detector))))
	}
	// The curve has a stair for each ring, of up to 0.05.
	wantNear(t, "the greatest miss", miss, 0, 0.04)
	wantNear(t, "the readings", float64(len(curve)), 60, 0)
}

func TestStrongDiffusionSpreadsAsTaylorSays(t *testing.T) {
	const diffusion = 4e-4 // mixes the tube in about 0.1 s
	dispersion := func(dx float64) float64 {
		var means, variances []float64
		m := load(t, "fia", parameters{"diffusion": diffusion, "loop": 1, "length": 24, "sections": math.Round(24 / dx)})
		run(t, m, time.Second, sim.WatchFrames(sim.Sampling{Every: 500 * time.Millisecond}, func(f sim.Frame) error {
			_, mean, variance := moments(f.Grids[0], dx)
			means, variances = append(means, mean), append(variances, variance)
			return nil
		}))
		wantNear(t, "the speed of the sample", (means[2]-means[1])/0.5, meanSpeed, meanSpeed/100)
		return (variances[2] - variances[1]) / (2 * 0.5)
	}
	const taylor = tubeRadius * tubeRadius * meanSpeed * meanSpeed / (48 * diffusion)
	// Rings move at different times, and sample that changes ring gains or misses a move. At worst
	// that is a random walk, which adds half the speed times the section.
	for _, dx := range []float64{sectionLength, sectionLength / 2, sectionLength / 4} {
		wantNear(t, fmt.Sprint("the dispersion with sections of ", dx), dispersion(dx), taylor, meanSpeed*dx/2)
	}
}
