package validation

import (
	"math"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/study"
)

// A membrane is the potential above rest in mV, and the gates m, h and n.
type membrane [4]float64

func gateRates(u float64) (opening, closing membrane) {
	ramp := func(x float64) float64 {
		if x == 0 {
			return 1
		}
		return x / math.Expm1(x)
	}
	return membrane{0, ramp(2.5 - u/10), 0.07 * math.Exp(-u/20), ramp(1-u/10) / 10},
		membrane{0, 4 * math.Exp(-u/18), 1 / (math.Exp(3-u/10) + 1), math.Exp(-u/80) / 8}
}

func (y membrane) slope() (dy membrane) {
	u, m, h, n := y[0], y[1], y[2], y[3]
	dy[0] = 120*m*m*m*h*(115-u) + 36*n*n*n*n*(-12-u) + 0.3*(10.6-u)
	opening, closing := gateRates(u)
	for i := 1; i < len(y); i++ {
		dy[i] = opening[i]*(1-y[i]) - closing[i]*y[i]
	}
	return dy
}

func (y membrane) plus(h float64, dy membrane) membrane {
	for i := range y {
		y[i] += h * dy[i]
	}
	return y
}

// rungeKutta solves the Hodgkin-Huxley equations for 20 ms after a kick, with a sample every microsecond.
func rungeKutta(kick float64) trace {
	const h = 0.001
	y := membrane{kick}
	opening, closing := gateRates(0)
	for i := 1; i < len(y); i++ {
		y[i] = opening[i] / (opening[i] + closing[i])
	}
	var solution trace
	for step := range 20001 {
		solution = append(solution, sample{float64(step) * h, y[0] - 83})
		k1 := y.slope()
		k2 := y.plus(h/2, k1).slope()
		k3 := y.plus(h/2, k2).slope()
		k4 := y.plus(h, k3).slope()
		y = y.plus(h/6, k1).plus(h/3, k2).plus(h/3, k3).plus(h/6, k4)
	}
	return solution
}

func oneHeartCell(t *testing.T, until time.Duration, p parameters) trace {
	t.Helper()
	p["size"] = 1
	var got trace
	run(t, load(t, "heart", p), until, got.of(0, 0))
	return got
}

func TestHeartCellFiresAsRungeKuttaSays(t *testing.T) {
	trough, peak := rungeKutta(15).extremes()
	wantNear(t, "the solver's peak", peak.value, 22.4, 0.05)
	wantNear(t, "its time", peak.ms, 1.16, 0.005)
	wantNear(t, "the solver's undershoot", trough.value, -94.2, 0.05)

	lowest, highest := oneHeartCell(t, 20*time.Millisecond, parameters{}).extremes()
	wantNear(t, "the peak", highest.value, peak.value, 0.05)
	wantNear(t, "its time", highest.ms, peak.ms, 0.005)
	wantNear(t, "the undershoot", lowest.value, trough.value, 0.01)
}

func TestHeartConvergesAndIsStableAtAnyStep(t *testing.T) {
	// Two of these kicks land where a rate is 0/0.
	for _, kick := range []float64{10, 15, 25} {
		exact := rungeKutta(kick)
		worst := func(dt float64) (mV float64) {
			for _, s := range oneHeartCell(t, 20*time.Millisecond, parameters{"kick": kick, "dt": dt}) {
				mV = max(mV, math.Abs(s.value-exact[int(math.Round(s.ms*1000))].value))
			}
			return mV
		}
		coarse, fine := worst(0.01), worst(0.002)
		t.Logf("kick %v: errors of %v and %v mV", kick, coarse, fine)
		if !(fine < coarse/15 && coarse < 1) {
			t.Errorf("kick %v: got errors of %v and, at a fifth of the step, %v mV", kick, coarse, fine)
		}
	}
	// The potential cannot pass the reversal potentials of potassium and sodium.
	lowest, highest := oneHeartCell(t, 200*time.Millisecond, parameters{"dt": 1}).extremes()
	wantWithin(t, "a step of 1 ms", []float64{lowest.value, highest.value}, -95, 32)
}

func TestHeartCellIgnoresAWeakKick(t *testing.T) {
	if _, peak := rungeKutta(5).extremes(); peak.value > -77 {
		t.Fatalf("the solver fires after a kick of 5 mV, to %v", peak.value)
	}
	got := oneHeartCell(t, 39*time.Millisecond, parameters{"kick": 5})
	if _, highest := got.extremes(); highest.value > -77 || got[len(got)-1].value != -83 {
		t.Errorf("got a peak of %v and then %v, want no beat and then rest", highest.value, got[len(got)-1].value)
	}
}

func TestRefractoryHeartCellDoesNotFire(t *testing.T) {
	for period, beats := range map[float64]int{6: 1, 30: 2} {
		got := oneHeartCell(t, 60*time.Millisecond, parameters{"beats": 2, "period": period}).rises(0)
		if len(got) != beats {
			t.Errorf("two kicks %v ms apart: got beats at %v, want %d", period, got, beats)
		}
	}
}

// Each cell sees its neighbours fire after itself, so without a refractory time the wave would echo.
func TestHeartWavePassesOnceAndLeavesRest(t *testing.T) {
	const size = 6
	latency := rungeKutta(15).rises(0)[0]
	var corner trace
	result := run(t, load(t, "heart", parameters{"size": size, "beats": 1}), time.Second, corner.of(size-1, size-1))
	beats := corner.rises(0)
	if len(beats) != 1 {
		t.Fatalf("got beats at %v, want one", beats)
	}
	// A kick comes one step after the neighbour turns positive, which shows up to a step late.
	wantNear(t, "the beat of the far corner", beats[0], size*latency+(size-1)*0.01, size*0.01)
	wantWithin(t, "afterwards", grid(t, result, "").Values(), -83, -83)
	if result.Stats.End > 50*time.Millisecond {
		t.Errorf("got events until %v, want the cells asleep at rest", result.Stats.End)
	}
}

// With so short a step, the potential changes by less than the tolerance at every turning point.
func TestHeartCellStaysAwakeUntilItRests(t *testing.T) {
	result := run(t, load(t, "heart", parameters{"size": 1, "beats": 1, "dt": 0.0002}), 40*time.Millisecond)
	wantNear(t, "the potential", grid(t, result, "").At(0, 0), -83, 0)
}

// A cell asks only whether a neighbour is above 0, which is the edge of a band for every quantum.
func TestQuantizationLeavesTheHeartsBeatsExact(t *testing.T) {
	result, err := study.Run(t.Context(), load(t, "heart", parameters{"size": 4, "beats": 2}),
		study.Options{Quantity: sim.Quantity{Name: "n"}, Quanta: []float64{20}, Ratios: []float64{0.9}})
	if err != nil {
		t.Fatal(err)
	}
	for _, trial := range result.Trials {
		if trial.MaxError != 0 || trial.Stats.Outputs >= result.Unquantized.Stats.Outputs {
			t.Errorf("got %+v, want no error in the gate and fewer values sent", trial)
		}
	}
}

func TestHeartRunsUntilItsLastBeatHasCrossed(t *testing.T) {
	for _, p := range []parameters{{"size": 50, "beats": 3}, {"size": 4, "beats": 5}} {
		var corner trace
		last := int(p["size"]) - 1
		m := load(t, "heart", p)
		run(t, m, m.StopTime(), corner.of(last, last))
		if beats := corner.rises(0); len(beats) != int(p["beats"]) {
			t.Errorf("%v: the far corner beats at %v", p, beats)
		}
	}
}
